"""Splits a STAF file into its blocks of named columns."""

import csv
import re
from difflib import get_close_matches
from typing import NamedTuple

from engines.errors import InputError
from stowtui.amounts import parse_whole
from stowtui.formats.bay_levels import LENGTHS, OTHER_LENGTHS
from stowtui.formats.size_limits import MAX_COLUMNS, MAX_LINES, check_count
from stowtui.formats.text import at, quoted
from stowtui.vessel.file_warnings import FileWarnings

_BLOCK = re.compile(r'^[ \t"]*\*(SHIP|SECTION|STACK)[\s",;]*$', re.I | re.M)
_SEPARATOR = re.compile(r"[\t;,|]")
_NEEDED = {
    "SHIP": (),
    "SECTION": ("STAF BAY", "LEVEL"),
    "STACK": ("STAF BAY", "LEVEL", "ISO STACK", "TOP TIER", "BOTTOM TIER", "ACCEPTS 20", "ACCEPTS 40"),
    "TIER": (),
    "SLOT": ("SLOT",),
    "LID": ("STAF BAY", "LEVEL", "PORT ISO STACK", "STBD ISO STACK"),
}


def _by_length(*columns: str) -> list[str]:
    return [f"{column} {feet}" for column in columns for feet in (*LENGTHS, *OTHER_LENGTHS)]


# These are read, or else bear on no rule: names, the side of doors and plugs, and one carrier's labels (SL).
_OPTIONAL = {
    "SHIP": (
        *("CLASS", "UNITS", "POSITION FORMAT", "LCG IN USE", "LCG REF PT", "LCG + DIR"),
        *("VCG IN USE", "TCG IN USE", "TCG + DIR"),
    ),
    "SECTION": (
        *("20 NAME", "40 NAME", "SL HATCH", "SL FOREAFT", "MAX HEIGHT", "PAIRED BAY", "REEFER PLUGS"),
        *("DOORS", "ATHWARTSHIPS", "BULKHEAD", "BULKHEAD LCG", *_by_length("LCG", "STACK WT")),
    ),
    "STACK": (
        *("CUSTOM STACK", "BOTTOM VCG", "TCG", "MAX HT", "20 ISO STK", "40 ISO STK", "REEFER TYPE"),
        *_by_length("ACCEPTS", "LCG", "STACK WT"),
    ),
    "TIER": ("STAF BAY", "LEVEL", "ISO TIER", "CUSTOM TIER", "TIER VCG"),
    "SLOT": ("REEFER TYPE", *_by_length("ACCEPTS")),
    "LID": ("LID ID", "JOIN LID FWD", "JOIN LID AFT", "OVERLAP PORT", "OVERLAP STBD"),
}


class StafLine(NamedTuple):
    place: str
    values: dict[str, str]

    def get(self, column: str) -> str:
        """Empty where the file has `-` or no such column."""
        value = self.values.get(column, "")
        return "" if value == "-" else value

    def number(self, column: str) -> int:
        with at(self.place):
            if not 0 <= (number := parse_whole(self.get(column), column)) <= 99_999:
                raise InputError(f"{column} cannot be {number}")
        return number

    @property
    def level(self) -> tuple[int, str]:
        """The bay, and A for above deck, B for below or T for a tween deck."""
        if (level := self.get("LEVEL")) not in ("A", "B", "T"):
            raise InputError(f"{self.place}: LEVEL must be A or B, not {quoted(level)}")
        return self.number("STAF BAY"), level

    def accepts(self, feet: int, default: "StafLine") -> bool:
        word = self.get(column := f"ACCEPTS {feet}")
        if word in ("", "%"):
            return default is not self and default.accepts(feet, default)
        if word not in ("Y", "N"):
            raise InputError(f"{self.place}: {column} must be Y or N, not {quoted(word)}")
        return word == "Y"


def is_staf(text: str) -> bool:
    return bool(_BLOCK.search(text, 0, 4000))


def read_blocks(text: str, warnings: FileWarnings) -> dict[str, list[StafLine]]:
    check_count(text.count("\n"), "lines", MAX_LINES)
    blocks: dict[str, list[StafLine]] = {}
    name, separator = "", "\t"
    header: list[str] = []
    for number, line in enumerate(text.upper().split("\n"), 1):
        start = line.lstrip(' \t"')
        with at(f"line {number}"):
            if start.startswith("**"):
                separator = found[0] if (found := _SEPARATOR.search(start)) else "\t"
                header = [column.lstrip("* ") for column in _fields(line, separator)]
                _check_header(name, header, warnings)
            elif start.startswith("*"):
                name, header = start.strip('* \t",;|'), []
                blocks.setdefault(name, [])
            elif not name or not start.strip(' \t",;|') or start.startswith("#"):
                continue
            elif name == "END":
                warnings.add("the profile's lines after *END are not read", f"line {number}")
            elif name in _NEEDED:
                blocks[name].append(StafLine(f"line {number}", _values(_fields(line, separator), header)))
                check_count(len(blocks[name]), f"lines in *{name}")
    for name in blocks:
        if name not in (*_NEEDED, "END"):
            warnings.add(f"the profile's block {quoted('*' + name)} is not known, and is not read")
    for needed in ("END", "STACK"):
        if needed not in blocks:
            raise InputError(f"*{needed} is missing; is the file cut short?")
    return blocks


def _fields(line: str, separator: str) -> list[str]:
    try:
        fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(str(error)) from error
    return [" ".join(field.split()) for field in fields]


def _check_header(block: str, header: list[str], warnings: FileWarnings) -> None:
    if block not in _NEEDED:
        return
    for column in _NEEDED[block]:
        if column not in header:
            raise InputError(f"*{block} has no column {column}")
    known = (*_NEEDED[block], *_OPTIONAL[block])
    check_count(len(header), "columns", MAX_COLUMNS)
    for column in filter(None, header):
        if column not in known:
            meant = get_close_matches(column, [other for other in known if other not in header], 1, 0.7)
            hint = f": is it {meant[0]}?" if meant else ""
            warnings.add(
                f"the profile's column {quoted(column)} in *{block} is not known, and is not read{hint}"
            )
        elif header.count(column) > 1:
            raise InputError(f"*{block} has the column {column} twice")


def _values(fields: list[str], header: list[str]) -> dict[str, str]:
    if not header:
        raise InputError("a line of column names, starting with **, must come first")
    # With a field too few or too many, a limit could be read from its neighbour's column.
    columns = len([column for column in header if column])
    if len(fields) < columns or any(fields[len(header) :]):
        raise InputError(f"expected {columns} values, found {len(fields)}")
    if any(value not in ("", "-") for column, value in zip(header, fields, strict=False) if not column):
        raise InputError("a value stands in a column that has no name")
    return dict(zip(header, fields, strict=False))
