"""The rules as linear rows over Booleans, for solver back ends to translate."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from engines.problem import COLUMNS, Slot
from engines.rules.classes import ContainerClass
from engines.rules.loads import StackLoad
from engines.rules.space import Mask, Space
from engines.rules.standing import Rank

Variable = tuple[int, int]
"""(slot, kind): the slot holds that kind. (slot, -1 - n): its container uses the allowance of order n."""


class Row(NamedTuple):
    """The sum of the terms is at most `bound`, or equals it if `exact`. A row may have no terms."""

    rule: str
    stack: int | None
    terms: dict[Variable, int]
    bound: int
    exact: bool = False


def class_rows(space: Space) -> Iterator[Row]:
    """Every rule, over the pairs of slot and class that `space.allowed` leaves."""
    rows = RowWriter(space, space.classes, space.allowed)
    yield from rows.all_but_weight()
    yield from rows.loads("weight")


class RowWriter:
    """Writes rows for any kinds of container: classes, or coarser ones that leave weight to the caller."""

    def __init__(
        self, space: Space, kinds: Sequence[ContainerClass], allowed: Mask, nested: bool = False
    ) -> None:
        """`nested` writes orders in a form that is far tighter in a linear program."""
        self.space = space
        self._nested = nested
        self.kinds = kinds
        self.variables: dict[Slot, list[Variable]] = defaultdict(list)
        for number, kind in zip(*(axis.tolist() for axis in allowed[:, : len(kinds)].nonzero()), strict=True):
            self.variables[space.slots[number]].append((number, kind))
        # An excused container is a kind of its own. A locked one stands for itself, as `None`.
        kind_of = {space.class_of[kind.members[0]]: number for number, kind in enumerate(kinds)}
        self._own_footings = {(n, kind_of[v]): needs for (n, v), needs in space.excused_footings.items()}
        self._exempt: dict[tuple[int, int, int], set[tuple[int | None, int | None]]] = defaultdict(set)
        for order, (upper, above), (lower, below) in space.excused_pairs:
            self._exempt[order, upper, lower].add((kind_of.get(above), kind_of.get(below)))
        self.usable: dict[int, list[Slot]] = defaultdict(list)
        for slot in sorted({*self.variables, *space.locked_at}):
            self.usable[slot.stack].append(slot)

    def all_but_weight(self) -> Iterator[Row]:
        """Every rule that shapes decide."""
        yield from self.counts()
        yield from self.stacking()
        yield from self.loads("height")

    def counts(self) -> Iterator[Row]:
        terms: list[dict[Variable, int]] = [{} for _ in self.kinds]
        for variables in self.variables.values():
            for variable in variables:
                terms[variable[1]][variable] = 1
        for kind, places in zip(self.kinds, terms, strict=True):
            yield Row("slot", None, places, len(kind.members), exact=True)

    def stacking(self) -> Iterator[Row]:
        """Overlap, what may stand on what, and the rows across stacks, whose `stack` is None."""
        flags: dict[int, dict[Variable, int]] = defaultdict(dict)
        for stack, slots in self.usable.items():
            for tier in sorted({slot.tier for slot in slots}):
                yield from self._cell(stack, tier)
            for number, order in enumerate(self.space.orders):
                for upper, terms, bound in self._clashes(number, slots):
                    if order.allowance:
                        flag = self.space.number[upper], -1 - number
                        flags[number][flag], terms[flag] = 1, -1
                    yield Row(order.rule, stack, terms, bound)
        for number, terms in flags.items():
            yield Row(self.space.orders[number].rule, None, terms, self.space.orders[number].allowance)
        for rule, amounts, room in self.space.ties:
            table = amounts[:, [self.space.class_of[kind.members[0]] for kind in self.kinds]]
            terms = {v: int(table[v]) for found in self.variables.values() for v in found if table[v]}
            yield Row(rule, None, terms, room)

    def loads(self, measure: str) -> Iterator[Row]:
        return (self.load(load) for load in self.space.loads if load.measure == measure)

    def load(self, load: StackLoad) -> Row:
        terms = {
            variable: amount
            for slot in self.usable[load.stack]
            for variable in self.variables[slot]
            if (amount := load.shares[slot.part] * self.kinds[variable[1]].amount(load.measure))
        }
        return Row(load.measure, load.stack, terms, load.room)

    def _cell(self, stack: int, tier: int) -> Iterator[Row]:
        space, forty = self.space, Slot(stack, tier)
        halves = [Slot(stack, tier, column) for column in COLUMNS]
        needs = {s: space.footings[space.number[s]] if s in space.number else () for s in (*halves, forty)}
        for half in halves:
            yield from self._row("slot", [half, forty], [], 1, self.variables[half] + self.variables[forty])
        for slot, footings in needs.items():
            for rule, column, carriers in footings:
                users = [slot]
                # A 40' excludes a 20' that needs the same carriers, so one row, a tighter one, holds both.
                if slot == forty and any({*f.carriers} <= {*carriers} for f in needs[halves[column]]):
                    users.insert(0, halves[column])
                usual = [v for user in users for v in self.variables[user] if v not in self._own_footings]
                yield from self._row(rule, users, [Slot(stack, tier - 1, p) for p in carriers], 0, usual)
            for variable in self.variables[slot] if self._own_footings else ():
                for rule, _, carriers in self._own_footings.get(variable, ()):
                    yield from self._row(
                        rule, [slot], [Slot(stack, tier - 1, p) for p in carriers], 0, [variable]
                    )

    def _row(
        self, rule: str, plus: list[Slot], minus: list[Slot], bound: int, counted: list[Variable]
    ) -> Iterator[Row]:
        """The slots of `plus` that are locked or hold one of `counted`, less the filled ones of `minus`."""
        locked = self.space.locked_at
        bound += sum(slot in locked for slot in minus) - sum(slot in locked for slot in plus)
        terms = dict.fromkeys(counted, 1)
        if len(terms) > bound:
            terms |= {variable: -1 for slot in minus for variable in self.variables[slot]}
            yield Row(rule, plus[0].stack, terms, bound)

    def _clashes(self, number: int, slots: list[Slot]) -> Iterator[tuple[Slot, dict[Variable, int], int]]:
        """An upper slot that needs some rank or more excludes a lower one that bears less."""
        space, order = self.space, self.space.orders[number]
        locked = {s: order.ranks[space.locked_at[s].id] for s in slots if s in space.locked_at}
        ranks = [order.ranks[kind.members[0]] for kind in self.kinds]
        every = {*ranks, *locked.values()}
        # A column has no gaps, so where no container bears more than it needs, neighbours imply the rest.
        chained = not order.allowance and not order.across and all(r.bears <= r.needs for r in every)
        chained &= not any(excuse.berths for excuse in space.problem.stacks[slots[0].stack].excuses)
        levels = sorted({rank.needs for rank in every})
        if not order.allowance:
            locked = {}  # `allowed` holds all that they ask
        if chained and self._nested:
            yield from self._nesting(slots, ranks, levels)
            return
        for upper, lower in product(slots, slots):
            if not order.compares(upper, lower) or (chained and upper.tier > lower.tier + 1):
                continue
            exempt = self._exempt.get((number, space.number[upper], space.number[lower]))
            for level in levels:
                above = [v for v in self.variables[upper] if ranks[v[1]].needs >= level]
                below = [v for v in self.variables[lower] if ranks[v[1]].bears < level]
                fixed_above = upper in locked and locked[upper].needs >= level
                fixed_below = lower in locked and locked[lower].bears < level
                if not ((above or below) and (above or fixed_above) and (below or fixed_below)):
                    continue
                for terms in _less_exempt(above, below, exempt) if exempt else [above + below]:
                    yield upper, dict.fromkeys(terms, 1), 1 - fixed_above - fixed_below

    def _nesting(
        self, slots: list[Slot], ranks: list[Rank], levels: list[int]
    ) -> Iterator[tuple[Slot, dict[Variable, int], int]]:
        """What needs a rank or more has one that bears as much among its carriers."""
        space = self.space
        for slot in (slot for slot in slots if self.variables[slot]):
            for _, column, carriers in space.footings[space.number[slot]]:
                below = [Slot(slot.stack, slot.tier - 1, part) for part in carriers]
                if column not in slot.part.columns or any(carrier in space.locked_at for carrier in below):
                    continue
                users = self.variables[slot] + (
                    self.variables[slot._replace(part=column)] if slot.length == 40 else []
                )
                lower = [variable for carrier in below for variable in self.variables[carrier]]
                for level in levels:
                    bearing = [v for v in lower if ranks[v[1]].bears >= level]
                    if len(bearing) < len(lower) and any(ranks[v[1]].needs == level for v in users):
                        needing = (v for v in users if ranks[v[1]].needs >= level)
                        yield slot, dict.fromkeys(needing, 1) | dict.fromkeys(bearing, -1), 0


def _less_exempt(
    above: list[Variable], below: list[Variable], exempt: set[tuple[int | None, int | None]]
) -> Iterator[list[Variable]]:
    """The variables of one row become several rows, none with an excused pair. An empty side is locked."""
    if not above or not below:
        yield [v for v in above if (v[1], None) not in exempt] + [
            v for v in below if (None, v[1]) not in exempt
        ]
        return
    excused = {upper for upper, _ in exempt}
    yield [v for v in above if v[1] not in excused] + below
    for upper in above:
        if upper[1] in excused:
            yield [upper, *(v for v in below if (upper[1], v[1]) not in exempt)]
