"""Finds the header row of a list and what each of its columns holds."""

import re
from itertools import islice
from typing import NamedTuple

from engines.errors import InputError
from stowtui.amounts import WEIGHT_UNIT
from stowtui.formats.lists.sheets import Worksheet
from stowtui.formats.text import quoted

_BOX = "(container|cntr|ctnr|cont|ctr|unit|equipment|box)"
_NUMBER = "(no|nr|nbr|num|number|id)"
_UNIT_IN_TITLE = re.compile(rf"(?:weight|wt|wgt|mass|vgm|gross|gw|^)(?:in)?({WEIGHT_UNIT})$")
# Several patterns for one field go from the most to the least trusted.
_FIELDS = {
    "number": (f"{_BOX}{_NUMBER}", f"{_BOX}s?", "id", "number"),
    "type": (
        f"{_BOX}?iso(code|type|size|sizetype)?(code)?",
        f"{_BOX}?(sizetype|typesize|sztp|szty|sizeandtype)(code|iso)?|stif(code)?",
        f"{_BOX}?type(code)?",
    ),
    "length": (f"{_BOX}?(size|length|len|sz)(ft|feet)?",),
    "height": (f"{_BOX}?(height|hgt)(m|mm|cm|ft)?",),
    "weight": (
        f"(vgm|verifiedgross(mass|weight))(weight|wt)?(in)?({WEIGHT_UNIT})?",
        f"(gross(weight|wt|wgt|mass)?|gw|gwt|totalweight)(in)?({WEIGHT_UNIT})?",
        f"{_BOX}?(weight|wt|wgt|mass)(in)?({WEIGHT_UNIT})?|kgs?|tons|tonnes",
    ),
    "unit": ("(weight|wt|vgm)(unit|uom)|uom",),
    "port": (
        "pod(code)?|portofdischarge|disch(arge)?(port)?|dischargingport",
        "port",
        "dest(ination)?(port)?",
    ),
    "position": (
        "(stow(age)?|slot|cell|vessel)?(position|pos)|slot|cell|stow(age)?(cell|loc|location|slot)?"
        "|bayrowtier|b?bbrrtt",
        "location",
    ),
    "bay": ("bay",),
    "row": ("row",),
    "tier": ("tier",),
    "reefer": ("reef(er)?a?live|live(reefer)?|(is|operating|active)reefer", "reefer(yn)?|rf"),
    "temperature": ("(reef(er)?|set)?(temp|temperature|setpoint)(setting)?((deg)?[cf]|celsius|fahrenheit)?",),
    "scale": ("temp(erature)?(unit|uom)",),
    "load_port": ("pol(code)?|portofloading|load(ing)?port",),
    "operator": (f"{_BOX}?(operator|opr|oper)(code)?", "carrier(code)?", "(shipping)?line"),
    "empty": ("(is)?empty", "fe|fm|fullempty", "status"),
    "dangerous": (
        "(imo|imdg|dg|hazard|haz)(dg|class|code)?|dangerous(goods)?|hazardous|hazmat",
        f"un(dg)?{_NUMBER}?",
    ),
    "oog": ("oog|outofgauge",),
    "top": ("oog(height|top)(cm)?|overheight(cm)?",),
    "port_side": ("oogleft(cm)?|overwidthleft(cm)?",),
    "starboard": ("oogright(cm)?|overwidthright(cm)?",),
    "fore": ("oog(front|fore)(cm)?",),
    "aft": ("oog(back|aft|rear)(cm)?",),
    "special": ("special",),
    "locked": ("locked",),
}
_PATTERNS = [
    (field, rank, re.compile(pattern))
    for field, ranked in _FIELDS.items()
    for rank, pattern in enumerate(ranked)
]
_TITLE_ROWS = 50
# Of several columns for one of these, all are read, or the choice cannot change the plan.
_MAY_REPEAT = ("dangerous", "load_port", "operator", "scale")


class ListColumn(NamedTuple):
    number: int
    title: str

    @property
    def weight_unit(self) -> str:
        """Empty if the title names none."""
        match = None if squeezed(self.title) == "gwt" else _UNIT_IN_TITLE.search(squeezed(self.title))
        return match[1] if match else ""


class Header(NamedTuple):
    row: int
    columns: dict[str, list[ListColumn]]
    """For each field, the most trusted column first."""


def recognised(sheet: Worksheet) -> int:
    """How many fields the best header row names; 0 if that is too few for a container list."""
    counts = (len({field for field, _, _ in _matches(cells)}) for cells in _top_rows(sheet).values())
    return max((count for count in counts if count >= 3), default=0)


def find_header(sheet: Worksheet) -> Header:
    rows = _top_rows(sheet)
    number = max(rows, key=lambda row: len({field for field, _, _ in _matches(rows[row])}))
    columns: dict[str, list[ListColumn]] = {}
    ranked: dict[tuple[str, int], ListColumn] = {}
    for field, rank, column in sorted(_matches(rows[number])):
        rival = ranked.setdefault((field, rank), column)
        if rival != column and field not in _MAY_REPEAT and _differ(sheet, number, rival, column):
            raise InputError(
                f"row {number}: the columns {quoted(rival.title)} and {quoted(column.title)} "
                f"could both be the {field}; rename or delete one"
            )
        columns.setdefault(field, []).append(column)
    for fields, example in ((("weight",), "Weight"), (("port",), "POD"), (("type", "length"), "Type")):
        if not any(field in columns for field in fields):
            raise InputError(
                f"row {number}: the header has no column for the {fields[0]}, such as '{example}'"
            )
    return Header(number, columns)


def squeezed(title: str) -> str:
    return re.sub(r"[^a-z0-9]", "", title.lower().replace("#", "no"))


def _top_rows(sheet: Worksheet) -> dict[int, list[str]]:
    return dict(islice(sheet.rows.items(), _TITLE_ROWS))


def _matches(cells: list[str]) -> list[tuple[str, int, ListColumn]]:
    found = []
    for number, title in enumerate(cells):
        # A remark in brackets, as in "Reefer (Y/N)", is tried with and then without.
        for name in (squeezed(title), squeezed(title.partition("(")[0])):
            if match := next(((f, rank) for f, rank, pattern in _PATTERNS if pattern.fullmatch(name)), None):
                found.append((*match, ListColumn(number, title)))
                break
    return found


def _differ(sheet: Worksheet, header_row: int, first: ListColumn, second: ListColumn) -> bool:
    pairs = (
        {*cells[first.number : first.number + 1], *cells[second.number : second.number + 1]} - {""}
        for number, cells in sheet.rows.items()
        if number > header_row
    )
    return any(len(pair) > 1 for pair in pairs)
