"""A document as a list that can be read again."""

from collections.abc import Callable, Sequence

from engines.problem import Container, Unknown
from stowtui.amounts import CENTIMETRE, KILOGRAM, LIGHTEST, METRE, in_units
from stowtui.document import Document
from stowtui.formats.cargo_text import FULL_OR_EMPTY, hazard_texts
from stowtui.formats.dropped_edits import dropped_edits
from stowtui.formats.tables import Rows
from stowtui.vessel.manifest import ManifestEntry, manifest


def write_list(
    document: Document, encode: Callable[[Sequence[str], Rows], bytes]
) -> tuple[bytes, tuple[str, ...]]:
    warnings = dropped_edits(document, "A list", holds_locks=True)
    if document.format == "list" or document.source.baplie:
        warnings += (f"The list has stowtui's columns only, not every detail of {document.path.name}",)
    header = list(_row(ManifestEntry(Container("", 20, 0, 0, 0), "", "", None)))
    return encode(header, (list(_row(entry).values()) for entry in manifest(document))), warnings


def _row(entry: ManifestEntry) -> dict[str, object]:
    container = entry.container
    kilograms = in_units(container.weight, KILOGRAM)
    set_point = container.set_point if container.reefer else None
    classes, numbers = hazard_texts(container.hazards)
    sides = zip(("height", "left", "right", "front", "back"), container.overhang, strict=True)
    locked = entry.location is not None and container.id in entry.location.problem.locked
    return {
        "Container": container.id,
        "Position": entry.position,
        "Type": container.size_type,
        "Length": container.length,
        "Height (m)": None if Unknown.SIZE in container.unknown else in_units(container.height, METRE),
        # With its unit, an implausible weight is not taken for tonnes when the list is read again.
        "Weight (kg)": f"{kilograms:f} kg" if 0 < container.weight < LIGHTEST else kilograms or None,
        "POD": entry.port if container.has_real_port(entry.port) else "",
        "Reefer": "Y" if container.reefer else "N",
        "Locked": "Y" if locked else "N",
        "Special": "; ".join(container.with_port(container.port).reasons()),
        "Hold": entry.location.name if entry.location else "",
        "POL": container.load_port,
        "Operator": container.operator,
        "Full/Empty": FULL_OR_EMPTY[container.full],
        "Temperature": set_point and set_point.degrees,
        "Temperature unit": set_point.unit if set_point else "",
        "IMO class": classes,
        "UN No": numbers,
        **{f"OOG {side} (cm)": in_units(mm, CENTIMETRE) or None for side, mm in sides},
        "Weight verified": "Y" if container.vgm else "",
    }
