"""What the segments of one unit mean."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import takewhile

from engines.errors import InputError
from engines.problem.naming import some
from stowtui.amounts import KILOGRAM, METRE, POUND, TONNE, parse_amount
from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.message import Equipment
from stowtui.vessel.details import OUT_OF_GAUGE, Details, Overhang, dangerous_goods, set_point
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.sizes import parse_size
from stowtui.vessel.units import Unit, plain_number, plain_port

_WEIGHT_UNITS: dict[str, int | Decimal] = {
    "": KILOGRAM,
    "KGM": KILOGRAM,
    "KG": KILOGRAM,
    "TNE": TONNE,
    "LBR": POUND,
}
_LENGTH_UNITS: dict[str, int | Decimal] = {"MMT": 1, "MTR": METRE, "INH": Decimal("25.4")}
STATUS_CODES = {"E": "4", "F": "5"}
_GROSS_WEIGHTS = ("VGM", "WT", "AET", "G")
# For each DIM qualifier, the sides that its length, width and height stand out on.
_OVERHANGS: dict[str, tuple[tuple[str, ...], ...]] = {
    "5": (("fore",),) * 3,
    "6": (("aft",),) * 3,
    "7": (("starboard",),) * 3,
    "8": (("port",),) * 3,
    "9": (("fore", "aft"), ("port", "starboard"), ("top",)),
    "13": (("top",),) * 3,
}


def read_unit(equipment: Equipment, version: int, doubts: Doubts) -> Unit:
    tagged = _by_tag(equipment)
    eqd = tagged["EQD"][0] if "EQD" in tagged else None
    number, size_type = (eqd.value(2), eqd.value(3)) if eqd else ("", "")
    position = equipment.group[0].value(2)
    port = port_segment(equipment, version)
    weights = (_weight(segment, position, doubts) for segment in weight_segments(equipment, version))
    overhang, legible = _overhang(tagged.get("DIM", []))
    return Unit(
        number,
        position,
        size_type,
        parse_size(size_type),
        next(filter(None, weights), None),
        port.value(2) if port else "",
        "TMP" in tagged,
        (*_reasons(tagged, number), *[OUT_OF_GAUGE] * (not legible)),
        Details(overhang=overhang),
    )


def read_details(equipment: Equipment) -> Details:
    tagged = _by_tag(equipment)

    def first(tag: str, element: int, component: int = 0, qualifiers: tuple[str, ...] = ()) -> str:
        fitting = (s for s in tagged.get(tag, ()) if not qualifiers or s.value(1) in qualifiers)
        return next((segment.value(element, component) for segment in fitting), "")

    goods = tagged.get("DGS", [])
    return Details(
        set_point(first("TMP", 2), first("TMP", 2, 1)),
        plain_port(first("LOC", 2, qualifiers=("9",)) or first("LOC", 2, qualifiers=("6",))),
        first("NAD", 2, qualifiers=("CA", "CF")),
        {code: status for status, code in STATUS_CODES.items()}.get(first("EQD", 6), ""),
        "/".join(dgs.value(2) for dgs in goods).strip("/"),
        "/".join(dgs.value(3) for dgs in goods).strip("/"),
        overhang=_overhang(tagged.get("DIM", []))[0],
    )


def _by_tag(equipment: Equipment) -> dict[str, list[Segment]]:
    tagged: dict[str, list[Segment]] = {}
    for segment in equipment.segments:
        tagged.setdefault(segment.tag, []).append(segment)
    return tagged


def port_segment(equipment: Equipment, version: int) -> Segment | None:
    """Version 1.5 has the discharge port in LOC+12 and later ones in LOC+11, but senders mix them up."""
    places = {segment.value(1): segment for segment in reversed(equipment.segments) if segment.tag == "LOC"}
    usual, other = ("12", "11") if version == 1 else ("11", "12")
    return places.get(usual) or places.get(other)


def weight_segments(equipment: Equipment, version: int) -> list[Segment]:
    """The verified mass first. From version 3, a weight after DGS is that of the goods."""
    own = takewhile(lambda segment: version < 3 or segment.tag != "DGS", equipment.segments)
    kinds = [(_weight_kind(segment), segment) for segment in own if segment.tag == "MEA"]
    return [segment for wanted in _GROSS_WEIGHTS for kind, segment in kinds if kind == wanted]


def _weight_kind(mea: Segment) -> str:
    return (mea.value(2) or mea.value(1)).upper()


def _weight(mea: Segment, position: str, doubts: Doubts) -> int | None:
    unit, amount = _WEIGHT_UNITS.get(mea.value(3).upper()), mea.value(3, 1)
    if not amount:
        return None
    try:
        if unit is not None:
            return parse_amount(amount, unit, "the weight")
        doubts.add("Weights in an unknown unit", f"{mea.value(3)} at {position}")
    except InputError:
        doubts.add("Weights that are not numbers", f"{amount[:20]} at {position}")
    return None


def _overhang(dimensions: list[Segment]) -> tuple[Overhang, bool]:
    """With whether every off-standard dimension could be read."""
    sides: dict[str, int] = {}
    for dim in dimensions:
        unit = _LENGTH_UNITS.get(dim.value(2).upper(), 10)
        for component, names in enumerate(_OVERHANGS.get(dim.value(1), ()), 1):
            try:
                amount = parse_amount(dim.value(2, component) or "0", unit, "a dimension")
            except InputError:
                return Overhang(**sides), False
            sides.update({name: max(amount, sides.get(name, 0)) for name in names})
    return Overhang(**sides), True


def _reasons(tagged: dict[str, list[Segment]], number: str) -> Iterator[str]:
    if "DGS" in tagged:
        yield dangerous_goods([dgs.value(2) for dgs in tagged["DGS"]])
    kind = tagged["EQD"][0].value(1).upper() if "EQD" in tagged else "BB"
    if kind != "CN":
        yield "break bulk" if kind == "BB" else f"not a container ({kind})"
    # Some senders repeat the container's own number in EQA, and a generator set is no bundle either.
    attached = [plain_number(eqa.value(2)) for eqa in tagged.get("EQA", []) if eqa.value(1).upper() != "RG"]
    if others := [other for other in attached if other and other != plain_number(number)]:
        yield f"bundle with {some(others, 6)}"
