"""Counting arguments, in words: each one proves that a partial plan cannot be completed."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from engines.correction.phrases import counted, listed, only
from engines.correction.room import Kind, Room
from engines.naming import metres, slot_label, stack_label, tonnes
from engines.problem import Container, Part, Slot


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
        return f"the {len(self.members)} {noun}s left{self.ports}"


def first_shortage(room: Room) -> str | None:
    groups = list(_groups(room))
    arguments = chain(
        _unfillable(room), _fillers(room, groups), _places(room, groups), _weights(room), _heights(room)
    )
    return next(arguments, None)


def _groups(room: Room) -> Iterator[_Group]:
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


def _unfillable(room: Room) -> Iterator[str]:
    for gap in room.gaps:
        if gap in room.takers:
            continue
        problem, standing = room.problem, room.standing[gap.stack]
        container, slot = min((e for e in standing if e[1].tier > gap.tier), key=lambda entry: entry[1])
        carried = f"{container.id} in {slot_label(problem, slot)}"
        gaps = sum(other.stack == gap.stack and other.part == gap.part for other in room.gaps)
        need = gaps * min((c.height for c in room.waiting), default=0)
        left = room.height_left(gap.stack, gap.part)
        if left is not None and need > left:
            yield f"filled up to {carried}, {stack_label(problem, gap.stack)} is {metres(need - left)} too high"
        twenty = any(s.length == 20 and s.tier >= gap.tier for _, s in standing)
        place = slot_label(problem, gap if twenty else Slot(gap.stack, gap.tier))
        lengths = {c.length for c in room.waiting}
        if not lengths or (twenty and 20 not in lengths):
            lack = "no 20' is left" if lengths else "no container is left"
        else:
            lack = f"none of the {counted(len(room.waiting), 'container')} left can go there"
        yield f"{place} must be filled to carry {carried}, and {lack}"


def _fillers(room: Room, groups: list[_Group]) -> Iterator[str]:
    for group in groups:
        gaps = [gap for gap in room.gaps if room.takers[gap] <= group.kinds]
        if len(gaps) > group.teu:
            stacks = listed([stack_label(room.problem, n) for n in sorted({gap.stack for gap in gaps})], 3)
            yield f"the gaps in {stacks} take {len(gaps)} TEU, and only {group} ({group.teu} TEU) can fill them"


def _places(room: Room, groups: list[_Group]) -> Iterator[str]:
    for group in groups:
        halves = sum(not group.kinds.isdisjoint(takers) for takers in room.takers.values())
        if halves >= group.teu:
            continue
        need = "needs" if len(group.members) == 1 else "need"
        if group.length is None:
            plugs = " with a plug" if group.reefers else ""
            yield f"{group} {need} {group.teu} TEU{plugs}, and there is room for {halves}"
        else:
            noun, places = "plug" if group.reefers else "slot", halves * 20 // group.length
            verb = "are" if places > 1 else "is"
            yield f"{group} {need} {counted(len(group.members), noun)}, and {only(places, noun)} {verb} usable"


def _weights(room: Room) -> Iterator[str]:
    # Weights by the half cell, doubled so that a 40' divides exactly.
    shares = sorted(c.weight * 40 // c.length for c in room.waiting for _ in range(c.length // 20))
    gaps, halves = Counter(gap.stack for gap in room.gaps), Counter(half.stack for half in room.takers)
    capacity = 0
    for stack, count in halves.items():
        left, most = room.weight_left(stack), (sum(shares[-count:]) + 1) // 2
        capacity += most if left is None else min(left, most)
        if left is not None and (excess := sum(shares[: gaps[stack]]) // 2 - left) > 0:
            name = stack_label(room.problem, stack)
            yield f"with even the lightest containers in its gaps, {name} is {tonnes(excess)} over its weight limit"
    lefts = [room.weight_left(stack) for stack in halves]
    heaviest = max(room.waiting, key=lambda container: container.weight, default=None)
    if heaviest and all(left is not None and left < heaviest.weight for left in lefts):
        best = tonnes(max(left or 0 for left in lefts))
        yield f"{heaviest.id} weighs {tonnes(heaviest.weight)}, and no stack with room has more than {best} left"
    total = sum(container.weight for container in room.waiting)
    if total > capacity:
        yield (
            f"the {counted(len(room.waiting), 'container')} left weigh {tonnes(total)}, and the stacks can take "
            f"at most {tonnes(capacity)}: {tonnes(total - capacity)} too much"
        )


def _heights(room: Room) -> Iterator[str]:
    heights = sorted(c.height for c in room.waiting for _ in range(c.length // 20))
    columns: Counter[tuple[int, Part]] = Counter(_column(half) for half in room.takers)
    capacity = 0
    for (stack, column), count in columns.items():
        left, most = room.height_left(stack, column), sum(heights[-count:])
        capacity += most if left is None else min(left, most)
    if sum(heights) > capacity:
        yield (
            f"the containers left need {metres(sum(heights))} of column height, a 40' counting twice, "
            f"and the height limits leave {metres(capacity)}"
        )


def _column(half: Slot) -> tuple[int, Part]:
    return half.stack, half.part
