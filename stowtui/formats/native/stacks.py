"""A stack to and from its table."""

import re

from engines.errors import InputError
from engines.problem import COLUMNS, Address, Cell, Part, Stack
from stowtui.amounts import METRE, TONNE, in_units, parse_whole
from stowtui.formats.native.table import Table
from stowtui.formats.size_limits import MAX_TIERS, check_count
from stowtui.formats.text import quoted

_LIMITS_20 = ("fore_20_limit_t", "aft_20_limit_t")
_WEIGHT_LIMITS = ("weight_limit_t", *_LIMITS_20, "limit_40_t")
_ADDRESS = ("bay", "row", "tiers")
_KEYS = ("cells", "plugs", "weight_limit_t", "height_limit_m", *_LIMITS_20, "limit_40_t", *_ADDRESS)
_WORDS = {
    "hull": (),
    "any": tuple(Part),
    "20": COLUMNS,
    "fore": (Part.FORE,),
    "aft": (Part.AFT,),
    "40": (Part.FORTY,),
}
_PLUG = re.compile(r"([0-9]{1,4})([FA]?)")


def read_stack(content: object) -> Stack:
    table = Table(content, _KEYS)
    cells = _cells(table)
    total, fore, aft, forty = (table.amount(key, limit=True) for key in _WEIGHT_LIMITS)
    address = _address(table, len(cells)) if any(key in table for key in _ADDRESS) else None
    return Stack(cells, total, table.amount("height_limit_m", limit=True), (fore, aft), forty, address)


def stack_table(stack: Stack) -> dict[str, object]:
    table: dict[str, object] = {}
    if address := stack.address:
        bay = address.bays[Part.FORTY]
        table["bay"] = bay if address.bays == (bay - 1, bay + 1, bay) else list(address.bays)
        table |= {"row": address.row, "tiers": list(address.tiers)}
    words = [_word(cell) for cell in stack.cells]
    table["cells"] = len(words) if set(words) == {"any"} else words
    table["plugs"] = [
        f"{tier}{'F' * (not cell.aft_plug)}{'A' * (not cell.fore_plug)}"
        for tier, cell in enumerate(stack.cells, 1)
        if cell.has_plug(Part.FORTY)
    ]
    limits = (stack.weight_limit, *stack.limits_20, stack.limit_40)
    for key, limit in zip(_WEIGHT_LIMITS, limits, strict=True):
        if limit is not None:
            table[key] = in_units(limit, TONNE)
    if stack.height_limit is not None:
        table["height_limit_m"] = in_units(stack.height_limit, METRE)
    return table


def _cells(table: Table) -> tuple[Cell, ...]:
    listed = isinstance(table.value("cells"), list)
    count = len(table.items("cells")) if listed else table.whole("cells")
    check_count(count, "tiers", MAX_TIERS)
    if count < 1:
        raise InputError("'cells' must give at least one cell")
    plugs: set[tuple[int, str]] = set()
    for plug in table.texts("plugs"):
        match = _PLUG.fullmatch(plug.upper())
        if not match or not 1 <= int(match[1]) <= count:
            raise InputError(
                f"a plug is a tier from 1 to {count}, with F or A for a half; not {quoted(plug)}"
            )
        plugs.update((int(match[1]), half) for half in match[2] or "FA")
    words = table.texts("cells") if listed else ["any"] * count
    return tuple(
        Cell(*_slots(word), (tier, "F") in plugs, (tier, "A") in plugs) for tier, word in enumerate(words, 1)
    )


def _slots(word: str) -> tuple[bool, bool, bool]:
    parts: set[Part] = set()
    for piece in word.lower().split("+"):
        if piece.strip() not in _WORDS:
            raise InputError(f"a cell is one of {', '.join(_WORDS)}, or some joined by +; not {quoted(word)}")
        parts.update(_WORDS[piece.strip()])
    return Part.FORE in parts, Part.AFT in parts, Part.FORTY in parts


def _word(cell: Cell) -> str:
    parts = tuple(part for part in Part if cell.takes(part))
    names = {taken: word for word, taken in _WORDS.items()}
    return names.get(parts) or "+".join(names[part,] for part in parts)


def _address(table: Table, cells: int) -> Address:
    if isinstance(table.value("bay"), list):
        bays = [parse_whole(bay, "a bay") for bay in table.texts("bay")]
    else:
        bays = [table.whole("bay") + step for step in (-1, 1, 0)]
    if len(bays) != 3 or not all(0 <= bay <= 999 for bay in bays):
        raise InputError("'bay' is the number of the 40' bay, or a list of the fore, aft and 40' bay")
    tiers = [parse_whole(tier, "a tier") for tier in table.texts("tiers")] or range(2, 2 * cells + 1, 2)
    if len(tiers) != cells or list(tiers) != sorted(set(tiers)) or tiers[0] < 0:
        raise InputError(f"'tiers' must have a number for each of the {cells} cells, from the bottom up")
    if not 0 <= table.whole("row") <= 99:
        raise InputError("'row' must be from 0 to 99")
    return Address((bays[0], bays[1], bays[2]), table.whole("row"), tuple(tiers))
