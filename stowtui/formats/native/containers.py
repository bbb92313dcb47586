"""A container to and from its table."""

from collections.abc import Sequence
from typing import Any

from engines.errors import InputError
from engines.problem import Container, Hazard, Overhang, Unknown
from stowtui.amounts import METRE, TONNE, in_units
from stowtui.formats.cargo_text import FULL_OR_EMPTY, IS_FULL, parse_hazards, parse_set_point
from stowtui.formats.native.table import Table
from stowtui.formats.text import at, quoted
from stowtui.vessel.sizes import STANDARD, assumed_size

_TEXTS = {"load_port": "load_port", "operator": "operator", "category": "imo_category"}
_TEXTS |= {"remark": "remark", "equipment": "other_equipment"}
_FLAGS = ("vgm", "deck_only", "wrong_bay", "too_wide", "break_bulk", "do_not_overstow")
_SIDES = tuple(f"over_{side}_m" for side in Overhang._fields)
_RARE = ("temperature", "imdg", "un", "hazards", "bundled", "unknown", *_SIDES)
DETAIL_KEYS = ("status", "on_deck", *_TEXTS, *_FLAGS, *_RARE)
KEYS = (
    *("id", "type", "length", "slot_length", "height_m", "weight_t", "weight_kg", "port", "reefer"),
    *("special", *DETAIL_KEYS),
)
_LONGEST = 99  # feet


def read_container(table: Table, default_id: str, ports: Sequence[str]) -> Container:
    """Without what `special` says in words."""
    code = table.text("type", "")
    size = assumed_size(code)
    if "length" not in table and not size:
        raise InputError("give 'length' as 20 or 40, or a 'type' of such a length, like 22G1 or 40HC")
    feet = table.whole("length", size.feet if size else None)
    if not 0 < feet <= _LONGEST:
        raise InputError(f"'length' must be in feet, like 20, 40 or 45, not {feet}")
    if (length := table.whole("slot_length", _slot_length(feet))) not in (20, 40):
        raise InputError(f"'slot_length' must be 20 or 40, not {length}")
    if (weight := table.amount("weight_t", "weight_kg")) is None:
        raise InputError("'weight_t' or 'weight_kg' is missing")
    if (height := table.amount("height_m")) is None:
        height = size.height if size else STANDARD
    name = table.name("id", default_id)
    port = _call(table.text("port", ports[0] if len(ports) == 1 else None), ports)
    details = read_details(table)
    if Unknown.PORT in details.get("unknown", ()):
        details["stand_in_port"] = ports[port]
    other = None if feet == length else feet
    return Container(
        name, length, height, weight, port, table.flag("reefer"), code, other_length=other, **details
    )


def read_details(table: Table) -> dict[str, Any]:
    """Fields of `Container`, for the keys that are there."""
    fields: dict[str, Any] = {_TEXTS[key]: table.text(key) for key in table.among(_TEXTS)}
    fields |= {key: table.flag(key) for key in table.among((*_FLAGS, "on_deck"))}
    if status := table.text("status", ""):
        fields["full"] = IS_FULL.get(status.upper())
        if fields["full"] is None:
            fields["remark"] = "; ".join(filter(None, (fields.get("remark"), f"status {status}")))
    if not table.among(_RARE):
        return fields
    if temperature := table.text("temperature", ""):
        fields["set_point"] = parse_set_point(temperature)
        if not fields["set_point"]:
            raise InputError(f"'temperature' must be like -18C or 0F, not {quoted(temperature)}")
    classes, numbers = table.text("imdg", ""), table.text("un", "")
    hazards = list(parse_hazards([classes], [numbers]) if classes or numbers else ())
    for place, content in table.numbered("hazards", "hazard"):
        with at(place):
            hazards.append(_hazard(Table(content, ("class", "un", "subsidiary", "limited_quantity"))))
    if odd := set(table.texts("unknown")) - set(Unknown):
        raise InputError(f"'unknown' takes {', '.join(Unknown)}; not {quoted(min(odd))}")
    return fields | {
        "hazards": tuple(hazards),
        "overhang": Overhang(*(table.amount(side) or 0 for side in _SIDES)),
        "bundled": tuple(table.texts("bundled")),
        "unknown": frozenset(map(Unknown, table.texts("unknown"))),
    }


def container_table(container: Container, ports: Sequence[str]) -> dict[str, object]:
    """None stands for a key to leave out."""
    size, port = assumed_size(container.size_type), ports[container.port]
    usual_height = container.height == (size.height if size else STANDARD)
    unknown = container.unknown - {Unknown.PORT} if container.has_real_port(port) else container.unknown
    return {
        "id": container.id,
        "type": container.size_type,
        "length": None if size and size.feet == container.feet else container.feet,
        "slot_length": None if container.length == _slot_length(container.feet) else container.length,
        "height_m": None if usual_height else in_units(container.height, METRE),
        "weight_t": in_units(container.weight, TONNE),
        "port": port,
        "reefer": container.reefer or None,
        "temperature": str(container.set_point or ""),
        "status": FULL_OR_EMPTY[container.full],
        **{key: getattr(container, field) for key, field in _TEXTS.items()},
        **{key: getattr(container, key) or None for key in _FLAGS},
        "on_deck": container.on_deck,
        "hazards": [_hazard_table(item) for item in container.hazards],
        **{key: in_units(mm, METRE) for key, mm in zip(_SIDES, container.overhang, strict=True) if mm},
        "bundled": list(container.bundled),
        "unknown": sorted(unknown),
    }


def _slot_length(feet: int) -> int:
    return 40 if feet > 20 else 20


def _hazard(table: Table) -> Hazard:
    limited = table.flag("limited_quantity") if "limited_quantity" in table else None
    return Hazard(table.text("class", ""), table.text("un", ""), tuple(table.texts("subsidiary")), limited)


def _hazard_table(item: Hazard) -> dict[str, object]:
    return {
        "class": item.imdg_class,
        "un": item.un_number,
        "subsidiary": list(item.subsidiary),
        "limited_quantity": item.limited_quantity,
    }


def _call(port: str, ports: Sequence[str]) -> int:
    if port in ports:
        return ports.index(port)
    for call, name in enumerate(ports):
        if name.casefold() == port.casefold():
            return call
    raise InputError(
        f"port {quoted(port)} is not in 'ports' ({', '.join(map(quoted, ports)) or 'none given'})"
    )
