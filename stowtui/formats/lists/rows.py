"""What the cells of one row say. Each answer is None, or empty, where the row says nothing."""

import re
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from engines.errors import InputError
from engines.problem import Hazard, Overhang, SetPoint
from stowtui.amounts import CENTIMETRE, METRE, MILLIMETRES, UnitSizes, WeightColumn, parse_amount, parse_whole
from stowtui.formats.cargo_text import IS_FULL, is_plausible, parse_hazards, parse_labels, parse_set_point
from stowtui.formats.lists import cell_words as words
from stowtui.formats.lists.header import Header, ListColumn
from stowtui.formats.lists.sheets import Worksheet, column_letters
from stowtui.formats.lists.titles import Topic, is_free_text, may_count, squeezed, topic_of
from stowtui.formats.text import quoted
from stowtui.vessel.identifiers import is_iso_number, plain_number
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.sizes import (
    HIGH_CUBE,
    STANDARD,
    TALLEST,
    ContainerSize,
    assumed_size,
    is_ambiguous,
    parse_size,
)

HAZARD_FIELDS = ("hazard class", "UN number", "dangerous", "subsidiary labels", "limited quantity")
_SIDES = {
    **{f"over {side}": (side,) for side in Overhang._fields},
    "over width": ("port", "starboard"),
    "over length": ("fore", "aft"),
}
FIELD_TOPICS = {
    **dict.fromkeys(("reefer", "set point", "temperature unit", "not operating"), Topic.REEFER),
    **dict.fromkeys(HAZARD_FIELDS, Topic.DANGEROUS),
    **dict.fromkeys((*_SIDES, "out of gauge", "height"), Topic.GAUGE),
    **dict.fromkeys(("do not overstow", "special", "locked"), Topic.STOWAGE),
}
_NOTHING_SPECIAL = words.UNCOOLED | words.HARMLESS | words.IN_GAUGE
# The ship's IMO number; a width of 8'.
_ORDINARY = re.compile(r"[0-9]{7}|8'?( ?FT)?|2[.,]?4(38|4)( ?[CM]?M)?|STD|STANDARD")
_FEET_AND_INCHES = re.compile(r"([489]|10)(?:['\u2019.,-]| ?FT)? ?([036])?(?:\"|\u201d|''|IN)?")
_LENGTH_UNITS: UnitSizes = {
    **MILLIMETRES,
    **dict.fromkeys(("in", "inch", "inches"), Decimal("25.4")),
    "ft": Decimal("304.8"),
}
_LENGTH_UNIT = re.compile(r"(?<![a-z])(cm|mm|m|ft|inches|inch|in)\W*$")


class ListCell(NamedTuple):
    column: ListColumn
    text: str
    word: str
    """In upper case."""


class Unread(NamedTuple):
    """A cell of a column that is read, with a value that cannot be."""

    column: ListColumn
    text: str
    words: str
    """Such as "cell F2 ('Reefer') is a date"."""


def _is_forty(code: str) -> bool:
    return (size := parse_size(code)) is not None and size.feet == 40


