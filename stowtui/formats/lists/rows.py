"""What one row of a list means."""

import re
from collections.abc import Iterator

from engines.errors import InputError
from engines.problem import Overhang, SetPoint
from stowtui.amounts import CENTIMETRE, WEIGHT_UNIT, WeightColumn, parse_amount
from stowtui.formats.cargo_text import IS_FULL, parse_hazards, parse_set_point
from stowtui.formats.lists.header import Header, ListColumn, squeezed
from stowtui.formats.special_words import with_special
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_port
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.records import CargoRecord, make_record
from stowtui.vessel.sizes import HIGH_CUBE, STANDARD, TALLEST, Size, parse_size

_NOTHING = ("", "-", "--", "\u2013", "\u2014", "N/A", "NA", "NONE", "NULL", "NIL", "?", "#N/A")
_YES = ("Y", "YES", "TRUE", "1", "X", "J", "JA", "WAHR", "OUI", "VRAI", "SI", "ON", "LIVE", "R", "RF")
_NO = ("N", "NO", "FALSE", "0", "NEIN", "FALSCH", "NON", "FAUX", "OFF", "NOR", "DRY", "")
_UNCOOLED = (*_NO, "AMB", "AMBIENT")
_FEET_AND_INCHES = re.compile(r"([489])(?:['\u2019.,]| ?FT)? ?([036])?(?:\"|''|IN)?")


class RowReader:
    def __init__(self, header: Header, warnings: FileWarnings) -> None:
        self._columns, self._doubts = header.columns, warnings
        self._weights = {c: WeightColumn(c.title, c.weight_unit) for c in header.columns["weight"]}
        self._cells: list[str] = []

    def takes_units(self, cells: list[str]) -> bool:
        """Whether this is a row of units under the header, which then hold for the rows below."""
        self._cells = cells
        units = {column: squeezed(cell) for column, cell in self._filled("weight")}
        if not units or not all(re.fullmatch(WEIGHT_UNIT, unit) for unit in units.values()):
            return False
        self._weights |= {column: WeightColumn(column.title, unit) for column, unit in units.items()}
        return True

    def record(self, cells: list[str]) -> CargoRecord:
        self._cells = cells
        code, size = self._size()
        marks = [cell for _, cell in self._filled("dangerous") if cell.upper() not in _NO]
        sides = (self._value(side) or "0" for side in ("top", "port_side", "starboard", "fore", "aft"))
        record = make_record(
            self._value("number"),
            self._position(),
            size,
            self._weight(),
            self._value("port"),
            unmeasured_overhang=self._value("oog").upper() not in _NO,
            size_type=code,
            reefer=self._is_live(size),
            set_point=self._temperature(),
            overhang=Overhang(*(parse_amount(cm, CENTIMETRE, "an out-of-gauge measure") for cm in sides)),
            hazards=parse_hazards(marks, marks) if marks else (),
            load_port=plain_port(self._value("load_port")),
            operator=self._value("operator"),
            full=self._is_full(),
        )
        container = with_special(record.container, self._value("special"), "")
        return record._replace(container=container, locked=self._flag("locked"))

    def _temperature(self) -> SetPoint | None:
        for column, cell in self._filled("temperature"):
            fahrenheit = squeezed(column.title).endswith(("f", "fahrenheit"))
            degrees = parse_set_point(cell, self._value("scale") or "F" * fahrenheit)
            if not degrees and cell.upper() not in _UNCOOLED:
                self._doubts.add("Temperatures that are not numbers", quoted(cell))
            return degrees
        stated = self._value("reefer")
        return None if stated in _YES + _NO else parse_set_point(stated, self._value("scale"))

    def _is_full(self) -> bool | None:
        for column, cell in self._filled("empty"):
            word = cell.upper()
            if squeezed(column.title) in ("empty", "isempty") and word in _YES + _NO:
                return word in _NO
            return IS_FULL.get(word)
        return None

    def _filled(self, field: str) -> Iterator[tuple[ListColumn, str]]:
        for column in self._columns.get(field, ()):
            cell = self._cells[column.number] if column.number < len(self._cells) else ""
            if cell.upper() not in _NOTHING:
                yield column, cell

    def _value(self, field: str) -> str:
        return next((cell for _, cell in self._filled(field)), "")

    def _flag(self, field: str) -> bool:
        word = self._value(field).upper()
        if word not in _YES + _NO:
            raise InputError(f"'{field}' must be yes or no, not {quoted(self._value(field))}")
        return word in _YES

    def _position(self) -> str:
        parts = [self._value(field) for field in ("bay", "row", "tier")]
        if all(parts):
            return "-".join(parts)
        # Some lists give the whole position under "Bay".
        return self._value("position") or (parts[0] if parse_iso(parts[0]) else "")

    def _weight(self) -> int | None:
        weights = (self._weights[c].grams(cell, self._value("unit")) for c, cell in self._filled("weight"))
        return next(filter(None, weights), None)

    def _size(self) -> tuple[str, Size | None]:
        length = self._value("length").upper()
        types = [cell.upper() for _, cell in self._filled("type")]
        codes = [*types, *(length + kind for kind in types), length]
        code = next((code for code in codes if parse_size(code)), types[0] if types else length)
        size = parse_size(code)
        if code == length and size and types:
            self._doubts.add("Types that are not known, taken as plain containers of their length", types[0])
        if size and (height := self._value("height")):
            size = size._replace(height=_height(height))
        return code, size

    def _is_live(self, size: Size | None) -> bool:
        stated = self._value("reefer").upper()
        if stated:
            return stated not in _NO if parse_set_point(stated) else self._flag("reefer")
        if "reefer" in self._columns or "temperature" in self._columns:
            written = self._value("temperature").upper()
            return bool(parse_set_point(written)) or written not in _UNCOOLED
        if size and size.refrigerated and self._is_full() is not False:
            kind = "Reefer types taken as live, since no column such as 'Reefer' or 'Temperature' says"
            self._doubts.add(kind, self._value("number"))
            return True
        return False


def _height(text: str) -> int:
    """9'6", 96 or HC; or a number of metres, centimetres or millimetres, which do not overlap."""
    word = text.upper()
    if word in ("HC", "HQ", "STD"):
        return STANDARD if word == "STD" else HIGH_CUBE
    if match := _FEET_AND_INCHES.fullmatch(word):
        return round((int(match[1]) * 12 + int(match[2] or 0)) * 25.4)
    for unit in (1000, 10, 1):
        if 200 <= (height := parse_amount(word.rstrip("CM "), unit, "the height")) <= TALLEST:
            return height
    raise InputError(f"the height must be like 2.9 or 9'6\", not {quoted(text)}")
