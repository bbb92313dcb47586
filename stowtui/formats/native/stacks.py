"""A stack to and from its table."""

import re
from functools import cache, lru_cache

from engines.errors import InputError
from engines.problem import (
    COLUMNS,
    MAX_HEIGHT,
    MAX_WEIGHT,
    Address,
    Berth,
    Cell,
    Centres,
    Excuse,
    Part,
    Stack,
)
from engines.problem.location import check_tiers
from stowtui.amounts import METRE, TONNE, in_units, parse_whole
from stowtui.formats.native.table import Table
from stowtui.formats.text import at, quoted

_WEIGHT_LIMITS = ("weight_limit_t", "fore_20_limit_t", "aft_20_limit_t", "limit_40_t")
_HEIGHT_LIMITS = ("height_limit_m", "fore_height_limit_m", "aft_height_limit_m")
_ADDRESS = ("bay", "row", "tiers", "compartment", "centres")
_KEYS = ("cells", "plugs", *_WEIGHT_LIMITS, *_HEIGHT_LIMITS, *_ADDRESS, "excuses")
_WORDS = {
    "hull": (),
    "any": tuple(Part),
    "20": COLUMNS,
    "fore": (Part.FORE,),
    "aft": (Part.AFT,),
    "40": (Part.FORTY,),
    "45": (Part.FORTY,),
}
_TIER = re.compile(r"([0-9]{1,4})([FA]?)")
_HALVES = ("F", "A", "")  # by `Part`
_FARTHEST, _MOST_EXCUSED = 10 * MAX_HEIGHT, 100 * MAX_WEIGHT


def read_stack(content: object, on_deck: bool) -> Stack:
    table = Table(content, _KEYS)
    cells = _cells(table)
    total, fore, aft, forty = (table.amount(key, limit=True) for key in _WEIGHT_LIMITS)
    height, fore_height, aft_height = (table.amount(key, limit=True) for key in _HEIGHT_LIMITS)
    address = _address(table, len(cells), on_deck) if table.among(_ADDRESS) else None
    excuses = []
    for place, entry in table.numbered("excuses", "excuse"):
        with at(place):
            excuses.append(_excuse(entry, len(cells)))
    heights = fore_height, aft_height
    return Stack(cells, total, height, (fore, aft), forty, address, on_deck, heights, tuple(excuses))


def stack_table(stack: Stack) -> dict[str, object]:
    table: dict[str, object] = {}
    if address := stack.address:
        bay = address.bays[Part.FORTY]
        table["bay"] = bay if address.bays == (bay - 1, bay + 1, bay) else list(address.bays)
        table |= {"row": address.row, "tiers": list(address.tiers), "compartment": address.compartment}
    words = [_word(cell) for cell in stack.cells]
    table["cells"] = len(words) if set(words) == {"any"} else words
    table["plugs"] = [
        f"{tier}{'F' * (not cell.aft_plug)}{'A' * (not cell.fore_plug)}"
        for tier, cell in enumerate(stack.cells, 1)
        if cell.has_plug(Part.FORTY)
    ]
    for keys, limits, unit in (
        (_WEIGHT_LIMITS, (stack.weight_limit, *stack.limits_20, stack.limit_40), TONNE),
        (_HEIGHT_LIMITS, (stack.height_limit, *stack.column_heights), METRE),
    ):
        table |= {
            key: in_units(limit, unit) for key, limit in zip(keys, limits, strict=True) if limit is not None
        }
    if address and (centres := address.centres):
        table["centres"] = {
            "lcg_mm": list(centres.lcg),
            "tcg_mm": centres.tcg,
            "vcg_mm": list(centres.vcg),
            "estimated": centres.estimated or None,
        }
    return table | {"excuses": list(map(_excuse_table, stack.excuses))}


def _cells(table: Table) -> tuple[Cell, ...]:
    listed = isinstance(table.value("cells"), list)
    count = len(table.items("cells")) if listed else table.whole("cells")
    check_tiers(count)
    if count < 1:
        raise InputError("'cells' must give at least one cell")
    plugs: set[tuple[int, str]] = set()
    for plug in table.texts("plugs"):
        tier, halves = _tier(plug, count, "a plug")
        plugs.update((tier, half) for half in halves or "FA")
    words = table.texts("cells") if listed else ["any"] * count
    return tuple(
        _cell(word, (tier, "F") in plugs, (tier, "A") in plugs) for tier, word in enumerate(words, 1)
    )


