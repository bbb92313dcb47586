"""Splits a STAF file into its blocks of named columns."""

import csv
import re
from typing import NamedTuple

from engines.errors import InputError
from stowtui.amounts import parse_whole
from stowtui.formats.size_limits import MAX_LINES, check_count
from stowtui.formats.text import at, quoted

_BLOCK = re.compile(r'^[ \t"]*\*(SHIP|SECTION|STACK)[\s",;]*$', re.I | re.M)
_SEPARATOR = re.compile(r"[\t;,|]")
_NEEDED = {
    "SECTION": ("STAF BAY", "LEVEL"),
    "STACK": ("STAF BAY", "LEVEL", "ISO STACK", "TOP TIER", "BOTTOM TIER", "ACCEPTS 20", "ACCEPTS 40"),
    "SLOT": ("SLOT",),
    "LID": ("STAF BAY", "LEVEL", "PORT ISO STACK", "STBD ISO STACK"),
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
    def below(self) -> bool:
        if (level := self.get("LEVEL")) not in ("A", "B", "T"):
            raise InputError(f"{self.place}: LEVEL must be A or B, not {quoted(level)}")
        return level != "A"

    def accepts(self, feet: str, default: "StafLine") -> bool:
        word = self.get(column := f"ACCEPTS {feet}")
        if word in ("", "%"):
            return default is not self and default.accepts(feet, default)
        if word not in ("Y", "N"):
            raise InputError(f"{self.place}: {column} must be Y or N, not {quoted(word)}")
        return word == "Y"


def is_staf(text: str) -> bool:
    return bool(_BLOCK.search(text, 0, 4000))


def read_blocks(text: str) -> dict[str, list[StafLine]]:
    if not is_staf(text):
        raise InputError("this is not a STAF profile: it has no *SHIP, *SECTION or *STACK block")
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
                _check_header(name, header)
            elif start.startswith("*"):
                name, header = start.strip('* \t",;|'), []
                blocks.setdefault(name, [])
            elif name and name != "END" and start.strip(' \t",;|') and not start.startswith("#"):
                blocks[name].append(StafLine(f"line {number}", _values(_fields(line, separator), header)))
                check_count(len(blocks[name]), f"lines in *{name}")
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


def _check_header(block: str, header: list[str]) -> None:
    for column in _NEEDED.get(block, ()):
        if column not in header:
            raise InputError(f"*{block} has no column {column}")


def _values(fields: list[str], header: list[str]) -> dict[str, str]:
    if not header:
        raise InputError("a line of column names, starting with **, must come first")
    # With a field too few or too many, a limit could be read from its neighbour's column.
    columns = len([column for column in header if column])
    if len(fields) < columns or any(fields[len(header) :]):
        raise InputError(f"expected {columns} values, found {len(fields)}")
    return dict(zip(header, fields, strict=False))
