"""The rules as linear rows over Booleans, for solver back ends to translate."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engines.problem import COLUMNS, Slot
from engines.rules.space import ContainerClass, Mask, Space

Variable = tuple[int, int]
"""(slot, kind): the slot holds that kind. (slot, OVERSTOWING): its container uses the overstow allowance."""

OVERSTOWING = -1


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
    yield from rows.counts()
    yield from rows.stacking()
    yield from rows.loads("height")
    yield from rows.loads("weight")


class RowWriter:
    """Writes rows for any kinds of container: classes, or coarser ones that leave weight to the caller."""

    def __init__(self, space: Space, kinds: Sequence[ContainerClass], allowed: Mask) -> None:
        self.space = space
        self.kinds = kinds
        self.rules = space.problem.rules
        self.variables: dict[Slot, list[Variable]] = defaultdict(list)
        for number, kind in zip(*(axis.tolist() for axis in allowed[:, : len(kinds)].nonzero()), strict=True):
            self.variables[space.slots[number]].append((number, kind))
        self.usable: dict[int, list[Slot]] = defaultdict(list)
        for slot in sorted({*self.variables, *space.locked_at}):
            self.usable[slot.stack].append(slot)

    def counts(self) -> Iterator[Row]:
        terms: list[dict[Variable, int]] = [{} for _ in self.kinds]
        for variables in self.variables.values():
            for variable in variables:
                terms[variable[1]][variable] = 1
        for kind, places in zip(self.kinds, terms, strict=True):
            yield Row("slot", None, places, len(kind.members), exact=True)

    def stacking(self) -> Iterator[Row]:
        """Overlap, support, evenness and overstow."""
        flags: dict[Variable, int] = {}
        for stack, slots in self.usable.items():
            for tier in sorted({slot.tier for slot in slots}):
                yield from self._cell(stack, tier)
            if self.rules.enforces("overstow"):
                for row in self._overstows(slots):
                    flags |= {variable: 1 for variable in row.terms if variable[1] == OVERSTOWING}
                    yield row
        if flags:
            yield Row("overstow", None, flags, self.rules.max_overstows)

    def loads(self, measure: str) -> Iterator[Row]:
        for load in self.space.loads:
            if load.measure == measure:
                terms = {
                    variable: amount
                    for slot in self.usable[load.stack]
                    for variable in self.variables[slot]
                    if (amount := load.shares[slot.part] * self.kinds[variable[1]].amount(load.measure))
                }
                yield Row(measure, load.stack, terms, load.room)

    def _cell(self, stack: int, tier: int) -> Iterator[Row]:
        floors = self.space.problem.stacks[stack].floors
        forty = Slot(stack, tier)
        for column in COLUMNS:
            half, other = Slot(stack, tier, column), COLUMNS[1 - column]
            under = Slot(stack, tier - 1, column)
            yield from self._row("slot", [half, forty], [], 1)
            if tier > floors[column]:
                yield from self._row("support", [half, forty], [under, Slot(stack, tier - 1)], 0)
                yield from self._row("support", [half], [under], 0)
            if tier > floors[other] and self.rules.enforces("even"):
                yield from self._row("even", [half], [Slot(stack, tier - 1, other), Slot(stack, tier - 1)], 0)

    def _row(self, rule: str, plus: list[Slot], minus: list[Slot], bound: int) -> Iterator[Row]:
        """The filled slots of `plus`, less those of `minus`, are at most `bound`."""
        locked = self.space.locked_at
        bound += sum(slot in locked for slot in minus) - sum(slot in locked for slot in plus)
        terms = {variable: 1 for slot in plus for variable in self.variables[slot]}
        if len(terms) > bound:
            terms |= {variable: -1 for slot in minus for variable in self.variables[slot]}
            yield Row(rule, plus[0].stack, terms, bound)

    def _overstows(self, slots: list[Slot]) -> Iterator[Row]:
        locked = self.space.locked_at
        ports = sorted({kind.port for kind in self.kinds} | {locked[s].port for s in slots if s in locked})
        # A column has no gaps, so without an allowance its neighbours imply the rest.
        neighbours_suffice = not self.rules.max_overstows and self.rules.overstow == "column"
        for upper in slots:
            for lower in slots:
                if not self.space.is_above(upper, lower) or (upper in locked and lower in locked):
                    continue
                if neighbours_suffice and upper.tier > lower.tier + 1:
                    continue
                for port in ports[1:]:
                    yield from self._overstow(upper, lower, port)

    def _overstow(self, upper: Slot, lower: Slot, port: int) -> Iterator[Row]:
        """`upper` holding `port` or a later one excludes an earlier one in `lower`."""
        terms: dict[Variable, int] = {}
        bound = 1
        for slot, later in ((upper, True), (lower, False)):
            matching = {v: 1 for v in self.variables[slot] if (self.kinds[v[1]].port >= port) == later}
            if slot in self.space.locked_at and (self.space.locked_at[slot].port >= port) == later:
                bound -= 1
            elif not matching:
                return
            terms |= matching
        if self.rules.max_overstows:
            terms[self.space.number[upper], OVERSTOWING] = -1
        yield Row("overstow", upper.stack, terms, bound)
