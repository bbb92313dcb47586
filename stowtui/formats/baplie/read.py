"""Reads the cargo of a BAPLIE."""

from collections.abc import Mapping
from functools import lru_cache

from engines.problem import Container
from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.equipment import UnitReader
from stowtui.formats.baplie.message import Message, parse_message
from stowtui.formats.baplie.port_codes import port_of
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_port
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.records import BayPlan, CargoRecord, bundle_records

FORMAT = "baplie"
WITHDRAWALS = {"1": "cancel", "3": "delete"}
_PARTIAL = {"2": "add", "4": "change", **WITHDRAWALS}
_WHOLE = ("", "5", "6", "7", "9", "22", "31")  # replace, confirmation, duplicate, original, final, copy
_SPACE_TAKEN = ("DIM", "TMP", "RNG", "DGS", "EQA")


def read_baplie(data: bytes) -> BayPlan:
    message, warnings = parse_message(data), FileWarnings()
    title = title_of(message)
    if part := _partial(message, warnings):
        title = f"{title} ({part})".lstrip()
    records = UnitReader(message.version, warnings).records(message.units())
    check_envelope([message], warnings)
    lost = lost_groups(message)
    for position, group in lost:
        if not _is_marked_lost(group):
            warnings.add("Positions with details of cargo but no equipment, kept free", str(position))
    here, following = header_port(message, "5"), header_port(message, "61")
    return BayPlan(
        FORMAT,
        records,
        warnings,
        title,
        [*(position for position, _ in lost), *_under_break_bulk(message, records)],
        baplie=data,
        this_port=here,
        next_port=following,
        withdrawn=message_function(message, warnings) in WITHDRAWALS,
    )


@lru_cache(maxsize=1)  # a native file needs them when it opens, and again at every save
def message_containers(data: bytes) -> Mapping[str, Container]:
    """By name. Their ports are not numbered."""
    return {r.container.id: r.container for r in bundle_records(read_baplie(data).records, FileWarnings())}


def message_function(message: Message, warnings: FileWarnings) -> str:
    code = bgm.value(3) if (bgm := message.in_header("BGM")) else ""
    if code not in _WHOLE and code not in _PARTIAL:
        warnings.add(
            f"The message function (BGM) {quoted(code)} is not understood: it may not list all cargo"
        )
    return code


def _partial(message: Message, warnings: FileWarnings) -> str:
    """A few words for the title, if the message is not the whole ship."""
    code, bgm = message_function(message, warnings), message.in_header("BGM")
    if function := _PARTIAL.get(code):
        warnings.add(
            f"This is not a whole ship but a partial message: it lists cargo to {function} "
            f"in an earlier plan (BGM function {code})"
        )
        return f"{function} message"
    if bgm and "LOADONLY" in bgm.text(1):
        warnings.add("The message lists only the cargo loaded here, so other cargo may be on board")
    elif bgm and (bgm.value(1) == "659" or "SINGLEOP" in bgm.text(1)):
        warnings.add("This is a partial bay plan, so other cargo may be on board")
    return ""


def check_envelope(messages: list[Message], warnings: FileWarnings) -> None:
    """`messages` are those of one file that are read."""
    interchange, heads = messages[0].interchange, {message.header[0] for message in messages}
    for text in interchange.rejoined:
        warnings.add("Text with a segment terminator that is not released, read as text", quoted(text))
    for other in interchange.segments:
        if other.tag == "UNH" and other not in heads:
            warnings.add("Other messages in the file, left as they are", quoted(other.value(2)))
    for message in messages:
        stated = message.trailer[-1].value(1)
        if stated.lstrip("0") != str(message.segment_count):
            warnings.add(f"UNT counts {stated or 'no'} segments, but the message has {message.segment_count}")


def lost_groups(message: Message) -> list[tuple[Position, list[Segment]]]:
    """Positions that have no equipment and may not be used."""
    return [
        (position, group)
        for group, units in zip(message.groups, message.equipment, strict=True)
        if not units
        and (_is_marked_lost(group) or any(segment.tag in _SPACE_TAKEN for segment in group))
        and (position := parse_iso(group[0].value(2)))
    ]


def _under_break_bulk(message: Message, records: list[CargoRecord]) -> list[Position]:
    """Version 3 lists a piece once, with a reference to each further position that it takes."""
    pieces = (unit for unit, r in zip(message.units(), records, strict=True) if r.container.break_bulk)
    references = (s for unit in pieces for s in unit.segments if s.tag == "RFF" and s.code(1) == "AWN")
    taken = {record.position for record in records}
    return [at for rff in references if (at := parse_iso(rff.value(1, 1))) and at not in taken]


def _is_marked_lost(group: list[Segment]) -> bool:
    return any(s.tag == "FTX" and (s.code(1) == "AGW" or "LOST" in s.text(2).split()) for s in group)


def header_port(message: Message, qualifier: str) -> str:
    port = port_of(message.in_header("LOC", qualifier))
    return "" if port == "UNSET" else port


def ship_element(version: int) -> int:
    """Of TDT."""
    return 4 if version == 1 else 8


def title_of(message: Message) -> str:
    if not (tdt := message.in_header("TDT")):
        return ""
    ship = ship_element(message.version)
    names = (name for name in (tdt.value(ship, 3), tdt.value(ship)) if name not in ("", "UNKNOWN"))
    voyage = tdt.value(2)
    return ", ".join(filter(None, (next(names, ""), f"voyage {voyage}" if plain_port(voyage) else "")))
