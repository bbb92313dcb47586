"""Cargo to load, from a COPRAR, the load part of a MOVINS, or a BAPLIE."""

from collections import Counter
from dataclasses import replace

from engines.errors import InputError
from engines.problem.words import counted
from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.equipment import UnitReader, unit_count
from stowtui.formats.baplie.message import (
    Equipment,
    Message,
    equipment_of,
    first_tagged,
    parse_cargo_messages,
)
from stowtui.formats.baplie.read import WITHDRAWALS, check_envelope, header_port, message_function, title_of
from stowtui.formats.size_limits import check_count
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.records import BayPlan, CargoRecord

_LOAD_ORDERS, _DISCHARGE_ORDERS = ("45", "121"), ("43", "118")
_LOAD = "LOA"
_OPERATIONS = {
    _LOAD: "load",
    "DIS": "discharge",
    "RES": "restow",
    "SHI": "shift",
    "COD": "change of destination",
    "VOI": "void cell",
    "BAL": "balance",
}


def read_cargo_message(data: bytes) -> BayPlan:
    """Whatever is not cargo to load is named: in a warning, or in the error if there is nothing else."""
    messages, warnings = parse_cargo_messages(data), FileWarnings()
    records: list[CargoRecord] = []
    others: Counter[str] = Counter()
    for message in messages:
        if kind := _other_purpose(message, warnings):
            others[kind] += 1
            continue
        units = _loaded_units(message, others) if message.kind == "MOVINS" else message.units()
        if message.kind == "COPRAR":
            units = _each_unit(units, len(records))
            _check_total(message, warnings)
        read = UnitReader(message.version, warnings).records(units)
        records += (
            [_with_header_ports(record, message) for record in read] if message.kind == "COPRAR" else read
        )
    named = ", ".join(counted(count, kind) for kind, count in others.items())
    if not records:
        raise InputError(
            f"the {messages[0].kind} has no cargo to load" + (f", only {named}" if named else "")
        )
    if named:
        warnings.add(f"Only the cargo to load is read, and not {named}")
    check_envelope(messages, warnings)
    return BayPlan(messages[0].kind.lower(), records, warnings, title_of(messages[0]))


def _other_purpose(message: Message, warnings: FileWarnings) -> str:
    bgm = message.in_header("BGM")
    if message.kind == "COPRAR" and (order := bgm.value(1) if bgm else "") not in _LOAD_ORDERS:
        if order in _DISCHARGE_ORDERS:
            return "discharge order"
        warnings.add(
            f"The COPRAR does not say that it is a load order (BGM {quoted(order)}); it is read as one"
        )
    withdrawal = WITHDRAWALS.get(message_function(message, warnings))
    return f"{withdrawal} message" if withdrawal else ""


def _loaded_units(message: Message, others: Counter[str]) -> list[Equipment]:
    """A HAN before a position says what is done there and at the following ones."""
    units: list[Equipment] = []
    following = _section(message.header, message)[1]
    for whole in message.groups:
        group, next_operation = _section(whole, message)
        own = next((s for s in group if s.tag == "HAN" and s.code(1) in _OPERATIONS), None)
        operation, following = own.code(1) if own else following, next_operation or following
        if operation == _LOAD:
            found = equipment_of([segment for segment in group if segment is not own])
            units += found
            others.update(["empty load position"] * (not found))
        else:
            others[f"{_OPERATIONS.get(operation) or quoted(operation or 'unmarked')} position"] += 1
    return units


def _section(segments: list[Segment], message: Message) -> tuple[list[Segment], str]:
    """Without the HAN at its end, and the operation that the last one begins."""
    end = len(segments)
    while segments[end - 1].tag == "HAN" and (
        message.version < 3 or segments[end - 1].code(1) in _OPERATIONS
    ):
        end -= 1
    return segments[:end], segments[-1].code(1) if end < len(segments) else ""


def _each_unit(units: list[Equipment], earlier: int) -> list[Equipment]:
    """An order without a container number may stand for several."""
    each: list[Equipment] = []
    for unit in units:
        count = unit_count(unit.segments)
        if count and first_tagged(unit.segments, "EQN") and not unit.segments[0].value(2):
            check_count(earlier + len(each) + count, "containers")
            segments = [segment for segment in unit.segments if segment.tag != "EQN"]
            each += [Equipment([*segments], segments) for _ in range(count)]
        else:
            each.append(unit)
    return each


def _check_total(message: Message, warnings: FileWarnings) -> None:
    for total in message.trailer:
        if total.tag == "CNT" and total.value(1) == "16":
            stated, found = total.value(1, 1), len(message.groups)
            if stated.lstrip("0") != str(found):
                warnings.add(f"CNT counts {quoted(stated)} containers, but the message has {found}")


def _with_header_ports(record: CargoRecord, message: Message) -> CargoRecord:
    """A COPRAR names the port of its operation once."""
    container = replace(record.container, load_port=record.container.load_port or header_port(message, "9"))
    return record._replace(container=container, port=record.port or header_port(message, "11"))