@lru_cache(maxsize=256)
def _cell(word: str, fore_plug: bool, aft_plug: bool) -> Cell:
    pieces = [piece.strip() for piece in word.lower().split("+")]
    if not _WORDS.keys() >= set(pieces):
        raise InputError(f"a cell is one of {', '.join(_WORDS)}, or some joined by +; not {quoted(word)}")
    parts = {part for piece in pieces for part in _WORDS[piece]}
    return Cell(
        Part.FORE in parts, Part.AFT in parts, Part.FORTY in parts, fore_plug, aft_plug, "45" in pieces
    )


@cache
def _word(cell: Cell) -> str:
    parts = tuple(part for part in Part if cell.takes(part))
    names = {taken: word for word, taken in _WORDS.items() if word != "45"}
    return (names.get(parts) or "+".join(names[part,] for part in parts)) + "+45" * (
        cell.forty_five and cell.forty
    )


def _address(table: Table, cells: int, on_deck: bool) -> Address:
    if isinstance(table.value("bay"), list):
        bays = [parse_whole(bay, "a bay") for bay in table.texts("bay")]
    else:
        bays = [table.whole("bay") + step for step in (-1, 1, 0)]
    if len(bays) != 3 or not all(0 <= bay <= 999 for bay in bays):
        raise InputError("'bay' is the number of the 40' bay, or a list of the fore, aft and 40' bay")
    first = 82 if on_deck else 2
    tiers = [parse_whole(tier, "a tier") for tier in table.texts("tiers")] or range(
        first, first + 2 * cells, 2
    )
    if len(tiers) != cells or list(tiers) != sorted(set(tiers)) or tiers[0] < 0:
        raise InputError(f"'tiers' must have a number for each of the {cells} cells, from the bottom up")
    if not 0 <= table.whole("row") <= 99:
        raise InputError("'row' must be from 0 to 99")
    with at("'centres'"):
        centres = _centres(table.value("centres"), cells) if "centres" in table else None
    compartment = table.whole("compartment") if "compartment" in table else None
    return Address((bays[0], bays[1], bays[2]), table.whole("row"), tuple(tiers), centres, compartment)


def _centres(content: object, cells: int) -> Centres:
    table = Table(content, ("lcg_mm", "tcg_mm", "vcg_mm", "estimated"))
    lcg, tcg, vcg = (
        table.integers("lcg_mm", len(Part)),
        table.whole("tcg_mm"),
        table.integers("vcg_mm", cells),
    )
    if max(map(abs, (*lcg, tcg, *vcg))) > _FARTHEST:
        raise InputError("a centre is impossibly far away")
    return Centres(lcg, tcg, vcg, table.flag("estimated"))


def _excuse(content: object, cells: int) -> Excuse:
    table = Table(content, ("fault", "containers", "tiers", "amounts"))
    names, berths = table.texts("containers"), []
    if len(tiers := table.texts("tiers")) != len(names) or len(names) > 2:
        raise InputError("it takes up to two 'containers', with one of 'tiers' for each")
    for name, text in zip(names, tiers, strict=True):
        tier, half = _tier(text, cells, "a container's place")
        berths.append(Berth(name, tier - 1, Part(_HALVES.index(half))))
    amounts = table.integers("amounts", 2) if "amounts" in table else ()
    if not all(0 <= amount <= _MOST_EXCUSED for amount in amounts):
        raise InputError("'amounts' are impossible")
    return Excuse(table.name("fault"), tuple(berths), *amounts)


def _excuse_table(excuse: Excuse) -> dict[str, object]:
    return {
        "fault": excuse.fault,
        "containers": [berth.container for berth in excuse.berths],
        "tiers": [f"{berth.tier + 1}{_HALVES[berth.part]}" for berth in excuse.berths],
        "amounts": [excuse.amount, excuse.limit] if excuse.amount or excuse.limit else None,
    }


def _tier(text: str, cells: int, what: str) -> tuple[int, str]:
    match = _TIER.fullmatch(text.upper())
    if not match or not 1 <= int(match[1]) <= cells:
        raise InputError(f"{what} is a tier from 1 to {cells}, with F or A for a half; not {quoted(text)}")
    return int(match[1]), match[2]
