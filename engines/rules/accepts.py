"""The first form of rule: what a slot accepts."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from engines.problem import Container, Problem, Slot
from engines.problem.naming import tonnes

_SIDES = ("below deck", "on deck")


class SlotTest(NamedTuple):
    rule: str
    name: str
    """What an `Excuse` calls it."""
    reads: Callable[[Problem, Container], Hashable]
    """All that the test knows of a container. It runs once for each distinct value; a false one passes."""
    passes: Callable[[Problem, Slot, Any], bool]
    fault: str | Callable[[Problem, Slot, Container], str]
    """Why not, to follow the name of the slot."""


class Refusal(NamedTuple):
    rule: str
    fault: str


def _lowest_cap(problem: Problem, container: Container) -> int:
    """The least weight that the caps cannot tell from a container's, or 0 if it is under all of them."""
    exceeded = [cap + 1 for cap in problem.rules.tier_caps if cap < container.weight]
    return max(exceeded, default=0)


def _bears(problem: Problem, slot: Slot, weight: int) -> bool:
    cap = problem.tier_cap(slot)
    return cap is None or weight <= cap


def _too_heavy(problem: Problem, slot: Slot, container: Container) -> str:
    level, cap = problem.stacks[slot.stack].level(slot), tonnes(problem.tier_cap(slot) or 0)
    return f"is at level {level}, where the cap is {cap}; {container.id} weighs {tonnes(container.weight)}"


SLOT_TESTS = [
    SlotTest("slot", "length", lambda p, c: c.length, lambda p, s, n: s.length == n, "is of another length"),
    SlotTest(
        "slot", "blocked", lambda p, c: bool(p.blocked), lambda p, s, _: not p.is_blocked(s), "is blocked"
    ),
    SlotTest(
        "slot",
        "45'",
        lambda p, c: c.feet > 40,
        lambda p, slot, _: p.cell(slot).forty_five,
        lambda p, slot, c: f"takes nothing over 40', and {c.id} is {c.feet}' long",
    ),
    SlotTest(
        "slot",
        "handling",
        lambda p, c: c.on_deck is not None and _SIDES[c.on_deck],
        lambda p, slot, side: _SIDES[p.stacks[slot.stack].on_deck] == side,
        lambda p, slot, c: (
            f"is {_SIDES[not c.on_deck]}, and {c.id} is to be stowed {_SIDES[bool(c.on_deck)]}"
        ),
    ),
    SlotTest("reefer", "reefer", lambda p, c: c.reefer, lambda p, slot, _: p.has_plug(slot), "has no plug"),
    SlotTest("tier", "tier", _lowest_cap, _bears, _too_heavy),
    SlotTest(
        "segregation",
        "deck only",
        lambda p, c: c.deck_only,
        lambda p, slot, _: p.stacks[slot.stack].on_deck,
        lambda p, slot, c: f"is below deck, and {c.id} may stand only on deck",
    ),
    SlotTest(
        "segregation",
        "barred",
        lambda p, c: c.id in p.barred and c.id,
        lambda p, slot, name: slot not in p.barred[name],
        lambda p, slot, c: p.barred[c.id][slot],
    ),
    SlotTest(
        "lid",
        "lid",
        lambda p, c: c.id in p.lid_barred and c.id,
        lambda p, slot, name: slot not in p.lid_barred[name],
        lambda p, slot, c: p.lid_barred[c.id][slot],
    ),
]


def failed_test(problem: Problem, container: Container, slot: Slot) -> Refusal | None:
    """The first test in force that keeps a container out of a slot, whatever else is stowed."""
    for rule, name, reads, passes, fault in SLOT_TESTS:
        trait = reads(problem, container)
        if not trait or passes(problem, slot, trait) or not problem.rules.enforces(rule):
            continue
        excuse = problem.excuse(name, (container.id, slot))
        if excuse is None or 0 < excuse.amount < container.weight:
            return Refusal(rule, fault if isinstance(fault, str) else fault(problem, slot, container))
    return None


def accepting_slots(problem: Problem, containers: list[Container]) -> list[bytes]:
    """For each container, a byte for each of `problem.slots`: 1 where it is accepted."""
    size = len(problem.slots)
    accepted = [int.from_bytes(b"\1" * size)] * len(containers)
    for rule, _, reads, passes, _ in SLOT_TESTS:
        traits = [reads(problem, c) for c in containers] if problem.rules.enforces(rule) else []
        if distinct := set(filter(None, traits)):
            passed = {t: int.from_bytes([passes(problem, s, t) for s in problem.slots]) for t in distinct}
            accepted = [slots & passed.get(trait, -1) for slots, trait in zip(accepted, traits, strict=True)]
    rows = [bytearray(slots.to_bytes(size)) for slots in accepted]
    for container, row in zip(containers, rows, strict=True) if problem.excused else ():
        for slot in problem.excused_slots.get(container.id, ()):
            row[problem.slots.index(slot)] = failed_test(problem, container, slot) is None
    return list(map(bytes, rows))
