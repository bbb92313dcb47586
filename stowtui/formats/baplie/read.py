"""Reads the cargo of a BAPLIE."""

from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.equipment import read_details, read_unit
from stowtui.formats.baplie.message import Message, parse_message
from stowtui.formats.text import quoted
from stowtui.vessel.assembly import BayPlan
from stowtui.vessel.details import Details
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.pieces import make_pieces
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.units import plain_port

FORMAT = "baplie"


def read_baplie(data: bytes) -> BayPlan:
    message, doubts = parse_message(data), Doubts()
    units = [read_unit(equipment, message.version, doubts) for equipment in message.units()]
    for text in message.interchange.rejoined:
        doubts.add("Text with a segment terminator that is not released, read as text", quoted(text))
    for other in message.interchange.segments:
        if other.tag == "UNH" and other is not message.header[0]:
            doubts.add("Other messages in the file, left as they are", quoted(other.value(2)))
    stated = message.trailer[-1].value(1)
    if stated.lstrip("0") != str(message.segment_count):
        doubts.add(f"UNT counts {stated or 'no'} segments, but the message has {message.segment_count}")
    if any(segment.tag == "BGM" and "LOADONLY" in segment.body for segment in message.header):
        doubts.add("The message lists only the cargo loaded here, so other cargo may be on board")
    places = {segment.value(1): segment.value(2) for segment in message.header if segment.tag == "LOC"}
    calls = tuple(port for qualifier in ("5", "61") if (port := plain_port(places.get(qualifier, ""))))
    lost = [position for position, _ in lost_groups(message)]
    return BayPlan(FORMAT, units, doubts, _title(message), lost, calls, data)


def message_details(data: bytes) -> dict[str, Details]:
    """By name. Only an export needs them, so opening a ship does not wait for them."""
    message = parse_message(data)
    equipment = message.units()
    pieces = make_pieces([read_unit(unit, message.version, Doubts()) for unit in equipment], Doubts())
    return {piece.container.id: read_details(equipment[piece.members[0]]) for piece in pieces}


def lost_groups(message: Message) -> list[tuple[Position, list[Segment]]]:
    """Positions that have no cargo and may not be used."""
    return [
        (position, group)
        for group in message.groups
        if not message.equipment(group)
        and any(segment.tag == "FTX" and segment.value(1).upper() == "AGW" for segment in group)
        and (position := parse_iso(group[0].value(2)))
    ]


def _title(message: Message) -> str:
    for tdt in (segment for segment in message.header if segment.tag == "TDT"):
        ship = 4 if message.version == 1 else 8
        name, voyage = tdt.value(ship, 3) or tdt.value(ship), tdt.value(2)
        return ", ".join(filter(None, (name, f"voyage {voyage}" if plain_port(voyage) else "")))
    return ""
