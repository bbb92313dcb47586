"""Recognises a file by its content, reads it, and adds what the options supply."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from engines.errors import InputError
from stowtui.document import Document
from stowtui.formats.baplie.edifact import is_edifact
from stowtui.formats.baplie.read import read_baplie
from stowtui.formats.files import read_bytes
from stowtui.formats.lists.read import read_list
from stowtui.formats.lists.sheets import is_workbook
from stowtui.formats.native.read import is_native, read_native
from stowtui.formats.profiles import is_profile, read_profile
from stowtui.formats.size_limits import MAX_LOCATIONS, check_count
from stowtui.formats.slot_planning.read import is_slot_planning, read_slot_planning
from stowtui.formats.text import at, decode_text, encoding_warnings
from stowtui.vessel.added_cargo import add_cargo
from stowtui.vessel.assembly import assemble
from stowtui.vessel.default_limits import supply_limits
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.profile import Profile
from stowtui.vessel.records import BayPlan
from stowtui.vessel.rotation import set_rotation

_LIST_HEADER = "a header that names columns such as Container, Type, Weight and POD"
_PROFILE_UNUSED = "The vessel profile is not used, since this file has its own stacks"
_FOREIGN = {
    b"%PDF-": "a PDF; ask its sender for the BAPLIE or the spreadsheet",
    **dict.fromkeys((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a"), "a compressed file; unpack it first"),
}


@dataclass(frozen=True)
class ReadOptions:
    """What a file leaves open and the user supplies."""

    vessel: Path | None = None
    """A STAF profile, for a BAPLIE or a container list with positions."""
    ports: tuple[str, ...] | None = None
    """The rotation: discharge ports in the order of the calls."""
    cargo: Path | None = None
    """A container list whose containers are added, unplaced, to a location."""
    location: str | None = None
    """The location that takes `cargo`; not needed where there is only one."""
    stack_weight: int | None = None
    """Grams: the limit of each stack for which the files give no weight limit."""
    stack_height: int | None = None
    """Millimetres: the limit of each stack for which the files give no height limit."""


_DEFAULTS = ReadOptions()


def read_document(path: Path | str, options: ReadOptions = _DEFAULTS) -> Document:
    """Read a native file, a slot-planning file, a BAPLIE, a container list or a bare STAF profile."""
    path = Path(path)
    data, profile = read_bytes(path), _read_profile(options.vessel)
    with at(path), _collector_paused():
        document = _parse(path, data, profile)
        check_count(len(document.locations), "locations", MAX_LOCATIONS)
    limited = (supply_limits(old, options.stack_weight, options.stack_height) for old in document.locations)
    document = replace(document, locations=tuple(limited))
    if document.format in ("baplie", "list"):
        document = replace(document, source=replace(document.source, opened=document.locations))
    if options.cargo is not None:
        document = _add_cargo(document, Path(options.cargo), options.location)
    return document if options.ports is None else set_rotation(document, options.ports)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A ship is a great many new objects without cycles, which the collector would search again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _parse(path: Path, data: bytes, profile: Profile) -> Document:
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}")
    if is_workbook(data):
        return assemble(path, _read_list(data), profile)
    if not (text := decode_text(data, "this")).strip():
        raise InputError("the file is empty")
    for recognises, read in ((is_slot_planning, read_slot_planning), (is_native, read_native)):
        if recognises(text):
            document = read(path, text)
            more = (_PROFILE_UNUSED,) * bool(profile) + encoding_warnings(data, "The file")
            return replace(document, warnings=document.warnings + more)
    if is_edifact(text):
        return assemble(path, read_baplie(data), profile)
    if is_profile(text):
        return assemble(path, BayPlan("staf", (), FileWarnings()), read_profile(text))
    if plan := read_list(data):
        return assemble(path, plan, profile)
    if text.lstrip().startswith("<"):
        raise InputError("this is HTML or XML; if it opens in a spreadsheet, save it there as xlsx or CSV")
    if path.suffix.lower() == ".toml":
        return read_native(path, text)
    raise InputError(
        f"not a BAPLIE, a STAF profile, a stowtui or slot-planning file, or a list with {_LIST_HEADER}"
    )


def _read_profile(path: Path | None) -> Profile:
    if path is None:
        return Profile()
    text = decode_text(read_bytes(Path(path)), str(path))
    with at(path):
        return read_profile(text)


def _read_list(data: bytes) -> BayPlan:
    if (plan := read_list(data)) is None:
        raise InputError(f"a container list needs {_LIST_HEADER}")
    return plan


def _add_cargo(document: Document, path: Path, location: str | None) -> Document:
    data = read_bytes(path)
    with at(path):
        return add_cargo(document, location, _read_list(data))
