"""Counting arguments, in words: each one proves that a partial plan cannot be completed."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate, chain, islice, product
from typing import NamedTuple

import numpy as np

from engines.correction.feasibility import rules_in_force, under_rules
from engines.correction.free_room import CargoKind, FreeRoom
from engines.correction.phrases import listed
from engines.problem import Container, Slot
from engines.problem.naming import metres, slot_label, stack_label, tonnes
from engines.problem.words import counted
from engines.rules.accepts import failed_test

_SPOKEN_FOR = ("even", "weight", "height", "reefer")  # the arguments have their own words for these rules
_STACKS_SHOWN = 3  # the status line has one line for a cause


class _Rivals(NamedTuple):
    """Waiting containers that compete for the same places."""

    kinds: frozenset[CargoKind]
    members: list[Container]
    length: int | None
    reefers: bool
    which: str

    @property
    def teu(self) -> int:
        return sum(container.length // 20 for container in self.members)

    def __str__(self) -> str:
        size = f"{self.length}' " if self.length else ""
        noun = size + ("reefer" if self.reefers else "container")
        if len(self.members) == 1:
            return f"{noun} {self.members[0].id}{self.which}"
        return f"the {len(self.members)} remaining {noun}s{self.which}"


def first_shortage(room: FreeRoom) -> str | None:
    groups = list(_groups(room))
    counts = chain(_unfillable(room), _fillers(room, groups), _places(room, groups))
    return next(chain(_unwelcome(room), counts, _overweights(room), _overheights(room)), None)


def _unwelcome(room: FreeRoom) -> Iterator[str]:
    """A container that no slot accepts, for a reason that a count of slots or plugs would hide."""
    problem = room.problem
    for container, *_ in (members for kind, members in room.kinds.items() if not any(kind.accepted)):
        slots = (s for s in problem.slots if s.length == container.length and not problem.is_blocked(s))
        for slot in islice(slots, 1):
            refusal = failed_test(problem, container, slot)
            if refusal and refusal.rule != "reefer":
                yield f"no slot accepts {container.id}: {slot_label(problem, slot)}, for one, {refusal.fault}"


def _groups(room: FreeRoom) -> Iterator[_Rivals]:
    """The plainest description first, and each set of kinds once."""
    names, ports = room.problem.ports, sorted({kind.port for kind in room.kinds})
    spans = [(ports, "")]
    for cut in range(1, len(ports)):
        for span, side, edge in (
            (ports[cut:], "later", ports[cut]),
            (ports[:cut], "earlier", ports[cut - 1]),
        ):
            spans.append((span, f" for port {names[edge]}" + (f" or {side}" if len(span) > 1 else "")))
    named = [
        (
            {k for k in room.kinds if k.port in span and n in (None, k.length) and k.needs_plug >= plug},
            n,
            plug,
            words,
        )
        for (span, words), plug, n in product(spans, (True, False), (20, 40, None))
    ]
    places = {kind: int.from_bytes(kind.accepted) for kind in room.kinds}
    for kind in {slots: kind for kind, slots in places.items()}.values():
        within = {other for other, slots in places.items() if slots and not slots & ~places[kind]} | {kind}
        several = len(within) > 1 or len(room.kinds[kind]) > 1
        named.append(
            (within, kind.length, False, f" that fit only where {room.kinds[kind][0].id} does" * several)
        )
    seen = {frozenset[CargoKind]()}
    for kinds, length, plug, words in named:
        if (key := frozenset(kinds)) not in seen:
            seen.add(key)
            yield _Rivals(key, [c for kind in sorted(kinds) for c in room.kinds[kind]], length, plug, words)


def _blame(room: FreeRoom, helps: Callable[[FreeRoom], bool]) -> str:
    """Words for a rule without which there would be more room."""
    rules = rules_in_force(room.problem)
    for rule in (rule for rule in rules if rule not in _SPOKEN_FOR):
        if helps(FreeRoom(under_rules(room.problem, set(rules) - {rule}), room.plan, room.kept_empty)):
            return " without an overstow" if rule == "overstow" else f" within the {rule} rule"
    return ""


def _unfillable(room: FreeRoom) -> Iterator[str]:
    problem, lengths = room.problem, {container.length for container in room.waiting}
    if (gap := next((gap for gap in room.gaps if gap not in room.takers), None)) is None:
        return
    standing = room.standing[gap.stack]
    slot, name = min((at, name) for name, at in standing.items() if at.tier > gap.tier)
    carried = f"{name} in {slot_label(problem, slot)}"
    left = room.left("height", gap.stack, gap.part)
    need = room.lowest * sum(other.stack == gap.stack and other.part == gap.part for other in room.gaps)
    if left is not None and need > left:
        stack = stack_label(problem, gap.stack)
        yield f"once it is filled up to {carried}, {stack} is {metres(need - left)} over its height limit"
    twenty = any(at.length == 20 and at.tier >= gap.tier for at in standing.values())
    place = gap if twenty or lengths == {20} else Slot(gap.stack, gap.tier)
    if problem.is_blocked(place) or place in room.kept_empty:
        lack = "so cannot stay empty" if place in room.kept_empty else "it is blocked"
    elif not lengths or (twenty and 20 not in lengths):
        lack = "no 20' is left" if lengths else "no container is left"
    else:
        lack = "nothing that is left can go there" + _blame(room, lambda eased: gap in eased.takers)
    yield f"{slot_label(problem, place)} must be filled to carry {carried}, and {lack}"


def _fillers(room: FreeRoom, groups: list[_Rivals]) -> Iterator[str]:
    for group in groups:
        gaps = [gap for gap in room.gaps if room.takers[gap] <= group.kinds]
        if len(gaps) > group.teu:
            stacks = [stack_label(room.problem, number) for number in sorted({gap.stack for gap in gaps})]
            yield (
                f"the gaps in {listed(stacks, shown=_STACKS_SHOWN)} need {len(gaps)} TEU, "
                f"and only {group} ({group.teu} TEU) can fill them"
            )


def _places(room: FreeRoom, groups: list[_Rivals]) -> Iterator[str]:
    if (group := next((g for g in groups if room.halves_for(g.members) < g.teu), None)) is None:
        return
    halves = room.halves_for(group.members)
    blame = _blame(room, lambda eased: eased.halves_for(group.members) > halves)
    needs = f"{group} {'needs' if len(group.members) == 1 else 'need'}"
    if group.length is None:
        yield f"{needs} {group.teu} TEU{' with plugs' * group.reefers}, with room for {halves}{blame}"
    else:
        places = counted(len(group.members), "plug" if group.reefers else "slot")
        usable = halves * 20 // group.length
        yield f"{needs} {places}, and can use {f'only {usable}' if usable else 'none'}{blame}"


def _overweights(room: FreeRoom) -> Iterator[str]:
    shares = room.half_weights
    gaps, halves = Counter(gap.stack for gap in room.gaps), Counter(half.stack for half in room.takers)
    lefts = {stack: room.left("weight", stack) for stack in halves}
    known = [left for left in lefts.values() if left is not None]
    capacity = places = 0
    for stack, left in lefts.items():
        most = (sum(shares[-halves[stack] :]) + 1) // 2
        left = most if left is None else left
        capacity += min(left, most)
        places += sum(total <= 2 * left for total in accumulate(shares[: halves[stack]]))
        if (excess := sum(shares[: gaps[stack]]) // 2 - left) > 0:
            yield (
                f"with even the lightest containers in its gaps, {stack_label(room.problem, stack)} "
                f"is {tonnes(excess)} over its weight limit"
            )
    heaviest = max(room.waiting, key=lambda container: container.weight, default=None)
    if heaviest and known and len(known) == len(lefts) and max(known) < heaviest.weight:
        yield (
            f"{heaviest.id} weighs {tonnes(heaviest.weight)}, "
            f"and no stack with room has more than {tonnes(max(known))} left"
        )
    total = sum(container.weight for container in room.waiting)
    if total > capacity:
        cargo, limit, over = _adding_up(total, capacity)
        yield f"the cargo left weighs {cargo}, and the stacks can take at most {limit}: {over} too much"
    if places < len(shares):
        yield f"{len(shares)} TEU are left, and the weight limits allow only {places}, even of the lightest"


def _adding_up(more: int, less: int) -> list[str]:
    """Two weights and their difference; in kilograms where rounded tonnes would not add up."""
    amounts = more, less, more - less
    first, second, difference = (round(amount / 100_000) for amount in amounts)
    if difference and first - second == difference:
        return [tonnes(amount) for amount in amounts]
    return [f"{amount / 1000:,.10g} kg" for amount in amounts]


def _overheights(room: FreeRoom) -> Iterator[str]:
    """Tall containers can cost a column its top tier."""
    teu = sum(container.length // 20 for container in room.waiting)
    lowest, *taller = sorted({container.full_height for container in room.waiting}) or [0]
    for height in taller:
        tall = [container for container in room.waiting if container.full_height >= height]
        places = _most_places(room, lowest, height, sum(container.length // 20 for container in tall))
        cargo = f"{counted(len(tall), 'container')} of {metres(height)}{' or more' * (height < taller[-1])}"
        if places < 0:
            yield f"the height limits leave no room for {cargo}"
        elif places < teu:
            yield f"{teu} TEU are left, and with {cargo} among them the height limits allow only {places}"


def _most_places(room: FreeRoom, low: int, tall: int, tall_halves: int) -> int:
    """The most half cells that can be filled if so many are tall; negative if those do not fit."""
    gaps = Counter((gap.stack, gap.part) for gap in room.gaps)
    impossible = -2 * len(room.takers) - 1
    most = np.array([0] + [impossible] * tall_halves)  # by the number of tall halves so far
    for column, count in Counter((half.stack, half.part) for half in room.takers).items():
        left = room.left("height", *column)
        left = count * tall if left is None else left
        before, most = most, np.full_like(most, impossible)
        for talls in range(min(count, left // tall, tall_halves) + 1):
            filled = min(count, talls + (left - talls * tall) // low)
            if filled >= gaps[column]:
                np.maximum(most[talls:], before[: len(most) - talls] + filled, out=most[talls:])
    return int(most[-1])
