"""What the segments of one unit mean."""

from collections import defaultdict
from decimal import Decimal
from itertools import takewhile

from engines.errors import InputError
from engines.problem import Hazard, Overhang
from stowtui.amounts import CENTIMETRE, KILOGRAM, METRE, POUND, TONNE, UnitSizes, parse_amount
from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.message import Equipment
from stowtui.formats.cargo_text import parse_set_point
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_number, plain_port
from stowtui.vessel.records import CargoRecord, make_record
from stowtui.vessel.sizes import parse_size

_WEIGHT_UNITS: UnitSizes = {"": KILOGRAM, "KGM": KILOGRAM, "KG": KILOGRAM, "TNE": TONNE, "LBR": POUND}
_LENGTH_UNITS: UnitSizes = {"MMT": 1, "MTR": METRE, "INH": Decimal("25.4")}
STATUS_CODES = {False: "4", True: "5"}
_IS_FULL = {code: full for full, code in STATUS_CODES.items()}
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


def read_record(equipment: Equipment, version: int, warnings: FileWarnings) -> CargoRecord:
    tagged: dict[str, list[Segment]] = defaultdict(list)
    for segment in equipment.segments:
        tagged[segment.tag].append(segment)
    kind, number, size_type, status = (
        [tagged["EQD"][0].value(element) for element in (1, 2, 3, 6)] if tagged["EQD"] else ("BB", "", "", "")
    )
    position, places = equipment.group[0].value(2), _by_qualifier(tagged["LOC"])
    weights = ((_weight(mea, position, warnings), mea) for mea in weight_segments(equipment, version))
    weight, mea = next((pair for pair in weights if pair[0]), (None, None))
    overhang, legible = _overhang(tagged["DIM"])
    # Some senders repeat the container's own number in EQA, and a generator set is no bundle either.
    attached = [plain_number(eqa.value(2)) for eqa in tagged["EQA"] if eqa.value(1).upper() != "RG"]
    tmp = tagged["TMP"]
    return make_record(
        number,
        position,
        parse_size(size_type),
        weight,
        _code(_discharge(places, version)),
        unmeasured_overhang=not legible,
        size_type=size_type,
        reefer=bool(tmp),
        set_point=parse_set_point(tmp[0].value(2), tmp[0].value(2, 1)) if tmp else None,
        overhang=overhang,
        hazards=tuple(Hazard(dgs.value(2), dgs.value(3)) for dgs in tagged["DGS"]),
        break_bulk=kind.upper() == "BB",
        other_equipment="" if kind.upper() in ("CN", "BB") else kind.upper() or "?",
        bundled=tuple(other for other in attached if other and other != plain_number(number)),
        load_port=plain_port(_code(places.get("9")) or _code(places.get("6"))),
        operator=next((nad.value(2) for nad in tagged["NAD"] if nad.value(1) in ("CA", "CF")), ""),
        full=_IS_FULL.get(status),
        vgm=mea is not None and _weight_kind(mea) == "VGM",
    )


def port_segment(equipment: Equipment, version: int) -> Segment | None:
    return _discharge(_by_qualifier([s for s in equipment.segments if s.tag == "LOC"]), version)


def _by_qualifier(segments: list[Segment]) -> dict[str, Segment]:
    return {segment.value(1): segment for segment in reversed(segments)}


def _discharge(places: dict[str, Segment], version: int) -> Segment | None:
    """Version 1.5 has the discharge port in LOC+12 and later ones in LOC+11, but senders mix them up."""
    usual, other = ("12", "11") if version == 1 else ("11", "12")
    return places.get(usual) or places.get(other)


def _code(loc: Segment | None) -> str:
    return loc.value(2) if loc else ""


def weight_segments(equipment: Equipment, version: int) -> list[Segment]:
    """The verified mass first. From version 3, a weight after DGS is that of the goods."""
    own = takewhile(lambda segment: version < 3 or segment.tag != "DGS", equipment.segments)
    kinds = [(_weight_kind(segment), segment) for segment in own if segment.tag == "MEA"]
    return [segment for wanted in _GROSS_WEIGHTS for kind, segment in kinds if kind == wanted]


def _weight_kind(mea: Segment) -> str:
    return (mea.value(2) or mea.value(1)).upper()


def _weight(mea: Segment, position: str, warnings: FileWarnings) -> int | None:
    unit, amount = _WEIGHT_UNITS.get(mea.value(3).upper()), mea.value(3, 1)
    if not amount:
        return None
    try:
        if unit is not None:
            return parse_amount(amount, unit, "the weight")
        warnings.add("Weights in an unknown unit", f"{mea.value(3)} at {position}")
    except InputError:
        warnings.add("Weights that are not numbers", f"{amount[:20]} at {position}")
    return None


def _overhang(dimensions: list[Segment]) -> tuple[Overhang, bool]:
    """With whether every off-standard dimension could be read."""
    sides: dict[str, int] = {}
    for dim in dimensions:
        unit = _LENGTH_UNITS.get(dim.value(2).upper(), CENTIMETRE)
        for component, names in enumerate(_OVERHANGS.get(dim.value(1), ()), 1):
            try:
                amount = parse_amount(dim.value(2, component) or "0", unit, "a dimension")
            except InputError:
                return Overhang(**sides), False
            sides.update({name: max(amount, sides.get(name, 0)) for name in names})
    return Overhang(**sides), True
