"""The first form of rule: what a slot accepts."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from engines.problem import Container, Problem, Slot


class SlotTest(NamedTuple):
    rule: str
    reads: Callable[[Container], Hashable]
    """All that the test knows of a container. It runs once for each distinct value."""
    passes: Callable[[Problem, Slot, Any], bool]
    fault: str
    """Why not, to follow the name of the slot."""


SLOT_TESTS = [
    SlotTest(
        "slot", lambda c: c.length, lambda p, slot, length: slot.length == length, "is of another length"
    ),
    SlotTest("slot", lambda c: None, lambda p, slot, _: not p.is_blocked(slot), "is blocked"),
    SlotTest("reefer", lambda c: c.reefer, lambda p, slot, live: not live or p.has_plug(slot), "has no plug"),
]


def failed_test(problem: Problem, container: Container, slot: Slot) -> SlotTest | None:
    """The first test in force that keeps a container out of a slot, whatever else is stowed."""
    tests = (test for test in SLOT_TESTS if problem.rules.enforces(test.rule))
    return next((test for test in tests if not test.passes(problem, slot, test.reads(container))), None)


def accepting_slots(problem: Problem, containers: list[Container]) -> list[bytes]:
    """For each container, a byte for each of `problem.slots`: 1 where it is accepted."""
    size = len(problem.slots)
    accepted = [int.from_bytes(b"\1" * size)] * len(containers)
    for rule, reads, passes, _ in SLOT_TESTS:
        if problem.rules.enforces(rule):
            traits = list(map(reads, containers))
            passed = {t: int.from_bytes([passes(problem, s, t) for s in problem.slots]) for t in set(traits)}
            accepted = [slots & passed[trait] for slots, trait in zip(accepted, traits, strict=True)]
    return [slots.to_bytes(size) for slots in accepted]
