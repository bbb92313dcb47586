"""A document as a list that can be read again."""

from collections.abc import Callable, Sequence

from stowtui.amounts import CENTIMETRE, KILOGRAM, LIGHTEST, METRE, in_units
from stowtui.document import Document
from stowtui.formats.cargo_text import FULL_OR_EMPTY, hazard_texts
from stowtui.formats.dropped_edits import dropped_edits
from stowtui.formats.tables import Rows
from stowtui.vessel.manifest import ManifestEntry, manifest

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
    warnings = dropped_edits(document, "A list", holds_locks=True)
    if document.format == "list" or document.source.baplie:
        warnings += (f"The list has stowtui's columns only, not every detail of {document.path.name}",)
    return encode(HEADER, map(_row, manifest(document))), warnings


def _row(entry: ManifestEntry) -> list[object]:
    container = entry.container
    kilograms = in_units(container.weight, KILOGRAM)
    set_point = container.set_point if container.reefer else None
    locked = entry.location is not None and container.id in entry.location.problem.locked
    return [
        container.id,
        entry.position,
        container.size_type,
        container.length,
        in_units(container.height, METRE),
        # With its unit, an implausible weight is not taken for tonnes when the list is read again.
        f"{kilograms:f} kg" if 0 < container.weight < LIGHTEST else kilograms or None,
        entry.port if container.has_real_port(entry.port) else "",
        "Y" if container.reefer else "N",
        "Y" if locked else "N",
        container.with_port(container.port).special,
        entry.location.name if entry.location else "",
        container.load_port,
        container.operator,
        FULL_OR_EMPTY[container.full],
        *(set_point or (None, "")),
        *hazard_texts(container.hazards),
        *(in_units(millimetres, CENTIMETRE) or None for millimetres in container.overhang),
    ]
