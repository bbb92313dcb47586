"""Counting arguments, in words: each one proves that a partial plan cannot be completed."""

from collections.abc import Iterator
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from engines.correction.free_room import FreeRoom, Kind
from engines.correction.overloads import overheights, overweights
from engines.correction.phrases import listed, only
from engines.problem import Container, Slot
from engines.problem.naming import counted, metres, slot_label, stack_label


class _Group(NamedTuple):
    """Waiting containers that compete for the same places."""

    kinds: frozenset[Kind]
    members: list[Container]
    length: int | None
    reefers: bool
    ports: str

    @property
    def teu(self) -> int:
        return sum(container.length // 20 for container in self.members)

    def __str__(self) -> str:
        size = f"{self.length}' " if self.length else ""
        noun = size + ("reefer" if self.reefers else "container")
        if len(self.members) == 1:
            return f"{noun} {self.members[0].id}{self.ports}"
        return f"the {len(self.members)} remaining {noun}s{self.ports}"


def first_shortage(room: FreeRoom) -> str | None:
    groups = list(_groups(room))
    arguments = chain(
        _unfillable(room), _fillers(room, groups), _places(room, groups), overweights(room), overheights(room)
    )
    return next(arguments, None)


def _groups(room: FreeRoom) -> Iterator[_Group]:
    """The plainest description first, and each set of kinds once."""
    names, ports = room.problem.ports, sorted({kind.port for kind in room.kinds})
    spans = [(ports, "")]
    for cut in range(1, len(ports)):
        for span, side, edge in (
            (ports[cut:], "later", ports[cut]),
            (ports[:cut], "earlier", ports[cut - 1]),
        ):
            spans.append((span, f" for port {names[edge]}" + (f" or {side}" if len(span) > 1 else "")))
    seen = {frozenset[Kind]()}
    for span, words in spans:
        for reefers in (True, False):
            for length in (20, 40, None):
                kinds = frozenset(
                    kind
                    for kind in room.kinds
                    if kind.port in span
                    and length in (None, kind.length)
                    and (kind.needs_plug or not reefers)
                )
                if kinds not in seen:
                    seen.add(kinds)
                    yield _Group(
                        kinds, [c for k in sorted(kinds) for c in room.kinds[k]], length, reefers, words
                    )


def _unfillable(room: FreeRoom) -> Iterator[str]:
    problem, lengths = room.problem, {container.length for container in room.waiting}
    for gap in (gap for gap in room.gaps if gap not in room.takers):
        standing = room.standing[gap.stack]
        container, slot = min((entry for entry in standing if entry[1].tier > gap.tier), key=itemgetter(1))
        carried = f"{container.id} in {slot_label(problem, slot)}"
        left = room.height_left(gap.stack, gap.part)
        need = room.lowest * sum(other.stack == gap.stack and other.part == gap.part for other in room.gaps)
        if left is not None and need > left:
            stack = stack_label(problem, gap.stack)
            yield f"once it is filled up to {carried}, {stack} is {metres(need - left)} over its height limit"
        twenty = any(at.length == 20 and at.tier >= gap.tier for _, at in standing)
        place = gap if twenty or lengths == {20} else Slot(gap.stack, gap.tier)
        if problem.is_blocked(place) or place in room.kept_empty:
            lack = "so cannot stay empty" if place in room.kept_empty else "it is blocked"
        elif not lengths or (twenty and 20 not in lengths):
            lack = "no 20' is left" if lengths else "no container is left"
        else:
            clean = "" if gap not in room.ignoring_ports().takers else " without an overstow"
            lack = f"nothing that is left can go there{clean}"
        yield f"{slot_label(problem, place)} must be filled to carry {carried}, and {lack}"


def _fillers(room: FreeRoom, groups: list[_Group]) -> Iterator[str]:
    for group in groups:
        gaps = [gap for gap in room.gaps if room.takers[gap] <= group.kinds]
        if len(gaps) > group.teu:
            stacks = [stack_label(room.problem, number) for number in sorted({gap.stack for gap in gaps})]
            yield (
                f"the gaps in {listed(stacks, 3)} need {len(gaps)} TEU, "
                f"and only {group} ({group.teu} TEU) can fill them"
            )


def _places(room: FreeRoom, groups: list[_Group]) -> Iterator[str]:
    for group in groups:
        halves = room.halves_for(group.kinds)
        if halves >= group.teu:
            continue
        clean = " without an overstow" if room.ignoring_ports().halves_for(group.kinds) > halves else ""
        needs = f"{group} {'needs' if len(group.members) == 1 else 'need'}"
        if group.length is None:
            yield f"{needs} {group.teu} TEU{' with plugs' * group.reefers}, with room for {halves}{clean}"
        else:
            noun, places = "plug" if group.reefers else "slot", halves * 20 // group.length
            yield f"{needs} {counted(len(group.members), noun)}, and can use {only(places)}{clean}"
