"""Some locations as one integer program, in which containers may pass between them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import combinations

from engines.problem import Container, Slot
from engines.rules.space import Space
from engines.ship.guard import Guard
from engines.ship.job import EXIT, Job, Solution
from engines.ship.location import Location, Moments
from engines.ship.segregation import Site
from engines.ship.ship import Ship, Spot
from engines.solving.budget import Budget
from engines.solving.program import Program, rounds
from engines.solving.shape_model import ShapeModel

_FIRST_EFFORT = 0.1  # in CP-SAT's deterministic seconds: enough to prove most small changes


class TransferModel:
    """Each location is a `ShapeModel` of its own cargo and all that might come."""

    def __init__(self, ship: Ship, job: Job) -> None:
        self._ship, self._job, self._guard = ship, job, Guard(ship)
        self._program = program = Program()
        self._one = program.variable(least=1)
        self._scope = {location.name: location for location in job.scope}
        self._origin = {name: each for each in job.scope for name in each.problem.by_id}
        own = [c for each in job.scope for c in each.problem.containers if not self._stands(c.id)]
        self._movers = [*own, *job.incoming, *job.donors]
        exits = job.outside.exits if job.outside else range(1)
        self._outside_exits = program.variable(exits[-1], exits[0])
        self._inside: dict[str, dict[str, int]] = defaultdict(dict)
        """Container to location to variable."""
        self._at: dict[str, dict[Spot, int]] = defaultdict(dict)
        """For the slots in which it matters which member of a class it is."""
        self._sent: dict[str, int] = {}
        self._parts = {location.name: self._add_location(location) for location in job.scope}
        self._cost: Counter[int] = Counter()
        self._at_home: list[int] = []
        self._add_movers()
        self._add_outside()
        self._add_lids()
        self._add_segregation()
        if job.keep_shift:
            self._add_shift()

    def solve(
        self,
        budget: Budget,
        below: int | None,
        seed: int,
        effort: float | None,
        on_solution: Callable[[Solution], None] | None,
    ) -> tuple[Solution | None, bool]:
        best: list[Solution] = []

        def take(values: Sequence[int]) -> None:
            cost = sum(factor * values[variable] for variable, factor in self._cost.items())
            if not best or cost < best[-1].cost:
                best.append(self._solution(cost, values))
                if on_solution:
                    on_solution(best[-1])

        finished, kept = (
            False,
            [variable for variable, factor in self._cost.items() if factor < 0] + self._at_home,
        )
        for allowed, attempt, near in rounds(effort or _FIRST_EFFORT, seed, budget):
            if (below := best[-1].cost if best else below) is not None:
                self._program.require(self._cost, most=below - 1)
            # How many must leave is a count, which the linear program settles at once.
            linear = near == (self._job.outside is not None)
            finished = self._program.minimise(self._cost, allowed, attempt, budget, take, kept, linear=linear)
            if finished or effort:
                break
        return best[-1] if best else None, finished

    def _stands(self, name: str) -> bool:
        return name in self._job.fixed or name in self._origin[name].problem.locked

    def _stays_unplaced(self, name: str) -> bool:
        origin, pinned = self._origin.get(name), self._job.pinned
        return bool(pinned and origin and name not in origin.plan and name not in pinned)

    def _may_enter(self, container: Container, location: Location) -> bool:
        if container.id in self._job.pinned:
            return self._job.pinned[container.id].location == location.name
        relievable = self._job.outside is not None and self._job.outside.exits[-1] > 0
        return not self._stays_unplaced(container.id) and (
            relievable or self._guard.lid_admits(container, location, ignoring=self._scope)
        )

    def _add_location(self, location: Location) -> tuple[Space, ShapeModel]:
        job, program, own = self._job, self._program, location.problem.by_id
        movers = [c for c in self._movers if c.id in own or self._may_enter(c, location)]
        guests = (c for c in movers if c.id not in own)
        space = Space(replace(location.problem, containers=(*location.problem.containers, *guests)))
        optional = Counter(space.class_of[container.id] for container in movers)
        possible = space.allowed.copy()
        possible[:, list({*range(space.empty)} - optional.keys())] = False
        fixed = {name: slot for name, slot in location.plan.items() if name in job.fixed}
        for number, value in space.choices(fixed, location.kept_empty & space.number.keys()).items():
            possible[number] = False
            possible[number, value] = space.allowed[number, value]
        claimants: dict[tuple[int, int], list[str]] = defaultdict(list)
        for container in movers:
            value = space.class_of[container.id]
            for slot in self._slots_to_track(container, location):
                if slot in space.number:
                    claimants[space.number[slot], value].append(container.id)
        model = ShapeModel(program, space, possible, claimants, optional, apart=self._apart)
        for (number, value), holds in model.holds.items():
            names = claimants[number, value]
            claims = [holds] if len(names) == 1 else [program.variable() for _ in names]
            if len(names) > 1:
                program.require(dict.fromkeys(claims, 1) | {holds: -1}, 0, 0)
            for name, claim in zip(names, claims, strict=True):
                self._at[name][Spot(location.name, space.slots[number])] = claim
        members = {value: {ashore: 1} for value, ashore in model.ashore.items()}
        for container in movers:
            inside = self._inside[container.id][location.name] = program.variable()
            members[space.class_of[container.id]][inside] = 1
            claims = [v for spot, v in self._at[container.id].items() if spot.location == location.name]
            if (everywhere := self._is_tracked(container)) or claims:
                program.require(dict.fromkeys(claims, 1) | {inside: -1}, 0 if everywhere else -1, 0)
        for value, terms in members.items():
            program.require(terms, optional[value], optional[value])
        return space, model

    def _is_tracked(self, container: Container) -> bool:
        """Whether its slot always has a variable, and not only its home."""
        weightless = self._job.keep_shift and self._stays_unplaced(container.id)
        return bool(container.hazards) or container.id in self._job.pinned or weightless

    def _slots_to_track(self, container: Container, location: Location) -> Sequence[Slot]:
        if pin := self._job.pinned.get(container.id):
            return [pin.slot] if pin.location == location.name else []
        if self._is_tracked(container):
            return location.problem.slots
        return [location.plan[container.id]] if container.id in location.plan else []

    def _apart(self, slot: Slot) -> Hashable:
        """Slots with different centres must be told apart where a limit reads them."""
        limits = self._ship.rules.max_shift if self._job.keep_shift else {}
        return "lcg" in limits and slot.part, "tcg" in limits and slot.stack, "vcg" in limits and slot.tier

    def _add_movers(self) -> None:
        job, cost = self._job, self._cost
        donors = {container.id for container in job.donors}
        for container in self._movers:
            name, origin = container.id, self._origin.get(container.id)
            places = dict.fromkeys(self._inside[name].values(), 1)
            if name in donors:
                self._program.require(places, most=1)
                continue
            if job.outside and name not in job.outside.kept:
                self._sent[name] = self._program.variable()
                places[self._sent[name]] = 1
                cost[self._sent[name]] += 0 if name in job.outside.spare else job.outside.price
            self._program.require(places, 1, 1)
            if self._stays_unplaced(name):
                continue
            cost[self._one] += 1
            home = Spot(origin.name, origin.plan[name]) if origin and name in origin.plan else None
            if home in self._at[name]:
                cost[self._at[name][home]] -= 1
            if origin and not job.pinned:
                self._at_home.append(self._inside[name][origin.name])
        exits = self._program.variable(len(self._at_home))
        self._program.require(
            dict.fromkeys([exits, *self._at_home], 1), len(self._at_home), len(self._at_home)
        )
        cost[exits] += EXIT

    def _add_outside(self) -> None:
        outside, program = self._job.outside, self._program
        if outside is None:
            return
        self._cost[self._outside_exits] += EXIT + 1
        brought = {v: c for c in self._job.donors for v in self._inside[c.id].values()}
        program.require(dict.fromkeys(brought, 1) | {self._outside_exits: -1}, most=0)
        if outside.room is not None:
            sent = {self._sent[c.id]: c.length // 20 for c in self._movers if c.id in self._sent}
            program.require(sent | {v: -c.length // 20 for v, c in brought.items()}, most=outside.room)
        if outside.easy is not None:
            extra = program.variable()
            self._cost[extra] += 1
            excuses = [extra, self._outside_exits, *(v for n, v in self._sent.items() if n in outside.easy)]
            for name, variable in self._sent.items():
                if name not in outside.easy:
                    program.require(dict.fromkeys(excuses, -1) | {variable: 1}, most=0)

    def _add_lids(self) -> None:
        guard, program = self._guard, self._program
        present: dict[str, dict[int, int]] = {}
        for location in (each for each in self._job.scope if guard.across(each)):
            claims: dict[int, int] = defaultdict(program.variable)
            present[location.name] = claims
            standing = [(c, self._one) for c in location.problem.containers if self._stands(c.id)]
            coming = [(c, self._inside[c.id].get(location.name)) for c in self._movers]
            for container, inside in (*standing, *coming):
                if inside is not None and (claim := guard.claim(container, location)):
                    program.require({inside: 1, claims[claim]: -1}, most=0)
        for name, claims in present.items():
            for other in guard.across(self._scope[name]):
                for claim, variable in claims.items():
                    if other.name in present:
                        for theirs in (v for c, v in present[other.name].items() if c & claim):
                            program.require({variable: 1, theirs: 1}, most=1)
                    elif clashing := [
                        c.id for c in other.problem.containers if guard.claim(c, other) & claim
                    ]:
                        stuck = other.closed or any(each in other.problem.locked for each in clashing)
                        program.require(
                            {variable: len(clashing), self._outside_exits: 0 if stuck else -1}, most=0
                        )

    def _add_segregation(self) -> None:
        pliable = self._job.outside is not None and self._job.outside.pliable
        dangerous = [container for container in self._movers if container.hazards]
        moving = {container.id for container in dangerous}
        options = [
            [(Site(c, self._scope[spot.location], spot.slot), v) for spot, v in self._at[c.id].items()]
            for c in dangerous
        ]
        beyond = []
        for location in self._ship.locations:
            for container, slot in location.dangerous:
                fixed = [(Site(container, location, slot), self._one)]
                if container.id in moving:
                    continue
                if location.name in self._scope:
                    options.append(fixed)
                elif not pliable or location.closed or container.id in location.problem.locked:
                    beyond.append(fixed)
        for firsts, seconds in (*combinations(options, 2), *((a, b) for b in options for a in beyond)):
            for site, variable in firsts:
                near = Counter(v for other, v in seconds if self._guard.clash(site, other))
                if near:
                    near[variable] += 1
                    self._program.require(near, most=1)

    def _add_shift(self) -> None:
        """Each limit holds for what does not move, plus what the variables put in the slots."""
        ship = self._ship
        leaving = [
            (self._one, -c.weight, each, each.plan[c.id])
            for each in self._job.scope
            for c in each.problem.containers
            if c.id in each.plan and c.id not in each.problem.locked
        ]
        coming = [
            (variable, space.classes[value].weight, self._scope[name], space.slots[number])
            for name, (space, model) in self._parts.items()
            for contents in model.contents
            for variable, (number, value) in contents.items()
        ]
        unplaced = [
            (variable, -c.weight, self._scope[spot.location], spot.slot)
            for c in self._movers
            if self._stays_unplaced(c.id)
            for spot, variable in self._at[c.id].items()
        ]
        rows: dict[tuple[str, int], Counter[int]] = defaultdict(Counter)
        for bay, weight in ship.shift.bay_weights.items():
            rows["bay", bay][self._one] += weight
        for axis, moment in zip(Moments._fields, ship.shift.moments, strict=True):
            rows[axis, 0][self._one] += moment
        middle = ship.rules.opened.centre
        for variable, weight, location, slot in (*leaving, *coming, *unplaced):
            rows["bay", location.bay][variable] += weight
            for axis, at, centre in zip(Moments._fields, location.centre(slot), middle, strict=True):
                rows[axis, 0][variable] += weight * (at - centre)
        for (name, _), terms in rows.items():
            if (most := ship.rules.max_shift.get(name)) is not None:
                self._program.require(terms, -most, most)

    def _solution(self, cost: int, values: Sequence[int]) -> Solution:
        spots = {n: spot for n, options in self._at.items() for spot, v in options.items() if values[v]}
        # The placed choose first, and low slots read best while others are still unplaced.
        rest = sorted((c.id for c in self._movers if c.id not in spots), key=self._stays_unplaced)
        for name, (space, model) in self._parts.items():
            taken = {spot.slot for spot in spots.values() if spot.location == name}
            taken |= {slot for each, slot in self._scope[name].plan.items() if each in self._job.fixed}
            free: dict[int, list[Slot]] = defaultdict(list)
            for slot, value in sorted(
                zip(space.slots, model.filling(values), strict=True), key=lambda e: -e[0].tier
            ):
                if slot not in taken:
                    free[value].append(slot)
            for each in rest:
                if name in self._inside[each] and values[self._inside[each][name]]:
                    spots[each] = Spot(name, free[space.class_of[each]].pop())
        targets = {
            name: spot
            for name, spot in spots.items()
            if not self._stays_unplaced(name)
            if name not in self._origin
            or spot != (self._origin[name].name, self._origin[name].plan.get(name))
        }
        return Solution(cost, targets, [name for name, variable in self._sent.items() if values[variable]])
