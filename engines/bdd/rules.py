"""Compiles the rules of each stack."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engines.bdd.fields import at_most
from engines.bdd.layout import Layout
from engines.bdd.manager import Function
from engines.rules.rows import Row, RowWriter


class StackRules(NamedTuple):
    """A stack may be filled in a way that `slots` accepts, if its tally is one of `tallies`."""

    slots: Function
    tallies: Function


def compile_stacks(layout: Layout) -> Iterator[StackRules]:
    manager, kinds = layout.manager, layout.kinds
    writer = RowWriter(layout.space, kinds.all, kinds.allowed)
    rows: dict[int | None, list[Row]] = defaultdict(list)
    for row in (*writer.stacking(), *writer.loads("height"), *writer.loads("weight")):
        rows[row.stack].append(row)
    limits: dict[tuple[tuple[int, ...], int], Function] = {}
    for stack in range(len(layout.space.problem.stacks)):
        slots = layout.slots_of[stack]
        on_slots = manager.all_of(
            layout.fields[slot].among(layout.code[kind] for kind in kinds.allowed[slot].nonzero()[0])
            for slot in reversed(slots)
        )
        on_tallies = manager.true
        for row in rows[stack]:
            amounts = _amounts(layout, slots, row) if row.rule in ("height", "weight") else None
            if amounts is None:
                on_slots &= _over_slots(layout, slots, row)
                continue
            if (amounts, row.bound) not in limits:
                limits[amounts, row.bound] = _over_tallies(layout, amounts, row.bound)
            on_tallies &= limits[amounts, row.bound]
        yield StackRules(on_slots, on_tallies)


def _amounts(layout: Layout, slots: list[int], row: Row) -> tuple[int, ...] | None:
    """What each kind adds to a load; None if that depends on the slot.

    A load over the tally stays out of the slot diagram, which would need a node for every partial sum.
    """
    amounts = [
        {row.terms.get((slot, kind), 0) for slot in slots if layout.kinds.allowed[slot, kind]}
        for kind in range(layout.kinds.empty)
    ]
    return None if any(len(found) > 1 for found in amounts) else tuple(map(sum, amounts))


def _over_tallies(layout: Layout, amounts: tuple[int, ...], bound: int) -> Function:
    terms = [
        (field, {count: count * amount for count in range(len(field.codes))})
        for field, amount in zip(layout.tallies.fields, amounts, strict=True)
        if amount
    ]
    return at_most(layout.manager, terms, bound)


def _over_slots(layout: Layout, slots: list[int], row: Row) -> Function:
    costs: dict[int, dict[int, int]] = defaultdict(dict)
    for (slot, kind), cost in row.terms.items():
        costs[slot][layout.code[kind]] = cost
    return at_most(layout.manager, [(layout.fields[s], costs[s]) for s in slots if s in costs], row.bound)
