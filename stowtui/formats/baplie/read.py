"""Reads the cargo of a BAPLIE."""

from collections.abc import Mapping
from functools import lru_cache

from engines.problem import Container
from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.equipment import read_record
from stowtui.formats.baplie.message import Message, parse_message
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_port
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.records import BayPlan, bundle_records

FORMAT = "baplie"


def read_baplie(data: bytes) -> BayPlan:
    message, warnings = parse_message(data), FileWarnings()
    records = [read_record(equipment, message.version, warnings) for equipment in message.units()]
    for text in message.interchange.rejoined:
        warnings.add("Text with a segment terminator that is not released, read as text", quoted(text))
    for other in message.interchange.segments:
        if other.tag == "UNH" and other is not message.header[0]:
            warnings.add("Other messages in the file, left as they are", quoted(other.value(2)))
    stated = message.trailer[-1].value(1)
    if stated.lstrip("0") != str(message.segment_count):
        warnings.add(f"UNT counts {stated or 'no'} segments, but the message has {message.segment_count}")
    if any(segment.tag == "BGM" and "LOADONLY" in segment.body for segment in message.header):
        warnings.add("The message lists only the cargo loaded here, so other cargo may be on board")
    places = {segment.value(1): segment.value(2) for segment in message.header if segment.tag == "LOC"}
    calls = tuple(port for qualifier in ("5", "61") if (port := plain_port(places.get(qualifier, ""))))
    lost = [position for position, _ in lost_groups(message)]
    return BayPlan(FORMAT, records, warnings, _title(message), lost, calls, data)


@lru_cache(maxsize=1)  # a native file needs them when it opens, and again at every save
def message_containers(data: bytes) -> Mapping[str, Container]:
    """By name. Their ports are not numbered."""
    return {r.container.id: r.container for r in bundle_records(read_baplie(data).records, FileWarnings())}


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
