"""`move` and `swap` on a ship: only the locations of the slots named change, with the fewest moves."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import product

from engines.correction import Correction, explain_move, nearest_plan
from engines.errors import InputError
from engines.problem import Plan, Slot
from engines.problem.naming import slot_label
from engines.rules.accepts import failed_test
from engines.rules.space import MAX_CELLS
from engines.ship.areas import join_locations
from engines.ship.arranging import arrange, prohibition
from engines.ship.cheapening import cheapened_correction
from engines.ship.checks import obstacles, ship_breaches
from engines.ship.guard import Guard
from engines.ship.housing import Housing
from engines.ship.job import Job, Solution
from engines.ship.location import Location
from engines.ship.segregation import confined
from engines.ship.ship import OnStep, Ship, ShipStep, Spot, Targets
from engines.solving.budget import REASON_SECONDS, Budget

_AS_IT_STANDS_SHARE = 1 / 8  # of the budget, for completing a partial plan with no further move


def move(
    ship: Ship, pinned: Targets, budget: Budget, seed: int = 0, on_update: OnStep | None = None
) -> ShipStep:
    """Put the pinned containers in their slots. `on_update` gets each better result as it is found."""
    if cause := prohibition(ship, pinned):
        return ShipStep(False, ship, cause=cause)
    return _Move(ship, pinned, budget, seed, on_update).run()


class _Move:
    def __init__(
        self, ship: Ship, pinned: Targets, budget: Budget, seed: int, on_update: OnStep | None
    ) -> None:
        self._ship, self._pinned, self._budget, self._seed, self._on_update = (
            ship,
            pinned,
            budget,
            seed,
            on_update,
        )
        found = [ship.find(name) for name in pinned]
        names = {*(home.name for _, home in found if home), *(spot.location for spot in pinned.values())}
        self._scope = [location for location in ship.locations if location.name in names]
        self._job = Job(self._scope, [container for container, home in found if home is None], pinned)
        self._displaced = [
            name
            for spot in pinned.values()
            for name, slot in ship.by_name[spot.location].plan.items()
            if name not in pinned and slot.overlaps(spot.slot)
        ]
        self._best: ShipStep | None = None
        self._rejected = ""
        """What the ship's rules said of a plan that kept all the others."""

    def run(self) -> ShipStep:
        if cause := self._direct_cause():
            return ShipStep(False, self._ship, cause=cause)
        if step := self._without_further_moves():
            # The best slot for one is known, but not for several.
            return self._cheapened(step) if len(self._displaced) > 1 else step
        proven = self._as_one_area()
        if proven is None:
            proven = self._with_every_rule()
            self._best = self._best and self._cheapened(replace(self._best, minimal=proven))
        if self._best:
            return replace(self._best, minimal=proven)
        return ShipStep(False, self._ship, cause=self._cause()) if proven else ShipStep(None, self._ship)

    def _cheapened(self, step: ShipStep) -> ShipStep:
        if self._on_update:
            self._on_update(step)
        return cheapened_correction(self._ship, step, self._pinned, self._budget, self._seed)

    def _direct_cause(self) -> str:
        ship, names = self._ship, [location.name for location in self._scope]
        for name, spot in self._pinned.items():
            container, location = ship.find(name)[0], ship.by_name[spot.location]
            problem, label = location.problem, ship.label(spot)
            if not problem.has_slot(spot.slot):
                return f"that cell has no such {spot.slot.length}' slot"
            for other, slot in problem.locked.items():
                if slot.overlaps(spot.slot):
                    return f"{other} is locked in {slot_label(problem, slot)}"
            refused = name not in problem.excused and failed_test(problem, container, spot.slot)
            if refused or not Guard(ship).lid_admits(container, location, ignoring=names):
                after = ship.after({name: spot}, self._displaced if len(self._pinned) == 1 else ())
                rule = refused.rule if refused else "lid"
                breaches = [f.breach for f in obstacles(ship, after) if f.breach.rule == rule]
                own = (
                    b.message for b in breaches if name in b.containers or not (refused or location.on_deck)
                )
                return next(own, f"{label} {refused.fault}" if refused else "it would break rule `lid`")
        return ""

    def _without_further_moves(self) -> ShipStep | None:
        """Only the displaced move: to the vacated slots, or to free ones. No list can be shorter."""
        ship, pinned, displaced = self._ship, self._pinned, self._displaced
        budget = self._budget.slice(self._budget.remaining * _AS_IT_STANDS_SHARE)
        vacated = [spot for name in pinned if (spot := ship.spot_of(name)) and spot not in pinned.values()]
        ways = [dict(zip(displaced, vacated, strict=False))] if len(displaced) <= len(vacated) else []
        if displaced:
            lifted = replace(ship, waiting=tuple(self._job.incoming)).after(pinned, displaced)
            housing = Housing(lifted, self._budget, within=[location.name for location in self._scope])
            housing.in_free_slots()
            spots = {name: spot for name in displaced if (spot := housing.ship.spot_of(name))}
            if len(spots) == len(displaced) and spots not in ways:
                ways.append(spots)
        steps = (arrange(ship, {**pinned, **spots}, budget, explain=False) for spots in ways)
        return min((step for step in steps if step.feasible), key=ship.rank, default=None)

    @cached_property
    def _area(self) -> tuple[Location, Plan, dict[Slot, Spot]] | None:
        """The scope as one location, with the pins and its slots. It may allow more than the ship does."""
        ship, guard, names = self._ship, Guard(self._ship), [location.name for location in self._scope]
        if len(names) > 1 and any(name not in self._pinned for each in self._scope for name in each.unplaced):
            return None  # they could be completed in the other location
        try:
            area = join_locations(self._scope).changed({}, (), self._job.incoming)
        except InputError:  # their rules differ
            return None
        stacks = [(each, number) for each in self._scope for number in range(len(each.problem.stacks))]
        barred: dict[str, dict[Slot, str]] = defaultdict(dict)
        for location, container in product(self._scope, area.problem.containers):
            if container.id not in area.problem.locked and not guard.lid_admits(container, location, names):
                slots = (slot for slot in area.problem.slots if stacks[slot.stack][0] is location)
                barred[container.id] |= dict.fromkeys(slots, guard.lid_fault(container, location))
        problem = replace(confined(ship.locations, area, ship.rules.conflicts), lid_barred=dict(barred))
        spots = {
            s: Spot(stacks[s.stack][0].name, s._replace(stack=stacks[s.stack][1])) for s in problem.slots
        }
        pins = {
            name: slot for name, pin in self._pinned.items() for slot, spot in spots.items() if spot == pin
        }
        return (replace(area, problem=problem), pins, spots) if problem.cell_count <= MAX_CELLS else None

    def _as_one_area(self) -> bool | None:
        """Whether the answer is proven; None where the ship's rules reject the area's answer."""
        if (joined := self._area) is None:
            return None
        area, pins, spots = joined

        def targets(found: Correction) -> Targets:
            return {entry.container: spots[entry.target] for entry in found.moves}

        def offer(found: Correction) -> None:
            self._offer(targets(found))

        budget = (
            self._budget.slice(self._budget.remaining / 2) if self._ship.rules.max_shift else self._budget
        )
        result = nearest_plan(
            area.problem,
            area.plan,
            budget,
            pinned=pins,
            kept_empty=area.kept_empty,
            seed=self._seed,
            on_update=offer,
        )
        if result.feasible is False:
            return True
        if result.feasible:
            self._offer(targets(result))
        # The ship's rules may reject the cheapest plan, and have passed an earlier one that is as short.
        return True if result.minimal and self._best and len(self._best.moves) == len(result.moves) else None

    def _with_every_rule(self) -> bool:
        def offer(found: Solution) -> None:
            self._offer(found.targets)

        # Limits on the shift make the program much larger, and seldom change its answer.
        for job in (self._job, replace(self._job, keep_shift=True))[: 1 + bool(self._ship.rules.max_shift)]:
            below = len(self._best.moves) if self._best else None
            found, proven = job.solve(self._ship, self._budget, below, seed=self._seed, on_solution=offer)
            if found is None or (self._best and len(self._best.moves) <= found.cost):
                return proven
        return False

    def _offer(self, targets: Targets) -> None:
        """Keeps a plan that the checker passes, unless an earlier one is better."""
        after = self._ship.after({**targets, **self._pinned})
        if found := obstacles(self._ship, after):
            self._rejected = found[0].breach.message
            return
        step = self._ship.step_to(after, minimal=False, first=self._pinned)
        if self._best is None or self._ship.rank(step) <= self._ship.rank(self._best):
            self._best = step
            if self._on_update:
                self._on_update(step)

    def _cause(self) -> str:
        """Of a proven refusal: the rules of the locations if they are enough, or else those of the ship."""
        if self._rejected:
            return f"every way to do it breaks a rule of the ship; in the shortest, {self._rejected}"
        standing = self._ship.after(self._pinned, self._displaced)
        if joined := self._area:
            area, pins, _ = joined
            why = explain_move(
                area.problem, pins, self._budget.slice(REASON_SECONDS), kept_empty=area.kept_empty
            )
            if why.holds:
                return why.summary
        names = [location.name for location in self._scope]
        findings = (f.breach.message for f in ship_breaches(standing, names) if not f.breach.tolerated)
        return next(
            findings, f"no plan of {' and '.join(names)} with it there keeps every rule, `lid` included"
        )
