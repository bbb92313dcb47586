"""A document as a list that can be read again."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from engines.problem import Container
from stowtui.amounts import KILOGRAM, METRE, in_units
from stowtui.document import Document
from stowtui.formats.baplie.read import message_details
from stowtui.formats.losses import hold_edits
from stowtui.formats.tables import Rows
from stowtui.vessel.corrections import has_real_port, stand_in, without_mark
from stowtui.vessel.details import OUT_OF_GAUGE, Details, Overhang, declared_goods
from stowtui.vessel.origin import Entry, manifest, origin_of
from stowtui.vessel.units import LIGHTEST

HEADER = (
    "Container",
    "Position",
    "Type",
    "Length",
    "Height (m)",
    "Weight (kg)",
    "POD",
    "Reefer",
    "Locked",
    "Special",
    "Hold",
    "POL",
    "Operator",
    "Full/Empty",
    "Temperature",
    "Temperature unit",
    "IMO class",
    "UN No",
    *(f"OOG {side} (cm)" for side in ("height", "left", "right", "front", "back")),
)


def write_list(
    document: Document, encode: Callable[[Sequence[str], Rows], bytes]
) -> tuple[bytes, tuple[str, ...]]:
    origin = origin_of(document)
    details = {**(message_details(origin.baplie) if origin.baplie else {}), **origin.details}
    rows = [
        _row(entry) + _detail_cells(entry.container, details.get(entry.container.id, Details()))
        for entry in manifest(document)
    ]
    warnings = hold_edits(document, "A list", holds_locks=True)
    if document.format == "list" or origin.baplie:
        warnings += (f"The list has stowtui's columns only, not every detail of {document.path.name}",)
    return encode(HEADER, rows), warnings


def _row(entry: Entry) -> list[object]:
    container = entry.container
    kilograms = in_units(container.weight, KILOGRAM)
    locked = entry.location is not None and container.id in entry.location.problem.locked
    return [
        container.id,
        entry.position,
        container.size_type,
        container.length,
        in_units(container.height, METRE),
        # With its unit, an implausible weight is not taken for tonnes when the list is read again.
        f"{kilograms:f} kg" if 0 < container.weight < LIGHTEST else kilograms or None,
        entry.port if has_real_port(container, entry.port) else "",
        "Y" if container.reefer else "N",
        "Y" if locked else "N",
        without_mark(container.special, stand_in("")),
        entry.location.name if entry.location else "",
    ]


def _detail_cells(container: Container, details: Details) -> list[object]:
    temperature = details.temperature if container.reefer else ""
    goods = declared_goods(container.special, details)
    overhang = details.overhang if OUT_OF_GAUGE in container.special else Overhang()
    return [
        details.load_port,
        details.operator,
        details.status,
        Decimal(temperature[:-1]) if temperature else None,
        temperature[-1:],
        "/".join(imdg for imdg, _ in goods if imdg),
        "/".join(un for _, un in goods if un),
        *(in_units(millimetres, 10) or None for millimetres in overhang),
    ]
