"""New segments, in the dialect of each version."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

from engines.problem import Container, Overhang, SetPoint, Unknown
from stowtui.amounts import CENTIMETRE, KILOGRAM, in_units
from stowtui.formats.baplie.edifact import Elements, Syntax
from stowtui.formats.baplie.equipment import STATUS_CODES
from stowtui.formats.baplie.message import Message
from stowtui.vessel.manifest import ManifestEntry


def empty_message(title: str) -> bytes:
    """Version 2.2, without positions. Parties and ports of call are not known."""
    now, name = datetime.now(UTC), Syntax().join([[_level_a(title, 35) or "UNKNOWN"]])
    return (
        f"UNB+UNOA:2+STOWTUI+UNKNOWN+{now:%y%m%d:%H%M}+1'\n"
        f"UNH+1+BAPLIE:D:95B:UN:SMDG22'\nBGM++1+9'\nDTM+137:{now:%y%m%d%H%M}:201'\n"
        f"TDT+20+UNKNOWN++++++UNKNOWN:103:ZZZ:{name}\nUNT+5+1'\nUNZ+1+1'\n"
    ).encode()


def kilograms(grams: int, message: Message) -> str:
    return _decimal(f"{in_units(grams, KILOGRAM):f}", message)


def new_weight(grams: int, message: Message) -> Elements:
    kind = [["AAE"], ["AET"]] if message.version == 3 else [["WT"], [""]]
    return [["MEA"], *kind, ["KGM", kilograms(grams, message)]]


def new_port(port: str, message: Message, *, loading: bool = False) -> Elements:
    load, discharge = ("6", "12") if message.version == 1 else ("9", "11")
    code_list = ("139", "6") if message.version == 2 else ()
    return [["LOC"], [load if loading else discharge], [port.upper(), *code_list]]


def new_temperature(set_point: SetPoint | None, message: Message) -> Elements:
    if set_point is None:
        return [["TMP"], ["2"]]
    scale = "FAH" if set_point.unit == "F" else "CEL"
    return [["TMP"], ["2"], [_decimal(f"{set_point.degrees:f}", message), scale]]


def new_group(entry: ManifestEntry, code: str, message: Message) -> list[Elements]:
    container, modern = entry.container, message.version == 3
    register = ["6346", "5"] if modern else []
    position: Elements = [["LOC"], ["147"], [entry.position, "9711" if modern else "", "5"]]
    status = [[""], [""], [STATUS_CODES[container.full]]] if container.full is not None else []
    equipment: list[Elements] = [
        [["EQD"], ["CN"], [container.id.upper(), *register], [code, *register], *status]
    ]
    if operator := _level_a(container.operator, 35):
        party = [["CF"], [operator, "LINES", "306"]] if modern else [["CA"], [operator, "172", "20"]]
        equipment.append([["NAD"], *party])
    weight = [new_weight(container.weight, message)] if container.weight else []
    text = _level_a(remark(container), 70)
    remarks = [[["FTX"], ["AAA"], [""], [""], [text]]] if text else []
    gauge = list(_dimensions(container.overhang, message))
    cooling = [new_temperature(container.set_point, message)] if container.reefer else []
    ports = [new_port(container.load_port, message, loading=True)] if container.load_port else []
    ports += [new_port(entry.port, message)] if container.has_real_port(entry.port) else []
    goods: list[Elements] = [
        [["DGS"], ["IMD"], *([[imdg], [un]] if un else [[imdg]] if imdg else [])]
        for imdg, un, *_ in container.hazards
    ]
    if modern:
        count = [["CNT"], ["8", "1"]]
        return [position, *equipment, *weight, *gauge, *remarks, *ports, *cooling, *goods, count]
    return [position, *remarks, *weight, *gauge, *cooling, *ports, [["RFF"], ["BM", "1"]], *equipment, *goods]


def remark(container: Container) -> str:
    """The reasons for special cargo that no segment of a new group expresses."""
    return replace(
        container,
        hazards=(),
        overhang=Overhang(),
        other_length=None if container.feet == 45 else container.other_length,
        unknown=frozenset() if any(container.overhang) else container.unknown & {Unknown.OVERHANG},
    ).special


def _dimensions(overhang: Overhang, message: Message) -> Iterator[Elements]:
    """Length, width and height each have their own place in DIM."""
    for qualifier, place, millimetres in (
        ("5", 0, overhang.fore),
        ("6", 0, overhang.aft),
        ("7", 1, overhang.starboard),
        ("8", 1, overhang.port),
        ("13" if message.version == 3 else "9", 2, overhang.top),
    ):
        if millimetres:
            centimetres = _decimal(f"{in_units(millimetres, CENTIMETRE):f}", message)
            yield [["DIM"], [qualifier], ["CMT", *[""] * place, centimetres]]


def _decimal(number: str, message: Message) -> str:
    return number.replace(".", ",") if message.interchange.syntax.decimal == "," else number


def _level_a(text: str, length: int) -> str:
    return text.upper().encode("ascii", "replace").decode()[:length]
