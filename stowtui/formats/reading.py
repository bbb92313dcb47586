"""Recognises a file by its content, reads it, and adds what the options supply."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from engines.errors import InputError
from stowtui.document import Document
from stowtui.formats.baplie.cargo_orders import read_cargo_message
from stowtui.formats.baplie.edifact import is_edifact
from stowtui.formats.baplie.read import read_baplie
from stowtui.formats.files import read_bytes
from stowtui.formats.lists.read import read_list
from stowtui.formats.lists.sheets import is_workbook
from stowtui.formats.native.read import is_native, read_native
from stowtui.formats.profiles import is_profile, profile_format, read_profile
from stowtui.formats.size_limits import MAX_LOCATIONS, check_count
from stowtui.formats.slot_planning.read import is_slot_planning, read_slot_planning
from stowtui.formats.text import at, decode_text, encoding_warnings
from stowtui.vessel.added_cargo import add_cargo
from stowtui.vessel.assembly import assemble
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.knowledge import ShipKnowledge
from stowtui.vessel.on_board import mark_on_board
from stowtui.vessel.opening import take_as_opened, with_default_caps, with_limits, with_max_shift, with_rules
from stowtui.vessel.records import BayPlan
from stowtui.vessel.refit import refit
from stowtui.vessel.rotation import fit_rotation, set_rotation

_LIST_HEADER = "a header that names columns such as Container, Type, Weight and POD"
_PROFILE_UNUSED = "The vessel profile is not used, since this file has its own stacks"
_WITHOUT_ROTATION = ("baplie", "list")
_FOREIGN = {
    b"%PDF-": "a PDF; ask its sender for the BAPLIE or the spreadsheet",
    **dict.fromkeys((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a"), "a compressed file; unpack it first"),
}


@dataclass(frozen=True)
class ReadOptions:
    """What a file leaves open and the user supplies."""

    vessel: Path | Sequence[Path] | None = None
    """For a BAPLIE or a list with positions: a profile, earlier BAPLIEs of the same ship, or both."""
    ports: tuple[str, ...] | None = None
    """The rotation: discharge ports in the order of the calls."""
    cargo: Path | None = None
    """A list, a BAPLIE, a COPRAR or a MOVINS with cargo to load."""
    location: str | None = None
    """The location that takes `cargo`. Without it, cargo for a ship waits for a location."""
    stack_weight: int | None = None
    """Grams: the limit of each stack for which the files give no weight limit."""
    stack_height: int | None = None
    """Millimetres: the limit of each stack for which the files give no height limit."""
    stack_weights: Literal["separate", "shared"] | None = None
    """As in `Rules`."""
    tier_weights: tuple[int, ...] | None = None
    """Grams: the most that a container on deck may weigh, from level 2 up. The last one repeats."""
    at: str | None = None
    """The port where the ship is: what was loaded elsewhere is locked."""
    max_shift: Mapping[str, int] | None = None
    """As in `ShipRules`: `lcg`, `tcg` and `vcg` in gram-millimetres, and `bay` in grams."""


_DEFAULTS = ReadOptions()


def read_document(path: Path | str, options: ReadOptions = _DEFAULTS) -> Document:
    """Read a native file, a slot-planning file, a BAPLIE, a container list or a bare vessel profile."""
    path = Path(path)
    with _collector_paused():
        data, knowledge = read_bytes(path), _read_knowledge(options.vessel)
        with at(path):
            document = _parse(path, data, knowledge)
            check_count(len(document.locations), "locations", MAX_LOCATIONS)
            if options.ports is None and document.format in _WITHOUT_ROTATION:
                document = fit_rotation(document)
        document = _opened(document, options)
        if options.cargo is not None:
            document = load_cargo(document, options.cargo, options.location)
        return document


def load_cargo(document: Document, path: Path | str, location: str | None = None) -> Document:
    """As `ReadOptions.cargo`, for a document that is open."""
    data = read_bytes(path := Path(path))
    with at(path):
        return add_cargo(document, location, _read_cargo(data))


def load_vessel(document: Document, paths: Path | Sequence[Path]) -> Document:
    """As `ReadOptions.vessel`, for a document that is open. It keeps its edits, in other locations."""
    with _collector_paused():
        return refit(document, _read_knowledge(paths))


def _opened(document: Document, options: ReadOptions) -> Document:
    fresh = not document.source.opened  # or else the file says what its plan is compared with
    if options.ports is not None:
        document = set_rotation(document, options.ports)
    if options.stack_weights is not None:
        document = with_rules(document, stack_weights=options.stack_weights)
    if options.tier_weights is not None:
        document = with_rules(document, tier_caps=tuple(options.tier_weights))
    elif fresh:
        document = with_default_caps(document)
    document = with_limits(document, options.stack_weight, options.stack_height)
    if options.at is not None:
        document = mark_on_board(document, options.at)
    if options.max_shift is not None:
        document = with_max_shift(document, options.max_shift)
    document = replace(document, source=replace(document.source, opened=document.locations))
    return take_as_opened(document) if fresh else document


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


def _parse(path: Path, data: bytes, knowledge: ShipKnowledge) -> Document:
    _refuse_foreign(data)
    if is_workbook(data):
        return assemble(path, _read_list(data), knowledge)
    if not (text := decode_text(data, "this")).strip():
        raise InputError("the file is empty")
    for recognises, read in ((is_slot_planning, read_slot_planning), (is_native, read_native)):
        if recognises(text):
            document = read(path, text)
            more = (_PROFILE_UNUSED,) * bool(knowledge) + encoding_warnings(data, "The file")
            return replace(document, warnings=document.warnings + more)
    if is_edifact(text):
        return assemble(path, read_baplie(data), knowledge)
    if is_profile(text):
        no_cargo = BayPlan(profile_format(text), (), FileWarnings())
        return assemble(path, no_cargo, replace(knowledge, profile=read_profile(text)))
    if plan := read_list(data):
        return assemble(path, plan, knowledge)
    if text.lstrip().startswith("<"):
        raise InputError("this is HTML or XML; if it opens in a spreadsheet, save it there as xlsx or CSV")
    if path.suffix.lower() == ".toml":
        return read_native(path, text)
    raise InputError(
        f"not a BAPLIE, a vessel profile, a stowtui or slot-planning file, or a list with {_LIST_HEADER}"
    )


def _read_knowledge(paths: Path | Sequence[Path] | None) -> ShipKnowledge:
    knowledge = ShipKnowledge()
    for path in map(Path, [paths] if isinstance(paths, str | Path) else paths or ()):
        data = read_bytes(path)
        text = decode_text(data, str(path))
        with at(path):
            if is_edifact(text):
                knowledge.voyages[path.name] = read_baplie(data)
            elif knowledge.profile:
                raise InputError("a ship has one profile; further files must be its earlier BAPLIEs")
            else:
                knowledge.profile = read_profile(text)
    return knowledge


def _read_list(data: bytes) -> BayPlan:
    if (plan := read_list(data)) is None:
        raise InputError(f"a container list needs {_LIST_HEADER}")
    return plan


def _read_cargo(data: bytes) -> BayPlan:
    _refuse_foreign(data)
    if not is_workbook(data) and is_edifact(decode_text(data, "this")):
        return read_cargo_message(data)
    return _read_list(data)


def _refuse_foreign(data: bytes) -> None:
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}")
