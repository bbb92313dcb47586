"""New segments, in the dialect of each version."""

from datetime import UTC, datetime

from stowtui.formats.amounts import KILOGRAM, in_units
from stowtui.formats.baplie.edifact import Elements, Syntax
from stowtui.formats.baplie.message import Message
from stowtui.vessel.origin import Entry
from stowtui.vessel.rotation import has_real_port
from stowtui.vessel.sizes import iso_code


def empty_message(title: str) -> bytes:
    """Version 2.2, without positions. Parties and ports of call are not known."""
    now = datetime.now(UTC)
    segments: list[Elements] = [
        [["UNB"], ["UNOA", "2"], ["STOWTUI"], ["UNKNOWN"], [f"{now:%y%m%d}", f"{now:%H%M}"], ["1"]],
        [["UNH"], ["1"], ["BAPLIE", "D", "95B", "UN", "SMDG22"]],
        [["BGM"], [""], ["1"], ["9"]],
        [["DTM"], ["137", f"{now:%y%m%d%H%M}", "201"]],
        [
            ["TDT"],
            ["20"],
            ["UNKNOWN"],
            *[[""]] * 5,
            ["UNKNOWN", "103", "ZZZ", _level_a(title, 35) or "UNKNOWN"],
        ],
        [["UNT"], ["5"], ["1"]],
        [["UNZ"], ["1"], ["1"]],
    ]
    return "".join(Syntax().join(segment) + "\n" for segment in segments).encode()


def kilograms(grams: int, message: Message) -> str:
    mark = "," if message.interchange.syntax.decimal == "," else "."
    return f"{in_units(grams, KILOGRAM):f}".replace(".", mark)


def new_weight(grams: int, message: Message) -> Elements:
    kind = [["AAE"], ["AET"]] if message.version == 3 else [["WT"], [""]]
    return [["MEA"], *kind, ["KGM", kilograms(grams, message)]]


def new_port(port: str, message: Message) -> Elements:
    qualifier = "12" if message.version == 1 else "11"
    return [["LOC"], [qualifier], [port.upper(), *(("139", "6") if message.version == 2 else ())]]


def new_group(entry: Entry, message: Message) -> list[Elements]:
    container, modern = entry.container, message.version == 3
    register = ["6346", "5"] if modern else []
    position: Elements = [["LOC"], ["147"], [entry.position, "9711" if modern else "", "5"]]
    equipment: Elements = [
        ["EQD"],
        ["CN"],
        [container.id.upper(), *register],
        [iso_code(container), *register],
    ]
    weight = [new_weight(container.weight, message)] if container.weight else []
    remark = [[["FTX"], ["AAA"], [""], [""], [_level_a(container.special, 70)]]] if container.special else []
    cooling = [[["TMP"], ["2"]]] if container.reefer else []
    ports = [new_port(entry.port, message)] if has_real_port(container, entry.port) else []
    if modern:
        return [position, equipment, *weight, *remark, *ports, *cooling, [["CNT"], ["8", "1"]]]
    return [position, *remark, *weight, *cooling, *ports, [["RFF"], ["BM", "1"]], equipment]


def _level_a(text: str, length: int) -> str:
    return text.upper().encode("ascii", "replace").decode()[:length]
