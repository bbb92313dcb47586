"""What a file can say of a container, in words that do not depend on its format."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from engines.problem import Container, SetPoint, Unknown
from engines.problem.naming import metres, tonnes
from stowtui.vessel.locodes import port_identity
from stowtui.vessel.manifest import ManifestEntry
from stowtui.vessel.sizes import iso_code

# Formats round differently, so amounts that are closer than this are the same.
_KILOGRAM, _CENTIMETRE = 1000, 10
_DEGREES = {True: 0.05, False: 0.3}  # in one unit; across units, where half a degree F may be lost
_FULL_CODE = re.compile(r"[0-9A-Z]{2}[A-Z][0-9]")
# The third character of a code of 1984, and the letters that later codes have for it.
_TYPES_1984 = dict(zip("0123456789", ("G", "V", "H", "R", "RH", "U", "P", "T", "BS", "A"), strict=True))


class FactChange(NamedTuple):
    name: str
    was: str
    now: str

    def __str__(self) -> str:
        return f"{self.name} {self.was} to {self.now}"


class Fact(NamedTuple):
    name: str
    words: Callable[[ManifestEntry], str]
    """Empty where the file does not say, or has nothing to say."""
    blank: str = "unknown"
    columns: tuple[str, ...] = ()
    """Set where saying nothing means no: how the fields of a list that can say it begin."""
    is_same: Callable[[Container, Container], bool] = lambda _, __: False
    """Whether different words are no difference, or one that another fact tells."""


def changed_facts(was: ManifestEntry, now: ManifestEntry, facts: Iterable[Fact]) -> Iterator[FactChange]:
    for fact in facts:
        old, new = fact.words(was), fact.words(now)
        if old != new and not fact.is_same(was.container, now.container):
            yield FactChange(fact.name, old or fact.blank, new or fact.blank)


def cargo_words(entry: ManifestEntry) -> str:
    """What a crane driver and a checker go by, such as "45R1 24.5 t DEHAM -18C"."""
    box = entry.container
    words = (
        box.size_type or f"{box.feet}'",
        tonnes(box.weight) if _weight(entry) else "",
        _port(entry),
        (_set_point(entry) or "reefer") * box.reefer,
        _classes(entry),
        "OOG" * bool(_overhang(entry)),
    )
    return " ".join(filter(None, words))


def _weight(entry: ManifestEntry) -> str:
    return "" if Unknown.WEIGHT in entry.container.unknown else f"{entry.container.weight / 1000:.10g} kg"


def _same_weight(a: Container, b: Container) -> bool:
    return abs(a.weight - b.weight) < _KILOGRAM and Unknown.WEIGHT not in a.unknown | b.unknown


def _port(entry: ManifestEntry) -> str:
    return port_identity(entry.port) if entry.container.has_real_port(entry.port) else ""


def _size(entry: ManifestEntry) -> str:
    box = entry.container
    return "" if Unknown.SIZE in box.unknown else f"{box.feet}' {metres(box.height)}{' wide' * box.too_wide}"


def _same_size(a: Container, b: Container) -> bool:
    alike = (a.feet, a.too_wide) == (b.feet, b.too_wide) and abs(a.height - b.height) < _CENTIMETRE
    return alike and Unknown.SIZE not in a.unknown | b.unknown


def _same_type(a: Container, b: Container) -> bool:
    """Trade codes and those of 1984 tell only the kind of box, and the size has a fact of its own."""
    codes = [box.size_type.strip().upper() for box in (a, b)]
    if not all(codes):
        return True
    if all(_FULL_CODE.fullmatch(code) for code in codes):
        return codes[0][2:] == codes[1][2:]
    kinds = [iso_code(box)[2:3] for box in (a, b)]
    return kinds[0] == kinds[1] or not set(_TYPES_1984.get(kinds[0], kinds[0])).isdisjoint(
        _TYPES_1984.get(kinds[1], kinds[1])
    )


def _set_point(entry: ManifestEntry) -> str:
    return str(entry.container.set_point or "") if entry.container.reefer else ""


def _same_set_point(a: Container, b: Container) -> bool:
    if not (a.reefer and b.reefer and a.set_point and b.set_point):
        return a.reefer != b.reefer
    return (
        abs(_celsius(a.set_point) - _celsius(b.set_point)) <= _DEGREES[a.set_point.unit == b.set_point.unit]
    )


def _celsius(set_point: SetPoint) -> float:
    degrees = float(set_point.degrees)
    return (degrees - 32) / 1.8 if set_point.unit == "F" else degrees


def _classes(entry: ManifestEntry) -> str:
    hazards = entry.container.hazards
    classes = {
        item.imdg_class
        + f"({' '.join(sorted(item.subsidiary))})" * bool(item.subsidiary)
        + " LQ" * bool(item.limited_quantity)
        for item in hazards
        if item.imdg_class
    }
    return f"class {'/'.join(sorted(classes)) or 'unknown'}" if hazards else ""


def _un_numbers(entry: ManifestEntry) -> str:
    return "/".join(sorted({item.un_number for item in entry.container.hazards} - {""}))


def _overhang(entry: ManifestEntry) -> str:
    box = entry.container
    sides = [f"{side} {mm / 10:g} cm" for side, mm in box.overhang._asdict().items() if mm]
    return ", ".join(sides + ["unmeasured"] * (Unknown.OVERHANG in box.unknown))


def _same_overhang(a: Container, b: Container) -> bool:
    alike = all(abs(x - y) < _CENTIMETRE for x, y in zip(a.overhang, b.overhang, strict=True))
    return alike and Unknown.OVERHANG not in a.unknown ^ b.unknown


def _handling(entry: ManifestEntry) -> str:
    box = entry.container
    words = (("break bulk", box.break_bulk), ("do not overstow", box.do_not_overstow))
    return ", ".join(word for word, holds in words if holds)


def _bundle(entry: ManifestEntry) -> str:
    """Any unit may be the one that a file names first."""
    box = entry.container
    return "+".join(sorted((box.id, *box.bundled))) if box.bundled else ""


def _same_bundle(a: Container, b: Container) -> bool:
    """A list names only the first units of a long bundle, and so holds it as a remark."""
    return any(box.remark.startswith("bundle with") for box in (a, b)) and _same_remark(a, b)


def _same_remark(a: Container, b: Container) -> bool:
    """What one format holds as a remark, another may have a field for."""
    return all(
        set(filter(None, one.remark.split("; "))) <= set("; ".join(other.reasons()).split("; "))
        for one, other in ((a, b), (b, a))
    )


_STATUS = {True: "full", False: "empty", None: ""}
_LEVELS = {True: "on deck only", False: "below deck only", None: ""}
_SPECIAL = "special"  # the column that has any of it in words

FACTS = (
    Fact("weight", _weight, is_same=_same_weight),
    Fact("port", _port),
    Fact("size", _size, is_same=_same_size),
    Fact("type", lambda entry: entry.container.size_type, is_same=_same_type),
    Fact(
        "reefer",
        lambda entry: (_set_point(entry) or "on") * entry.container.reefer,
        "off",
        ("reefer", "set point", "not operating"),
        lambda a, b: a.reefer == b.reefer,
    ),
    Fact("set point", _set_point, is_same=_same_set_point),
    Fact("hazard", _classes, "none", ("hazard class", "UN number", "dangerous", _SPECIAL)),
    Fact("UN number", _un_numbers, is_same=lambda a, b: not (a.hazards and b.hazards)),
    Fact("status", lambda entry: _STATUS[entry.container.full]),
    Fact("overhang", _overhang, "none", ("over ", "out of gauge", _SPECIAL), _same_overhang),
    Fact("handling", _handling, "none", ("do not overstow", _SPECIAL)),
    Fact("stowage", lambda entry: _LEVELS[entry.container.on_deck], "anywhere"),
    Fact("bundle", _bundle, "none", (_SPECIAL,), _same_bundle),
    Fact("remark", lambda entry: entry.container.remark, "none", (), _same_remark),
    Fact("operator", lambda entry: entry.container.operator.upper()),
    Fact("load port", lambda entry: port_identity(entry.container.load_port)),
    # A weight that is corrected is no VGM any more, which needs no telling.
    Fact(
        "VGM",
        lambda entry: "yes" * entry.container.vgm,
        "no",
        (),
        lambda a, b: a.vgm and a.weight != b.weight,
    ),
)
