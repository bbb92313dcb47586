"""Version 1 has a container's details apart from it: in `details`, or only in the attached BAPLIE."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from engines.errors import InputError
from engines.problem import Container, Overhang
from stowtui.amounts import METRE, in_units
from stowtui.formats.baplie.read import message_containers
from stowtui.formats.cargo_text import FULL_OR_EMPTY, IS_FULL, hazard_texts, parse_hazards, parse_set_point
from stowtui.formats.native.table import Table
from stowtui.formats.special_words import with_special
from stowtui.formats.text import at, quoted

_TEXTS = ("id", "temperature", "load_port", "operator", "status", "imdg", "un", "category")
_SIDES = tuple(f"over_{side}_m" for side in Overhang._fields)


class StoredDetails:
    def __init__(self, top: Table, baplie: bytes | None) -> None:
        with at("'baplie'"):
            self._sent = message_containers(baplie) if baplie else {}
        self._listed: dict[str, dict[str, Any]] = {}
        for place, content in top.numbered("details", "details entry"):
            with at(place):
                table = Table(content, _TEXTS + _SIDES)
                self._listed[table.text("id")] = _fields(table)

    def complete(self, container: Container, special: str, port: str) -> Container:
        """`special` is the key of that name. The message adds no reason that it leaves out."""
        fields = dict(self._listed.get(container.id, {}))
        if sent := self._sent.get(container.id):
            inherited = {key: getattr(sent, key) for key in ("set_point", "load_port", "operator", "full")}
            fields = {**inherited, "vgm": sent.vgm and sent.weight == container.weight, **fields}
        if unread := fields.pop("remark", ""):
            special += f"; {unread}"
        return with_special(replace(container, **fields) if fields else container, special, port, sent)


def _fields(table: Table) -> dict[str, Any]:
    temperature, status = table.text("temperature", ""), table.text("status", "")
    classes, numbers = table.text("imdg", ""), table.text("un", "")
    if temperature and not parse_set_point(temperature):
        raise InputError(f"'temperature' must be like -18C or 0F, not {quoted(temperature)}")
    return {
        "set_point": parse_set_point(temperature),
        "load_port": table.text("load_port", ""),
        "operator": table.text("operator", ""),
        "full": IS_FULL.get(status.upper()),
        "remark": f"status {status}" if status and status.upper() not in IS_FULL else "",
        "hazards": parse_hazards([classes], [numbers]) if classes or numbers else (),
        "imo_category": table.text("category", ""),
        "overhang": Overhang(*(table.amount(side) or 0 for side in _SIDES)),
    }


def details_tables(containers: Sequence[Container], baplie: bytes | None) -> Iterator[dict[str, object]]:
    """For the containers whose details the message does not give."""
    sent = message_containers(baplie) if baplie else {}
    for container in containers:
        table = _table(container)
        if table != (_table(sent[container.id]) if container.id in sent else {"id": container.id}):
            yield table


def _table(container: Container) -> dict[str, object]:
    texts = (
        container.id,
        str(container.set_point or ""),
        container.load_port,
        container.operator,
        FULL_OR_EMPTY[container.full],
        *hazard_texts(container.hazards),
        container.imo_category,
    )
    values = (*texts, *(mm and in_units(mm, METRE) for mm in container.overhang))
    return {key: value for key, value in zip(_TEXTS + _SIDES, values, strict=True) if value}
