"""An outline from CP-SAT, for more shapes than patterns cope with, or where weight decides.

The model says which slots are filled and how many of each shape are in each part of a stack, but not which is
where. No valid plan is left out: weight is poured like a liquid, and orders are kept only as far as counts
can tell. Ties, allowances and whatever an excuse touches go unchecked.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate, pairwise

from engines.problem import COLUMNS, Part
from engines.quality.cost import PLUG_PRICE, PORT_PRICE, STACK_PRICE
from engines.quality.request import FillRequest, Outline, StackFacts, ports_price
from engines.solving.budget import Budget
from engines.solving.program import Program

_GRAIN = 100_000  # grams: weights and limits are both rounded down to it, which loses no plan
_ORDERED_PORTS = 8  # each doubles a coefficient

_Kind = tuple[Part, int]
"""A part of a stack, and a shape."""


def outline_by_counts(
    request: FillRequest, bound: int, effort: float, seed: int, budget: Budget
) -> Outline | None:
    """The cheapest that is found with this effort. No plan may have a price below `bound`."""
    program = Program()
    cargo = _Cargo(request)
    stacks = [_StackCounts(program, request, cargo, stack) for stack in request.stacks if stack.slots]
    _require_totals(program, request, cargo, stacks)
    _order_alike(program, stacks)
    terms = {variable: price for stack in stacks for variable, price in stack.terms.items()}
    constant = request.placed_plugs + sum(ports_price(len(stack.ports)) for stack in request.stacks)
    program.require(terms, least=bound - constant)
    solutions: list[Sequence[int]] = []
    finished = program.minimise(terms, effort, seed, budget, solutions.append)
    if not solutions:
        return None
    best = solutions[-1]
    price = constant + sum(price * best[variable] for variable, price in terms.items())
    return Outline(price, {slot: shape for stack in stacks for slot, shape in stack.shapes(best)}, finished)


class _Cargo:
    """What is still to be placed."""

    def __init__(self, request: FillRequest) -> None:
        space = request.space
        self.bears = request.bearable()
        self.weights: dict[tuple[int, int], list[int]] = defaultdict(list)
        """In grains and ascending, by length and port. Empty if no weight limit binds."""
        if any(load.measure == "weight" for load in space.loads):
            for kind in sorted((space.classes[v] for v in request.left.elements()), key=lambda c: c.weight):
                self.weights[kind.length, kind.port].append(kind.weight // _GRAIN)


class _StackCounts:
    def __init__(self, program: Program, request: FillRequest, cargo: _Cargo, stack: StackFacts) -> None:
        self._program, self._request, self._cargo, self.facts = program, request, cargo, stack
        self._shapes = request.space.shapes
        self._filled = {slot: program.variable() for slot in stack.slots if slot in request.shapes_in}
        self._places: dict[_Kind, list[int]] = defaultdict(list)
        for slot in self._filled:
            for shape in request.shapes_in[slot]:
                self._places[request.part(slot), shape].append(slot)
        self._most = {kind: min(len(slots), request.supply[kind[1]]) for kind, slots in self._places.items()}
        self.counts = {kind: program.variable(most) for kind, most in self._most.items()}
        self.poured: dict[tuple[Part, int], int] = {}
        """The weight in each part for each port."""
        self.terms: dict[int, int] = {}
        self.flags: dict[int | None, int] = {}
        """Whether a port is new to the stack; under None, whether it comes into use."""
        self._present: dict[tuple[_Kind, ...], int] = {}
        self._add_footings()
        self._add_places()
        self._add_weights()
        self._add_prices()
        if stack.plain:
            self._add_orders()

    @property
    def build(self) -> Hashable:
        """Stacks with the same may exchange their contents."""
        request, slots, facts = self._request, self._request.space.slots, self.facts
        bottom = slots[facts.slots[0]].tier
        cells = tuple(
            (
                slots[n].tier - bottom,
                slots[n].part,
                request.plugged[n],
                request.footings(n),
                *request.shapes_in.get(n, ()),
            )
            for n in facts.slots
        )
        return cells, facts.ports, facts.plain, tuple(load._replace(stack=0) for load in facts.loads)

    def cells(self, port: int | None) -> int:
        """The most halves of cells that a port, or all, can fill."""
        return sum(self._capacity(self._kinds(column, port)) for column in COLUMNS)

    def shapes(self, solution: Sequence[int]) -> Iterable[tuple[int, int]]:
        """Bottom up, a shape that bears all the rest, and of those the one with the fewest slots left."""
        request, bears = self._request, self._cargo.bears
        left = {part: Counter[int]() for part in Part}
        for (part, shape), count in self.counts.items():
            left[part][shape] = solution[count]
        for slot in (slot for slot, filled in self._filled.items() if solution[filled]):
            part = request.part(slot)
            waiting = +left[part]
            shape = min(
                waiting,
                key=lambda s: (
                    s not in request.shapes_in[slot],
                    sum(not bears[s] >> other & 1 for other in waiting if other != s),
                    request.plug_price(slot, s),
                    sum(later > slot for later in self._places[part, s]),
                ),
            )
            left[part][shape] -= 1
            yield slot, shape

    def _kinds(self, column: Part, port: int | None) -> list[_Kind]:
        return [k for k in self.counts if column in k[0].columns and port in (None, self._shapes[k[1]].port)]

    def _capacity(self, kinds: list[_Kind]) -> int:
        """How many of these, which share a column, the stack can take."""
        slots = self._request.space.slots
        most = len({slots[n].tier for kind in kinds for n in self._places[kind]})
        for load in self.facts.loads:
            if load.measure == "height":
                heights = sorted(
                    load.shares[k[0]] * self._shapes[k[1]].height for k in kinds for _ in range(self._most[k])
                )
                most = min(most, sum(total <= load.room for total in accumulate(heights)))
        return min(most, sum(self._most[kind] for kind in kinds))

    def _sum(self, kinds: Iterable[_Kind]) -> dict[int, int]:
        return {self.counts[kind]: 1 for kind in kinds}

    def _less_filled(self, slots: Iterable[int]) -> dict[int, int]:
        return {self._filled[slot]: -1 for slot in slots}

    def _add_footings(self) -> None:
        request, program, filled = self._request, self._program, self._filled
        at = {request.space.slots[n][1:]: n for n in self.facts.slots}
        for (tier, part), slot in at.items():
            forty = at.get((tier, Part.FORTY)) if part is not Part.FORTY else None
            if slot in filled and forty in filled:
                program.require({filled[slot]: 1, filled[forty]: 1}, most=1)
            for _, column, carriers in request.footings(slot):
                below = [at[tier - 1, each] for each in carriers if (tier - 1, each) in at]
                if request.filled.isdisjoint(below):
                    users = [slot]
                    # A 40' excludes a 20' that needs the same carriers, so one tighter row holds both.
                    half = at.get((tier, column)) if part is Part.FORTY else None
                    if half in filled and any({*f.carriers} <= {*carriers} for f in request.footings(half)):
                        users.append(half)
                    terms = {filled[user]: 1 for user in users if user in filled}
                    program.require(terms | self._less_filled(below), most=-(slot not in filled))

    def _add_places(self) -> None:
        """The counts of a part fill its slots, and shapes that share some of them find enough there."""
        for part in Part:
            kinds = {kind: {*slots} for kind, slots in self._places.items() if kind[0] is part}
            every = frozenset(slot for slots in kinds.values() for slot in slots)
            for slots in dict.fromkeys((every, *map(frozenset, kinds.values()))) if kinds else ():
                terms = self._sum(k for k in kinds if kinds[k] <= slots) | self._less_filled(slots)
                self._program.require(terms, 0 if slots == every else -len(slots), 0)

    def _add_weights(self) -> None:
        """So many containers weigh between the lightest and the heaviest so many of their port."""
        program, groups = self._program, defaultdict(list)
        for kind in self.counts if self._cargo.weights else ():
            groups[kind[0], self._shapes[kind[1]].port].append(kind)
        for (part, port), kinds in groups.items():
            weights = self._cargo.weights[self._shapes[kinds[0][1]].length, port]
            most = min(self._capacity(kinds), len(weights))
            poured = self.poured[part, port] = program.variable(sum(weights[len(weights) - most :]))
            for sign, ordered in ((1, weights), (-1, weights[::-1])):
                for count in {0, max(most - 1, 0)}:
                    slope = ordered[count]
                    terms = {poured: sign} | dict.fromkeys(self._sum(kinds), -sign * slope)
                    program.require(terms, least=sign * (sum(ordered[:count]) - slope * count))

    def _add_prices(self) -> None:
        program, request, known = self._program, self._request, self.facts.ports
        for port in sorted({self._shapes[shape].port for _, shape in self.counts} - known):
            self.flags[port] = program.variable()
            self.terms[self.flags[port]] = PORT_PRICE
            self._add_limits(port)
        if ports := [] if known else list(self.flags.values()):
            used = self.flags[None] = ports[0] if len(ports) == 1 else program.variable()
            self.terms[used] = self.terms.get(used, 0) + STACK_PRICE
            for flag in ports if len(ports) > 1 else ():
                program.require({flag: 1, used: -1}, most=0)
            if len(ports) > 1:
                program.require(dict.fromkeys(ports, 1) | {used: -1}, least=0)
            for filled in self._filled.values():
                program.require({filled: 1, used: -1}, most=0)
        self._add_limits(None)
        for part in Part:
            plugs = [slot for slot in self._filled if request.plugged[slot] and request.part(slot) is part]
            reefers = [k for k in self.counts if k[0] is part and self._shapes[k[1]].reefer]
            if plugs:
                wasted = program.variable(len(plugs))
                self.terms[wasted] = PLUG_PRICE
                program.require({wasted: 1} | self._sum(reefers) | self._less_filled(plugs), least=0)

    def _add_limits(self, port: int | None) -> None:
        """For one port or all. A limit is nothing without the flag, which tightens the linear program."""
        flag = self.flags.get(port)

        def limit(terms: dict[int, int], most: int) -> None:
            if flag is None:
                self._program.require(terms, most=most)
            else:
                self._program.require(terms | {flag: -most}, most=0)

        kinds = [kind for kind in self.counts if port in (None, self._shapes[kind[1]].port)]
        for kind in kinds if port is not None else ():
            limit({self.counts[kind]: 1}, self._most[kind])
        for column in dict.fromkeys(tuple(self._kinds(column, port)) for column in COLUMNS):
            limit(self._sum(column), self._capacity(list(column)))
        for measure, _, shares, room in self.facts.loads:
            if measure == "height":
                limit({self.counts[k]: shares[k[0]] * self._shapes[k[1]].height for k in kinds}, room)
            else:
                poured = {v: shares[part] for (part, own), v in self.poured.items() if port in (None, own)}
                limit(poured, room // _GRAIN)

    def _add_orders(self) -> None:
        program, bears, places = self._program, self._cargo.bears, self._places
        # A 40' is above every 20' of its stack.
        forties = [kind for kind in self.counts if kind[0] is Part.FORTY]
        twenties = defaultdict(list)
        for kind in self.counts:
            if kind[0] is not Part.FORTY and (
                banned := tuple(k for k in forties if not bears[kind[1]] >> k[1] & 1)
            ):
                twenties[banned].append(kind)
        for banned, kinds in twenties.items():
            program.require({self._any(banned): 1, self._any(tuple(kinds)): 1}, most=1)
        # Under a shape that must stay low, such as a reefer, there must be room for all that it cannot bear.
        for part in Part:
            slots = [slot for slot in self._filled if self._request.part(slot) is part]
            kinds = [kind for kind in self.counts if kind[0] is part]
            groups = defaultdict(list)
            for kind in (kind for kind in kinds if places[kind][-1] < slots[-1]):
                below = tuple(k for k in kinds if k != kind and not bears[kind[1]] >> k[1] & 1)
                groups[places[kind][-1], below].append(kind)
            for (highest, below), group in groups.items():
                if higher := below and [slot for slot in slots if slot > highest]:
                    terms = self._sum((*group, *below)) | self._less_filled(n for n in slots if n <= highest)
                    program.require(terms | {self._any(tuple(group)): len(higher)}, most=len(higher))

    def _any(self, kinds: tuple[_Kind, ...]) -> int:
        """A variable that is true if one of these is in the stack."""
        if kinds not in self._present:
            flag = self._present[kinds] = self._program.variable()
            for kind in kinds:
                self._program.require({self.counts[kind]: 1, flag: -self._most[kind]}, most=0)
        return self._present[kinds]


def _require_totals(
    program: Program, request: FillRequest, cargo: _Cargo, stacks: list[_StackCounts]
) -> None:
    shapes = request.space.shapes
    for shape, supply in enumerate(request.supply):
        counts = [v for stack in stacks for kind, v in stack.counts.items() if kind[1] == shape]
        program.require(dict.fromkeys(counts, 1), supply, supply)
    for (length, own), weights in cargo.weights.items():
        parts = (Part.FORTY,) if length == 40 else COLUMNS
        poured = [stack.poured[p, own] for stack in stacks for p in parts if (p, own) in stack.poured]
        program.require(dict.fromkeys(poured, 1), sum(weights), sum(weights))
    # The fewest stacks that each port needs, and all together. The linear program would use fractions.
    for port in (None, *sorted({shape.port for shape in shapes})):
        halves = sum(
            n * s.length // 20 for s, n in zip(shapes, request.supply, strict=True) if port in (None, s.port)
        )
        halves -= sum(stack.cells(port) for stack in stacks if port not in stack.flags)
        new = [stack for stack in stacks if port in stack.flags]
        sizes = sorted((stack.cells(port) for stack in new), reverse=True)
        needed = sum(total < halves for total in accumulate(sizes, initial=0))
        program.require({stack.flags[port]: 1 for stack in new}, least=needed)


def _order_alike(program: Program, stacks: list[_StackCounts]) -> None:
    """Of alike stacks, the earlier has the earlier ports: the solver need not try the other way."""
    alike = defaultdict(list)
    for stack in stacks:
        alike[stack.build].append(stack)
    for group in alike.values():
        for first, second in pairwise(group):
            ports = [port for port in first.flags if port is not None][:_ORDERED_PORTS]
            terms = {first.flags[port]: 1 << n for n, port in enumerate(ports)}
            program.require(terms | {second.flags[port]: -1 << n for n, port in enumerate(ports)}, least=0)
