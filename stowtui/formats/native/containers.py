"""A container to and from its table."""

from collections.abc import Sequence

from engines.errors import InputError
from engines.problem import Container
from stowtui.amounts import METRE, TONNE, in_units
from stowtui.formats.native.details import StoredDetails
from stowtui.formats.native.table import Table
from stowtui.formats.text import quoted
from stowtui.vessel.sizes import STANDARD, assumed_size

KEYS = ("id", "type", "length", "height_m", "weight_t", "weight_kg", "port", "reefer", "special")


def read_container(table: Table, default_id: str, ports: Sequence[str], details: StoredDetails) -> Container:
    code = table.text("type", "")
    size = assumed_size(code)
    if "length" not in table and not (size and size.feet in (20, 40)):
        raise InputError("give 'length' as 20 or 40, or a 'type' of such a length, like 22G1 or 40HC")
    if (length := table.whole("length", size.feet if size else None)) not in (20, 40):
        raise InputError(f"'length' must be 20 or 40, not {length}")
    if (weight := table.amount("weight_t", "weight_kg")) is None:
        raise InputError("'weight_t' or 'weight_kg' is missing")
    if (height := table.amount("height_m")) is None:
        height = size.height if size else STANDARD
    if not (name := table.text("id", default_id)):
        raise InputError("'id' is empty")
    port = _call(table.text("port", ports[0] if len(ports) == 1 else None), ports)
    container = Container(name, length, height, weight, port, table.flag("reefer"), code)
    return details.complete(container, table.text("special", ""), ports[port])


def container_table(container: Container, ports: Sequence[str]) -> dict[str, object]:
    size = assumed_size(container.size_type)
    table: dict[str, object] = {"id": container.id, "type": container.size_type}
    if not size or size.feet != container.length:
        table["length"] = container.length
    if container.height != (size.height if size else STANDARD):
        table["height_m"] = in_units(container.height, METRE)
    return table | {
        "weight_t": in_units(container.weight, TONNE),
        "port": ports[container.port],
        "reefer": container.reefer,
        "special": container.special,
    }


def _call(port: str, ports: Sequence[str]) -> int:
    for call, name in enumerate(ports):
        if name.casefold() == port.casefold():
            return call
    raise InputError(
        f"port {quoted(port)} is not in 'ports' ({', '.join(map(quoted, ports)) or 'none given'})"
    )
