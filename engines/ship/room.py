"""Counts of a ship's space, which prove that some cargo cannot fit however it is stowed."""

from collections.abc import Callable, Collection, Hashable, Iterable

from engines.problem import Container, Slot
from engines.problem.naming import slot_label
from engines.problem.words import some
from engines.rules.accepts import SLOT_TESTS, failed_test
from engines.ship.location import Location
from engines.ship.ship import Ship

STAND_INS = _TWENTY, _FORTY = Container("", 20, 1, 0, 0), Container("", 40, 1, 0, 0)

# Kinds of cargo that compete for slots, each with stand-ins that every slot of that kind accepts.
_KINDS: dict[str, tuple[Callable[[Container], bool], tuple[Container, ...]]] = {
    "45' cargo": (lambda c: c.feet > 40, (Container("", 40, 1, 0, 0, other_length=45),)),
    "live reefers": (
        lambda c: c.reefer,
        (Container("", 20, 1, 0, 0, True), Container("", 40, 1, 0, 0, True)),
    ),
    "cargo": (lambda c: True, STAND_INS),
    "20' cargo": (lambda c: c.length == 20, (_TWENTY,)),
    "40' cargo": (lambda c: c.length == 40, (_FORTY,)),
}


def room(location: Location) -> int:
    """No fewer than the TEU that it could still take."""
    return location.derived(_room)


def accepts(location: Location, container: Container) -> bool:
    """Whether some slot would take a container, whatever is stowed."""
    problem, known = location.problem, location.derived(_verdicts)
    traits = (
        container.id in problem.excused and container.id,
        *(t.reads(problem, container) for t in SLOT_TESTS),
    )
    if traits not in known:
        slots = (slot for slot in problem.slots if slot.length == container.length)
        known[traits] = any(not failed_test(problem, container, slot) for slot in slots)
    return known[traits]


def shortage(ship: Ship, containers: Collection[Container]) -> str:
    """A reason why no plan has room for all the cargo, looked for among what these containers need."""
    usable = [location for location in ship.locations if not location.closed]
    excused = {name for location in usable for name in location.problem.excused}
    for container in containers:
        if not any(accepts(location, container) for location in usable):
            return f"no slot of the ship accepts {container.id}{_nearest_miss(usable, container)}"
    loose = [c for each in usable for c in each.problem.containers if c.id not in each.problem.locked]
    for kind, (belongs, stand_ins) in _KINDS.items():
        if names := [container.id for container in containers if belongs(container)]:
            needed = sum(
                c.length // 20 for c in (*loose, *ship.waiting) if belongs(c) and c.id not in excused
            )
            if needed > (there := sum(_halves(location, stand_ins) for location in usable)):
                return f"no room for {some(names)}: the ship has {there} TEU for {kind}, and needs {needed}"
    return ""


def _nearest_miss(locations: Iterable[Location], container: Container) -> str:
    """Why not, for a slot that fails as late as any in the order of the tests."""
    order = list(dict.fromkeys(test.rule for test in SLOT_TESTS))
    slots = (
        (at.problem, slot) for at in locations for slot in at.problem.slots if slot.length == container.length
    )
    misses = (
        (why, problem, slot) for problem, slot in slots if (why := failed_test(problem, container, slot))
    )
    if nearest := max(misses, key=lambda miss: order.index(miss[0].rule), default=None):
        return f": {slot_label(*nearest[1:])}, for one, {nearest[0].fault}"
    return f": it has no {container.length}' slot"


def _verdicts(_: Location) -> dict[tuple[Hashable, ...], bool]:
    return {}


def _room(location: Location) -> int:
    problem = location.problem
    loose = (c for c in problem.containers if c.id not in problem.locked and c.id not in problem.excused)
    return max(0, _halves(location, STAND_INS) - sum(container.length // 20 for container in loose))


def _halves(location: Location, stand_ins: Collection[Container]) -> int:
    """The half cells of the slots that accept one of these, less those of the locked containers."""
    problem = location.problem
    by_length = {container.length: container for container in stand_ins}
    slots = (
        s for s in problem.slots if s.length in by_length and not failed_test(problem, by_length[s.length], s)
    )
    return len(_covered(slots) - _covered(problem.locked.values()))


def _covered(slots: Iterable[Slot]) -> set[tuple[int, int, int]]:
    return {(stack, tier, column) for stack, tier, part in slots for column in part.columns}
