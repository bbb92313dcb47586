"""A document as a list that can be read again."""

from collections.abc import Callable, Sequence

from stowtui.document import Document
from stowtui.formats.amounts import KILOGRAM, METRE, in_units
from stowtui.formats.losses import hold_edits
from stowtui.formats.tables import Rows
from stowtui.vessel.origin import Entry, manifest
from stowtui.vessel.rotation import has_real_port, stand_in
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
)


def write_list(
    document: Document, encode: Callable[[Sequence[str], Rows], bytes]
) -> tuple[bytes, tuple[str, ...]]:
    rows = [_row(entry) for entry in manifest(document)]
    warnings = hold_edits(document, "A list", holds_locks=True)
    if document.format in ("list", "baplie"):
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
        "; ".join(reason for reason in container.special.split("; ") if not reason.startswith(stand_in(""))),
        entry.location.name if entry.location else "",
    ]
