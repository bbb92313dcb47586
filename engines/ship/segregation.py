"""Screens dangerous goods by class, for closed containers. It is no clearance."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import combinations
from typing import NamedTuple

from engines.problem import Container, Hazard, Part, Problem, Slot, Tie
from engines.problem.naming import slot_label
from engines.problem.words import some
from engines.ship.location import Location

DISCLAIMER = "a screening by class, not a clearance"

# 49 CFR 176.83(b). 0 asks nothing, or, between explosives, goes by compatibility group.
_TABLE = {
    "1.1": "00042244444424240",
    "1.3": "00042243344424220",
    "1.4": "00021122222204220",
    "2.1": "44200021222204210",
    "2.2": "22100010100102100",
    "2.3": "22100020200202100",
    "3": "44221200222203200",
    "4.1": "43210000101203210",
    "4.2": "43221221012213210",
    "4.3": "44220020102202210",
    "5.1": "44220021220213120",
    "5.2": "44221222222013220",
    "6.1": "22000000101101000",
    "6.2": "44442233323310330",
    "7": "22221122221203020",
    "8": "42210001112203200",
    "9": "00000000000000000",
}
CLASSES = tuple(_TABLE)
_SAME_ROW = {"1.2": "1.1", "1.5": "1.1", "1.6": "1.3", "3.1": "3", "3.2": "3", "3.3": "3"}
_OPEN_TYPE = re.compile(r"..([UP].|[56][0-9]|OT|OH|FR|FL|PL)")  # open tops, flats and platforms

# Millimetres.
_SPACE_ALONG, _SPACE_ACROSS, _FAR_ALONG = 6000, 2400, 24_000
_WIDTH, _FOOT = 2438, 304.8
_TWENTY = 6058  # a little under 20', so that two fit the place of a 40'
_CLOSEST_PITCH = 3048  # for each bay number, with the 40' bays end to end
_NEIGHBOURING_BAYS = 6  # 40' bay numbers no further apart have no 40' bay between them


class Site(NamedTuple):
    container: Container
    location: Location
    slot: Slot


class SegregationConflict(NamedTuple):
    containers: tuple[str, str]
    locations: tuple[str, str]
    message: str


class _Box(NamedTuple):
    """A dangerous container as the screening sees it. Its spans include what stands out."""

    name: str
    location: str
    position: str
    labels: frozenset[str]
    on_deck: bool
    bay: int
    compartment: int | None
    along: tuple[int, int]
    across: tuple[int, int]
    assumed: bool


def level(first: str, second: str) -> int:
    """What the table asks between two of `CLASSES`."""
    return int(_TABLE[first][CLASSES.index(second)])


def has_unknown_class(container: Container) -> bool:
    return any(_row(label) is None for label in _written(container.hazards))


def too_close(a: Site, b: Site) -> bool:
    if _strictest(_labels(a.container.hazards), _labels(b.container.hazards))[0] < 2:
        return False
    first, second = _box(*a), _box(*b)
    return bool(first and second and _unmet(first, second))


def conflicts(locations: Sequence[Location]) -> tuple[SegregationConflict, ...]:
    """Every pair that is too close, across bays, deck and hold."""
    return _conflicts(tuple(box for location in locations for box in location.derived(_boxes)))


def confined(ship: Sequence[Location], location: Location, tolerated: Collection[frozenset[str]]) -> Problem:
    """The problem of a location, or an area, in which no unlocked container can make a new conflict."""
    problem = location.problem
    loose = [c for c in problem.containers if _labels(c.hazards) and c.id not in problem.locked]
    if not loose or not problem.rules.enforces("segregation"):
        return problem
    others = (each for each in ship if each.problem.rules.enforces("segregation"))
    fixed = [box for each in others for box in each.derived(_boxes) if box.name not in problem.by_id]
    fixed += [box for box in _boxes(location) if box.name in problem.locked]
    # The tier makes no difference, so one slot stands for all those of its stack and part.
    columns = {_column(slot): slot for slot in problem.slots}
    places = {
        c.id: {
            key: box for key, s in columns.items() if s.length == c.length and (box := _box(c, location, s))
        }
        for c in loose
    }
    barred = {}
    for name, boxes in places.items():
        rivals = [other for other in fixed if frozenset((name, other.name)) not in tolerated]
        faults = {
            key: _fault(box, other) for key, box in boxes.items() for other in rivals if _unmet(box, other)
        }
        barred[name] = {slot: faults[_column(slot)] for slot in problem.slots if _column(slot) in faults}
    ties = [
        Tie("segregation", partial(_is_in, {a: {key}, b: near}), 1)
        for a, b in combinations(places, 2)
        if frozenset((a, b)) not in tolerated
        for key, box in places[a].items()
        if (near := {other for other, its in places[b].items() if _unmet(box, its)})
    ]
    return replace(problem, barred={name: slots for name, slots in barred.items() if slots}, ties=tuple(ties))


def screening_notes(locations: Sequence[Location], waiting: Sequence[Container] = ()) -> list[str]:
    """What a reader of the result must know. Nothing for a ship without dangerous goods."""
    cargo = [c for each in locations for c in each.problem.containers if c.hazards]
    cargo += [container for container in waiting if container.hazards]
    boxes = [box for location in locations for box in location.derived(_boxes)]
    located = {box.name for box in boxes}
    explosives = [c.id for c in cargo if any(label.startswith("1.") for label in _labels(c.hazards))]
    gaps = {
        "an unknown class": [c.id for c in cargo if has_unknown_class(c)],
        "an open container, which needs more room": [
            c.id for c in cargo if _labels(c.hazards) and (c.break_bulk or _OPEN_TYPE.fullmatch(c.size_type))
        ],
        "explosives against each other, which goes by compatibility group": explosives
        * (len(explosives) > 1),
        "a slot without a bay and row": [
            c.id
            for each in locations
            for c, _ in each.dangerous
            if _labels(c.hazards) and c.id not in located
        ],
    }
    assumed = {
        "the closest spacing of bays and rows": any(box.assumed for box in boxes),
        "no bulkhead between neighbouring bays, and one between any others": any(
            box.compartment is None and not box.on_deck for box in boxes
        ),
    }
    notes = [f"Segregation of dangerous goods is {DISCLAIMER}."] * bool(cargo)
    if any(assumed.values()):
        notes.append(f"Segregation assumes {'; '.join(text for text, holds in assumed.items() if holds)}.")
    return notes + [f"Not screened, as {why}: {some(names)}." for why, names in gaps.items() if names]


def _written(hazards: tuple[Hazard, ...]) -> Iterator[str]:
    for item in hazards:
        if not item.limited_quantity:
            yield from (item.imdg_class, *item.subsidiary)


def _row(label: str) -> str | None:
    division = re.sub(r"(?<=^1\.[1-6])[A-S]$", "", label)
    return division if division in _TABLE else _SAME_ROW.get(division)


@lru_cache(maxsize=4096)
def _labels(hazards: tuple[Hazard, ...]) -> frozenset[str]:
    return frozenset(filter(None, map(_row, _written(hazards))))


@lru_cache(maxsize=4096)
def _strictest(first: frozenset[str], second: frozenset[str]) -> tuple[int, str, str]:
    return max(((level(a, b), a, b) for a in first for b in second), default=(0, "", ""))


def _boxes(location: Location) -> list[_Box]:
    return [box for container, slot in location.dangerous if (box := _box(container, location, slot))]


def _box(container: Container, location: Location, slot: Slot) -> _Box | None:
    problem, labels = location.problem, _labels(container.hazards)
    stack = problem.stacks[slot.stack] if problem.has_slot(slot) else None
    if not (labels and stack and stack.address and (centres := stack.address.centres)):
        return None
    bays, out = stack.address.bays, container.overhang
    middle = -_CLOSEST_PITCH * bays[slot.part] if centres.estimated else centres.lcg[slot.part]
    half = (_TWENTY if container.feet == 20 else round(container.feet * _FOOT)) // 2
    return _Box(
        container.id,
        location.name,
        slot_label(problem, slot),
        labels,
        stack.on_deck,
        bays[Part.FORTY],
        stack.address.compartment,
        (middle - half - out.aft, middle + half + out.fore),
        (centres.tcg - _WIDTH // 2 - out.port, centres.tcg + _WIDTH // 2 + out.starboard),
        centres.estimated,
    )


@lru_cache(maxsize=8)  # most steps move no dangerous goods
def _conflicts(boxes: tuple[_Box, ...]) -> tuple[SegregationConflict, ...]:
    alike: dict[frozenset[str], list[tuple[int, _Box]]] = defaultdict(list)
    for number, box in enumerate(boxes):
        alike[box.labels].append((number, box))
    groups = [(a, b) for a, b in combinations(alike, 2) if _strictest(a, b)[0] > 1]
    pairs = [sorted((x, y)) for a, b in groups for x in alike[a] for y in alike[b] if _unmet(x[1], y[1])]
    for labels, members in alike.items():
        if _strictest(labels, labels)[0] > 1:
            pairs += [[x, y] for x, y in combinations(members, 2) if _unmet(x[1], y[1])]
    return tuple(
        SegregationConflict(
            (a.name, b.name),
            (a.location, b.location),
            f"{a.name} (class {_strictest(a.labels, b.labels)[1]}) in {a.position} {_fault(a, b)}",
        )
        for (_, a), (_, b) in sorted(pairs)
    )


def _clear(a: tuple[int, int], b: tuple[int, int]) -> int:
    return max(0, a[0] - b[1], b[0] - a[1])


def _unmet(a: _Box, b: _Box) -> str:
    """What the table asks of two boxes, if they do not have it."""
    asked = _strictest(a.labels, b.labels)[0]
    if asked < 2 or (asked < 4 and a.on_deck != b.on_deck):
        return ""
    along, across = _clear(a.along, b.along), _clear(a.across, b.across)
    if a.on_deck or b.on_deck:
        if asked == 4:
            return "24 m along" * (along < _FAR_ALONG)
        spaces = asked - 1
        near = along < _SPACE_ALONG and across < spaces * _SPACE_ACROSS
        return f"6 m along or {spaces * _SPACE_ACROSS / 1000} m across" if near else ""
    known = a.compartment is not None and b.compartment is not None
    bulkhead = a.compartment != b.compartment if known else abs(a.bay - b.bay) > _NEIGHBOURING_BAYS
    if asked == 2:
        near = along < _SPACE_ALONG and across < _SPACE_ACROSS
        return "6 m along, 2.4 m across or a bulkhead" * (near and not bulkhead)
    if asked == 3:
        return "a bulkhead" * (not bulkhead)
    return "a bulkhead and 24 m along" * (not bulkhead or along < _FAR_ALONG)


def _fault(a: _Box, b: _Box) -> str:
    """To follow the name of `a`'s slot."""
    asked, _, theirs = _strictest(a.labels, b.labels)
    along, across = (_clear(*spans) // 100 / 10 for spans in ((a.along, b.along), (a.across, b.across)))
    assumed = "an assumed " * (a.assumed or b.assumed)
    return (
        f"is {assumed}{along} m along and {across} m across from {b.name} (class {theirs}) in {b.position}; "
        f"level {asked} asks for {_unmet(a, b)} ({DISCLAIMER})"
    )


def _column(slot: Slot) -> tuple[int, Part]:
    return slot.stack, slot.part


def _is_in(columns: dict[str, set[tuple[int, Part]]], container: Container, slot: Slot) -> int:
    return int(_column(slot) in columns.get(container.id, ()))
