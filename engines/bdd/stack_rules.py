"""Compiles the rules of each stack."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from engines.bdd.fields import at_most
from engines.bdd.manager import Function
from engines.bdd.variables import Variables
from engines.rules.rows import Row, RowWriter


class StackRules(NamedTuple):
    """A stack may be filled in a way that `slots` accepts, if its tally is one of `tallies`."""

    slots: Function
    tallies: Function


def compile_stacks(variables: Variables) -> Iterator[StackRules]:
    manager, kinds = variables.manager, variables.kinds
    writer = RowWriter(variables.space, kinds.all, kinds.allowed)
    rows: dict[int | None, list[Row]] = defaultdict(list)
    for row in writer.stacking():
        rows[row.stack].append(row)
    limits: dict[tuple[tuple[int, ...], int], Function] = {}
    for stack in range(len(variables.space.problem.stacks)):
        slots = variables.slots_of[stack]
        on_slots = manager.all_of(
            variables.fields[slot].among(variables.code[kind] for kind in kinds.allowed[slot].nonzero()[0])
            for slot in reversed(slots)
        )
        on_tallies = manager.true
        for row in rows[stack]:
            on_slots &= _over_slots(variables, slots, row)
        loads = sorted(load for load in variables.space.loads if load.stack == stack)
        for row in map(writer.load, loads):
            amounts = _amounts(variables, slots, row)
            if amounts is None:
                on_slots &= _over_slots(variables, slots, row)
                continue
            if (amounts, row.bound) not in limits:
                limits[amounts, row.bound] = _over_tallies(variables, amounts, row.bound)
            on_tallies &= limits[amounts, row.bound]
        yield StackRules(on_slots, on_tallies)


def _amounts(variables: Variables, slots: list[int], row: Row) -> tuple[int, ...] | None:
    """What each kind adds to a load; None if that depends on the slot.

    A load over the tally stays out of the slot diagram, which would need a node for every partial sum.
    """
    amounts = [
        {row.terms.get((slot, kind), 0) for slot in slots if variables.kinds.allowed[slot, kind]}
        for kind in range(variables.kinds.empty)
    ]
    return None if any(len(found) > 1 for found in amounts) else tuple(map(sum, amounts))


def _over_tallies(variables: Variables, amounts: tuple[int, ...], bound: int) -> Function:
    terms = [
        (field, {count: count * amount for count in range(len(field.codes))})
        for field, amount in zip(variables.tallies.fields, amounts, strict=True)
        if amount
    ]
    return at_most(variables.manager, terms, bound)


def _over_slots(variables: Variables, slots: list[int], row: Row) -> Function:
    costs: dict[int, dict[int, int]] = defaultdict(dict)
    for (slot, kind), cost in row.terms.items():
        costs[slot][variables.code[kind]] = cost
    return at_most(
        variables.manager, [(variables.fields[s], costs[s]) for s in slots if s in costs], row.bound
    )