class ListRow:
    def __init__(
        self,
        sheet: Worksheet,
        header: Header,
        weights: Mapping[ListColumn, WeightColumn],
        number: int,
        in_feet: bool,
    ) -> None:
        """`in_feet` is false where the lengths are the first half of an ISO code, so that 45 is a 40'."""
        self._in_feet = in_feet
        self._sheet, self._header, self._weights, self.number = sheet, header, weights, number
        self._cells: dict[str, list[ListCell]] = {}
        self.unread: list[Unread] = []
        """Grows as the row is asked."""
        for column in header.read:
            text, fault = sheet.cell(number, column.number), sheet.faults.get((number, column.number))
            if not text and not fault:
                continue
            cell = ListCell(column, text, text.upper())
            if text.startswith("#") and words.ERROR.fullmatch(cell.word):
                fault = f"the error {text}"
            if fault or cell.word in words.OPEN:
                self._give_up(cell, fault or "")
            elif not words.is_blank(text):
                self._cells.setdefault(column.field, []).append(cell)
        self.name = plain_number(self.text("number"))
        if is_iso_number(bare := re.sub("[-/.]", "", self.name)):  # people set off the check digit
            self.name = bare

    @property
    def place(self) -> str:
        return f"row {self.number}"

    def is_struck_out(self) -> bool:
        """Whether any cell that is read is."""
        struck = self._sheet.struck
        return bool(struck) and any((self.number, column.number) in struck for column in self._header.read)

    def fields(self) -> set[str]:
        """Those that have a value."""
        return set(self._cells)

    def text(self, field: str) -> str:
        return self._cells[field][0].text if field in self._cells else ""

    def flag(self, field: str, yes: frozenset[str] = words.YES) -> bool | None:
        for cell in self._all(field):
            if cell.word not in yes and cell.word not in words.NO:
                raise InputError(f"'{field}' must be yes or no, not {quoted(cell.text)}")
            return cell.word in yes
        return None

    def position(self) -> str:
        parts = [self.text(field) for field in ("bay", "row", "tier")]
        if all(parts):
            return "-".join(parts)
        # Some lists give the whole position under "Bay".
        return self.text("position") or (parts[0] if parse_iso(parts[0]) else "")

    def quantity(self) -> int:
        count = parse_whole(re.sub(" ?[xX]$", "", self.text("quantity") or "1"), "the quantity")
        if count < 0:
            raise InputError(f"the quantity must not be negative, as {count} is")
        return count

    def weight(self, count: int = 1) -> tuple[int | None, bool]:
        """Of one of `count` containers, and whether it is a verified gross mass."""
        for cell in self._all("weight"):
            if grams := self._weights[cell.column].grams(cell.text, self.text("weight unit")):
                verified = any(mark.word in words.YES for mark in self._all("verified"))
                shares = count if "total" in cell.column.title.lower() else 1
                return -(-grams // shares), verified if "verified" in self._cells else cell.column.rank == 0
        return None, False

    def size(self) -> tuple[str, ContainerSize | None]:
        """The code, and the size if both length and height are known."""
        length = self.text("length").upper()
        types = [cell.word for cell in self._all("type")]
        height = self._height()
        mark = "'" * (self._in_feet and length == "45")
        codes = [
            *(f"45'{kind[2:]}" for kind in types if mark and is_ambiguous(kind)),
            *types,
            *(
                length + mark * (kind.isalpha() and _is_forty(length + kind)) + kind
                for kind in types
                if length
            ),
            *([length] if height or not types else []),
        ]
        code = next((code for code in codes if parse_size(code)), "")
        code = code or next(
            (code for code in codes if len(code) <= 4 and assumed_size(code)), [*types, length][0]
        )
        size = assumed_size(code) if height else parse_size(code)
        stated = parse_size(length) if code in types and "special" not in self._cells else None
        if size and stated and stated.feet != size.feet and (stated.feet, size.feet) != (40, 45):
            self._give_up(self._cells["length"][0], f"{quoted(length)}, but the type is {size.feet}' long")
            return code, None
        return code, size._replace(height=height) if size and height else size

    def reefer(self) -> tuple[bool | None, SetPoint | None]:
        """Whether it is live, and its set point."""
        flags, set_point, said = [False] if self.flag("not operating") else [], None, None
        for cell in self._all("reefer"):
            if cell.word in words.COOLED or cell.word in words.UNCOOLED:
                flags.append(cell.word in words.COOLED)
            elif set_point := self._set_point(cell):
                flags.append(True)
            else:
                raise InputError(f"'reefer' must be yes or no, not {quoted(cell.text)}")
        off = flags[:1] == [False]
        for cell in self._all("set point"):
            degrees = self._set_point(cell)
            if degrees and off and degrees.degrees:
                self._give_up(cell, f"{quoted(cell.text)}, but the reefer is said to be off")
                return True, degrees
            if not degrees and cell.word not in words.UNCOOLED:
                self._give_up(cell, "")
            set_point, said = set_point or degrees, said or bool(degrees) or cell.word not in words.UNCOOLED
        return flags[0] if flags else said, None if off else set_point

    def hazards(self) -> tuple[Hazard, ...] | None:
        """Empty where the row says that it is not dangerous."""
        stated = [cell for field in HAZARD_FIELDS[:3] for cell in self._all(field)]
        marks = [cell for cell in stated if cell.word not in words.HARMLESS]
        extra = [cell for cell in self._all("subsidiary labels") if cell.word not in words.HARMLESS]
        limited = self._limited()
        if not marks and not extra and not limited:
            return () if stated else None
        # Spreadsheets drop the leading zeros of explosives' numbers. A lone 1 is a yes, not a class.
        texts = [
            c.text.zfill(4) if c.column.field == "UN number" and c.text.isdigit() else c.text
            for c in marks
            if c.word not in words.YES or c.column.field == "hazard class"
        ]
        items = parse_hazards(texts, texts)
        for cell in marks:
            if cell.word not in words.YES and items == (Hazard(),) and not topic_of(cell.text):
                self._give_up(cell, "")
        labels = tuple(label for cell in extra for label in parse_labels(cell.text))
        for cell in extra:
            if not parse_labels(cell.text):
                self._give_up(cell, "")
        # One mark for several items does not say which of them is exempt.
        exempt = limited if len(items) == 1 and limited is not None else items[0].limited_quantity
        if labels and len(items) > 1:
            exempt = None
        return (
            items[0]._replace(subsidiary=items[0].subsidiary + labels, limited_quantity=exempt),
            *items[1:],
        )

    def overhang(self) -> tuple[Overhang, bool]:
        """With whether it is out of gauge by an amount that is not given."""
        sides: dict[str, int] = {}
        unmeasured = False
        for field in _SIDES.keys() & self._cells.keys():
            for cell in self._cells[field]:
                amount = 0 if cell.word in words.IN_GAUGE else _excess(cell)
                unmeasured |= amount is None
                sides |= {side: max(amount or 0, sides.get(side, 0)) for side in _SIDES[field]}
        flagged = any(cell.word not in words.IN_GAUGE for cell in self._all("out of gauge"))
        return Overhang(**sides), unmeasured or (flagged and not any(sides.values()))

    def full(self) -> bool | None:
        for cell in self._all("empty"):
            if cell.column.rank == 0 and (cell.word in words.YES or cell.word in words.NO):
                return cell.word in words.NO
            if cell.word not in IS_FULL:
                self._give_up(cell, "")
            return IS_FULL.get(cell.word)
        return next((IS_FULL[cell.word] for cell in self._all("status") if cell.word in IS_FULL), None)

    def cancelled(self) -> bool | None:
        for cell in self._all("status"):
            if cell.word in words.CANCELLED:
                return True
            if cell.word not in IS_FULL and cell.word not in words.STANDING:
                self._give_up(cell, "")
        return self.flag("cancelled", words.YES | words.CANCELLED) if "cancelled" in self._cells else None

    def special_columns(self, besides: Collection[str] = ()) -> list[ListColumn]:
        """Those in which the row says something of a topic, other than "no"."""
        fields = [field for field in self._cells if field in FIELD_TOPICS and field not in besides]
        cells = (cell for field in fields for cell in self._cells[field])
        return [cell.column for cell in cells if cell.word not in _NOTHING_SPECIAL]

    def suspicious(self) -> Iterator[tuple[ListColumn, Topic, str]]:
        """The cells of columns that are not read, where they seem to matter."""
        for column, topic in self._header.suspects:
            text = self._sheet.cell(self.number, column.number)
            word = text.upper()
            if words.is_blank(text) or word in _NOTHING_SPECIAL:
                continue
            if topic is Topic.QUANTITY or (topic is None and not self.name and may_count(column.title)):
                if word != "1" and not (word in ("2", "2.25") and "TEU" in column.title.upper()):
                    yield column, Topic.QUANTITY, text
                continue
            topic = topic or (topic_of(text) if is_free_text(column.title) else None)
            if topic and topic is not Topic.QUANTITY and not _ORDINARY.fullmatch(word):
                yield column, topic, text

    def _all(self, field: str) -> list[ListCell]:
        return self._cells.get(field, [])

    def _give_up(self, cell: ListCell, fault: str) -> None:
        address = f"{column_letters(cell.column.number)}{self.number}"
        said = f"cell {address} ({quoted(cell.column.title)}) is {fault or quoted(cell.text)}"
        self.unread.append(Unread(cell.column, cell.text, said))

    def _limited(self) -> bool | None:
        for cell in self._all("limited quantity"):
            if cell.word in words.YES | {"LQ", "L"} or cell.word in words.NO:
                return cell.word not in words.NO
            self._give_up(cell, "")
        return None

    def _set_point(self, cell: ListCell) -> SetPoint | None:
        fahrenheit = cell.column.field == "set point" and squeezed(cell.column.title).endswith(
            ("f", "fahrenheit")
        )
        set_point = parse_set_point(cell.text, self.text("temperature unit") or "F" * fahrenheit)
        return set_point if set_point and is_plausible(set_point) else None

    def _height(self) -> int | None:
        """9'6", 96 or HC; or a number of metres, centimetres or millimetres, which do not overlap."""
        if not (word := self.text("height").upper()) or word in words.NO:
            return None
        if word in ("HC", "HQ", "HIGH", "HIGH CUBE", "STD", "ST", "STANDARD"):
            return STANDARD if word.startswith("ST") else HIGH_CUBE
        if match := _FEET_AND_INCHES.fullmatch(word.replace("8.5", "8.6").replace("9.5", "9.6")):
            return round((int(match[1]) * 12 + int(match[2] or 0)) * 25.4)
        number, named = _unit_named(self._cells["height"][0]) or (word, 0)
        for unit in (named,) if named else (METRE, CENTIMETRE, 1):
            if 200 <= (height := parse_amount(number, unit, "the height")) <= TALLEST:
                return height
        raise InputError(f"the height must be like 2.9 or 9'6\", not {quoted(self.text('height'))}")


def _unit_named(cell: ListCell) -> tuple[str, int | Decimal] | None:
    """The number, and the unit of length that the cell or its title gives."""
    if match := _LENGTH_UNIT.search(cell.text.lower()):
        return cell.text[: match.start()], _LENGTH_UNITS[match[1]]
    match = _LENGTH_UNIT.search(re.sub("(?<=[a-z])(?=[A-Z])", " ", cell.column.title).lower())
    return (cell.text, _LENGTH_UNITS[match[1]]) if match else None


def _excess(cell: ListCell) -> int | None:
    """Centimetres, unless a unit is named. A bare 1 may be a yes, and a bare 0.4 may be metres."""
    number, unit = _unit_named(cell) or (cell.text, 0)
    if not unit and re.fullmatch("1|[0-4][.,][0-9]*[1-9]0*", number):
        return None
    try:
        return parse_amount(number, unit or CENTIMETRE, "an overhang")
    except InputError:
        return None
