"""What the DIM segments of a unit say of its size and of cargo that stands out."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from engines.errors import InputError
from engines.problem import Overhang
from stowtui.amounts import CENTIMETRE, METRE, UnitSizes, parse_amount
from stowtui.formats.baplie.edifact import Segment
from stowtui.vessel.sizes import STANDARD, ContainerSize, assumed_size, parse_size

SLACK = 10  # millimetres: 2.9 m is a high cube
_FOOT = Decimal("304.8")
_INCH = Decimal("25.4")
_UNITS: UnitSizes = {
    **dict.fromkeys(("", "CMT", "CM"), CENTIMETRE),
    **dict.fromkeys(("MMT", "MM"), 1),
    **dict.fromkeys(("MTR", "M"), METRE),
    **dict.fromkeys(("INH", "IN"), _INCH),
    **dict.fromkeys(("FOT", "FT"), _FOOT),
}
_WIDEST = 2500  # that cell guides take
_WIDTH = 2438
# Outside these, a figure is more likely in another unit: the lowest folded flat, and anything on a ship.
_LOWEST, _LARGEST = 150, 100 * METRE

_ENDS, _SIDES = ("fore", "aft"), ("port", "starboard")
# The qualifiers are those of code list 6145. For each of these, where its length, width and height stand out.
OVERHANGS: dict[str, tuple[tuple[str, ...], ...]] = {
    "5": (("fore",),) * 3,
    "6": (("aft",),) * 3,
    "7": (("starboard",),) * 3,
    "8": (("port",),) * 3,
    "9": (_ENDS, _SIDES, ("top",)),
    "13": (("top",),) * 3,
    "15": (_SIDES,) * 3,
    "16": (_ENDS,) * 3,
}
FOLDED = "19"
_HEIGHTS = ("17", "18", FOLDED, "20")  # of a bundle; actual; folded; adjustable
_WIDTHS = ("22", "23")  # at the corner posts; of the body
_EXTERNAL = "10"
OWN_SIZE = (_EXTERNAL, *_HEIGHTS, *_WIDTHS)
_GROSS = ("1", "2", "3", "4", "24")
_INSIDE = ("11", "12", "14", "21")  # interior, damage, door and floor


class Dimensions(NamedTuple):
    size: ContainerSize | None
    height: int
    """As stated, where the size as a whole is not known; otherwise 0."""
    overhang: Overhang
    unread: tuple[str, ...]


def read_dimensions(segments: Sequence[Segment], code: str, break_bulk: bool, slot_feet: int) -> Dimensions:
    """`slot_feet` stands in for a length that is not known."""
    sides: list[tuple[str, int]] = []
    own, gross, unread = [0, 0, 0], [0, 0, 0], []
    for dim in segments:
        qualifier, amounts = dim.value(1), _amounts(dim)
        if qualifier in _INSIDE:
            continue
        if amounts is None:
            unread.append(dim.body)
        elif qualifier in OVERHANGS:
            sides += [(n, mm) for names, mm in zip(OVERHANGS[qualifier], amounts, strict=True) for n in names]
            if qualifier == "9" and any(amounts) and not amounts[2]:  # an over-height in the wrong place?
                unread.append(dim.body)
        elif qualifier not in (*OWN_SIZE, *_GROSS) or any(0 < mm < _LOWEST for mm in amounts):
            unread.append(dim.body)
        elif qualifier in _GROSS and not break_bulk:
            gross = list(map(max, gross, amounts))
        else:
            most = max(amounts)
            stated = (
                [0, 0, most] if qualifier in _HEIGHTS else [0, most, 0] if qualifier in _WIDTHS else amounts
            )
            own = list(map(max, own, stated))
    length, width, height = own
    size = parse_size(code)
    if break_bulk:
        gross = [length, width, 0]
    elif height and not size:
        size = ContainerSize(round(length / _FOOT), height) if length else assumed_size(code)
    if size:
        stated_height = height if height and abs(height - size.height) > SLACK else size.height
        size = size._replace(height=stated_height, too_wide=size.too_wide or width > _WIDEST)
    box = size or ContainerSize(slot_feet, height or STANDARD)
    sides += _excess(max(length, gross[0]), gross[1] if size else max(width, gross[1]), gross[2], box)
    overhang = Overhang(**dict(sorted(sides)))  # of each side, the greatest comes last
    return Dimensions(size, 0 if size else height, overhang, tuple(unread))


def _amounts(dim: Segment) -> list[int] | None:
    """Length, width and height."""
    if (unit := _UNITS.get(dim.code(2))) is None:
        return None
    try:
        amounts = [parse_amount(dim.value(2, place) or "0", unit, "a dimension") for place in (1, 2, 3)]
    except InputError:
        return None
    return (
        amounts if max(amounts) <= _LARGEST and not any(dim.components(2)[4:]) and not dim.text(3) else None
    )


def _excess(length: int, width: int, height: int, box: ContainerSize) -> list[tuple[str, int]]:
    """Where overall dimensions exceed the box. The cargo is taken to be centred on it."""
    beyond = length - int(box.feet * _FOOT)
    above = height - box.height
    return [
        *((end, beyond // 2) for end in _ENDS if beyond > SLACK),
        *((side, (width - _WIDTH) // 2) for side in _SIDES if width > _WIDEST),
        *([("top", above)] if above > SLACK else []),
    ]
