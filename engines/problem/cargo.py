"""A container, with all that is known of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Literal, NamedTuple

from engines.problem.words import some

MAX_WEIGHT = 10**11  # 100,000 t; keeps every sum of weights well inside 64 bits
MAX_HEIGHT = 10**6  # 1 km
_MEMBERS_NAMED = 6  # of a bundle, so that its description fits on a line


class Unknown(StrEnum):
    """What a file leaves open. The container's field then holds a stand-in."""

    SIZE = "size"
    WEIGHT = "weight"
    PORT = "port"
    OVERHANG = "overhang"
    """It is out of gauge, and the file does not say by how much."""


class Overhang(NamedTuple):
    """Millimetres by which cargo stands out of its container."""

    top: int = 0
    port: int = 0
    starboard: int = 0
    fore: int = 0
    aft: int = 0


class Hazard(NamedTuple):
    """One item of dangerous goods. What is not known is empty or None."""

    imdg_class: str = ""
    un_number: str = ""
    subsidiary: tuple[str, ...] = ()
    limited_quantity: bool | None = None


class SetPoint(NamedTuple):
    degrees: Decimal
    unit: Literal["C", "F"] = "C"

    def __str__(self) -> str:
        return f"{self.degrees:f}{self.unit}"


@dataclass(frozen=True)
class Container:
    id: str
    length: int
    """Of the slot that it takes: 20 or 40."""
    height: int
    weight: int
    port: int
    """Index into `Problem.ports`; a lower one is discharged earlier."""
    reefer: bool = False
    size_type: str = ""
    """The size-type code as its file gave it; no rule reads it."""
    remark: str = ""
    """A file's words on special cargo that no other field can hold."""
    other_length: int | None = None
    """Feet, where the box is not as long as its slot. Read `feet`."""
    wrong_bay: bool = False
    """Its file has it as a 20' in a 40' bay, or the reverse."""
    too_wide: bool = False
    overhang: Overhang = Overhang()  # noqa: RUF009
    hazards: tuple[Hazard, ...] = ()
    imo_category: str = ""
    """Of a slot-planning file. It is no IMDG class, and makes no cargo special."""
    break_bulk: bool = False
    other_equipment: str = ""
    """The EDIFACT code of what is neither a container nor break bulk, such as TE for a trailer."""
    do_not_overstow: bool = False
    bundled: tuple[str, ...] = ()
    """The numbers of the other units in its slot."""
    load_port: str = ""
    operator: str = ""
    full: bool | None = None
    set_point: SetPoint | None = None
    vgm: bool = False
    """Whether the weight is known to be a verified gross mass."""
    unknown: frozenset[Unknown] = frozenset()
    stand_in_port: str = ""
    """While the port is unknown, the name of the one that `port` indexes."""
    deck_only: bool = False
    """Dangerous goods that are not known to be allowed below deck. `--relax segregation` lifts this."""
    on_deck: bool | None = None
    """A handling instruction: True for on deck only, False for below deck only."""

    @property
    def feet(self) -> int:
        """The true length."""
        return self.other_length or self.length

    @property
    def full_height(self) -> int:
        """With its over-height: what a height limit counts."""
        return self.height + self.overhang.top

    @property
    def top_only(self) -> bool:
        """Whether nothing may stand on it. Out of gauge by an unknown amount may be over-height."""
        return (
            self.overhang.top > 0
            or self.break_bulk
            or self.do_not_overstow
            or Unknown.OVERHANG in self.unknown
        )

    @property
    def special(self) -> str:
        """For display: why the rules do not cover this cargo. Empty for ordinary cargo."""
        return "; ".join(reason for reason in self.reasons() if reason != "45' long")

    def reasons(self) -> Iterator[str]:
        """The phrases of `special`, and 45' long. Stored files have them, so their wording is a format."""
        if self.remark:
            yield self.remark
        if self.hazards:
            classes = ", ".join(dict.fromkeys(item.imdg_class for item in self.hazards if item.imdg_class))
            yield f"dangerous goods, class {classes}" if classes else "dangerous goods"
        if self.break_bulk:
            yield "break bulk"
        if self.other_equipment:
            yield f"not a container ({self.other_equipment})"
        if self.do_not_overstow:
            yield "do not overstow"
        yield from self._size_reasons()
        if Unknown.WEIGHT in self.unknown:
            yield "weight unknown"
        if self.bundled:
            yield f"bundle with {some(self.bundled, _MEMBERS_NAMED)}"
        if Unknown.PORT in self.unknown:
            yield f"discharge port unknown, taken as {self.stand_in_port}"

    def _size_reasons(self) -> Iterator[str]:
        if Unknown.OVERHANG in self.unknown:
            yield "out of gauge"
        if any(self.overhang):
            sides = (f"{side} {mm / 10:g} cm" for side, mm in self.overhang._asdict().items() if mm)
            yield f"out of gauge ({', '.join(sides)})"
        if Unknown.SIZE in self.unknown:
            yield f"size unknown ({self.size_type})" if self.size_type else "size unknown"
        elif self.feet not in (20, 40):
            yield f"{self.feet}' long"
        elif self.wrong_bay:
            yield f"a {self.feet}' in a {60 - self.feet}' bay"
        if self.too_wide:
            yield "over 2.5 m wide"

    def has_real_port(self, name: str) -> bool:
        """Whether the port that `port` indexes, which has this name, is more than a stand-in."""
        return Unknown.PORT not in self.unknown or name != self.stand_in_port

    def renumbered(self, port: int) -> Container:
        """For another rotation. Much quicker than `replace`, which a whole ship would wait for."""
        twin = object.__new__(Container)
        object.__setattr__(twin, "__dict__", vars(self) | {"port": port})
        return twin

    def with_weight(self, grams: int) -> Container:
        return replace(
            self, weight=grams, vgm=self.vgm and grams == self.weight, unknown=self.unknown - {Unknown.WEIGHT}
        )

    def with_port(self, call: int) -> Container:
        return replace(self, port=call, unknown=self.unknown - {Unknown.PORT}, stand_in_port="")

    def with_stand_in_port(self, call: int, name: str) -> Container:
        """The rules need a port, so a container without one is given one that fits."""
        return replace(self, port=call, unknown=self.unknown | {Unknown.PORT}, stand_in_port=name)
