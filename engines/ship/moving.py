"""`move` and `swap` on a ship: only the locations of the slots named change, with the fewest moves."""

from collections.abc import Callable
from dataclasses import replace

from engines.correction import Correction, explain_move, nearest_plan
from engines.errors import InputError
from engines.problem.naming import slot_label
from engines.rules.accepts import failed_test
from engines.ship.areas import join_locations
from engines.ship.arranging import REASON_SECONDS, arrange, prohibition
from engines.ship.checks import obstacles, ship_breaches
from engines.ship.guard import Guard
from engines.ship.housing import Housing
from engines.ship.job import Job, Solution
from engines.ship.segregation import confined
from engines.ship.ship import Ship, ShipStep, Spot, Targets
from engines.solving.budget import Budget

OnStep = Callable[[ShipStep], None]

_AS_IT_STANDS_SHARE = 1 / 8  # of the budget, for completing a partial plan with no further move
_GUESS_EFFORT = 0.05  # in CP-SAT's deterministic seconds, for the first preview
_GUESS_DEPTH = 2  # how far down the other stacks are opened for it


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
            return step
        proven = self._within_one() if len(self._scope) == 1 else None
        if proven is None:
            proven = self._across()
        if self._best:
            return replace(self._best, minimal=proven)
        return ShipStep(False, self._ship, cause=self._cause()) if proven else ShipStep(None, self._ship)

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
        if len(displaced) <= len(vacated):
            step = arrange(
                ship, {**pinned, **dict(zip(displaced, vacated, strict=False))}, budget, explain=False
            )
            if step.feasible:
                return step
        if displaced:
            lifted = replace(ship, waiting=tuple(self._job.incoming)).after(pinned, displaced)
            housing = Housing(lifted, self._budget, within=[location.name for location in self._scope])
            housing.in_free_slots()
            spots = {name: spot for name in displaced if (spot := housing.ship.spot_of(name))}
            if len(spots) == len(displaced):
                step = arrange(ship, {**pinned, **spots}, budget, explain=False)
                return step if step.feasible else None
        return None

    def _within_one(self) -> bool | None:
        """Whether the answer is proven; None if the ship's rules reject the location's own answer."""
        (old,), ship = self._scope, self._ship
        problem = confined(ship.locations, old.changed({}, (), self._job.incoming), ship.rules.conflicts)

        def targets(found: Correction) -> Targets:
            return {entry.container: Spot(old.name, entry.target) for entry in found.moves}

        def offer(found: Correction) -> None:
            self._offer(targets(found))

        result = nearest_plan(
            problem,
            old.plan,
            self._budget,
            pinned={name: spot.slot for name, spot in self._pinned.items()},
            kept_empty=old.kept_empty,
            seed=self._seed,
            on_update=offer,
        )
        if not result.feasible:
            return result.feasible is False
        return result.minimal if self._offer(targets(result)) else None

    def _across(self) -> bool:
        def offer(found: Solution) -> None:
            self._offer(found.targets)

        ship, budget, job = self._ship, self._budget, self._job
        if not self._best:
            replace(job, fixed=self._far_from_the_pins()).solve(
                ship, budget, effort=_GUESS_EFFORT, on_solution=offer
            )
        # Limits on the shift make the program much larger, and seldom change its answer.
        for each in (job, replace(job, keep_shift=True))[: 1 + bool(ship.rules.max_shift)]:
            below = len(self._best.moves) if self._best else None
            found, proven = each.solve(ship, budget, below, seed=self._seed, on_solution=offer)
            if found is None or (self._best and len(self._best.moves) <= found.cost):
                return proven
        return False

    def _far_from_the_pins(self) -> set[str]:
        """The containers deep in stacks that are neither broken nor named."""
        spots = [*self._pinned.values(), *filter(None, map(self._ship.spot_of, self._pinned))]
        fixed = set()
        for location in self._scope:
            near = {spot.slot.stack for spot in spots if spot.location == location.name}
            near |= {
                slot.stack for breach in location.breaches if not breach.tolerated for slot in breach.slots
            }
            tops = {slot.stack: slot.tier for slot in sorted(location.plan.values())}
            deep = (
                n
                for n, s in location.plan.items()
                if s.stack not in near and s.tier <= tops[s.stack] - _GUESS_DEPTH
            )
            fixed |= set(deep) - location.problem.locked.keys()
        return fixed

    def _offer(self, targets: Targets) -> bool:
        """Whether the checker passes it."""
        after = self._ship.after({**targets, **self._pinned})
        if found := obstacles(self._ship, after):
            self._rejected = found[0].breach.message
            return False
        step = self._ship.step_to(after, minimal=False, first=self._pinned)
        if self._best is None or len(step.moves) <= len(self._best.moves):
            self._best = step
            if self._on_update:
                self._on_update(step)
        return True

    def _cause(self) -> str:
        """Of a proven refusal: the rules of the locations if they are enough, or else those of the ship."""
        if self._rejected:
            return f"every way to do it breaks a rule of the ship; in the shortest, {self._rejected}"
        standing = self._ship.after(self._pinned, self._displaced)
        try:
            area = join_locations(self._ship.changed_in(self._ship.after(self._pinned)))
            budget, pins = (
                self._budget.slice(REASON_SECONDS),
                {name: area.plan[name] for name in self._pinned},
            )
            why = explain_move(area.problem, pins, budget, kept_empty=area.kept_empty)
            if why.holds:
                return why.summary
        except InputError:  # their rules differ, or together they are too large
            pass
        names = [location.name for location in self._scope]
        findings = (f.breach.message for f in ship_breaches(standing, names) if not f.breach.tolerated)
        return next(
            findings, f"no plan of {' and '.join(names)} with it there keeps every rule, `lid` included"
        )
