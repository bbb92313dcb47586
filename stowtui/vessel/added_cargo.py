"""Adds the containers of a list to a location."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import Problem, Slot, Unknown
from engines.problem.naming import parse_slot, some
from stowtui.document import Document
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.manifest import manifest
from stowtui.vessel.records import BayPlan, CargoRecord, bundle_records
from stowtui.vessel.rotation import fit_rotation, rotation_of
from stowtui.vessel.selection import select_location, store_location


def add_cargo(document: Document, name: str | None, cargo: BayPlan) -> Document:
    """Containers with a position in the location are placed there; the rest are unplaced."""
    location, listed, warnings = select_location(document, name), cargo.records, cargo.warnings
    aboard = {entry.container.id for entry in manifest(document)}
    first = 1 + max((int(n[1:]) for n in aboard if n[0] == "C" and n[1:].isdecimal()), default=0)
    named = (replace(r.container, id=r.container.id or f"C{n}") for n, r in enumerate(listed, first))
    records = bundle_records([r._replace(container=c) for r, c in zip(listed, named, strict=True)], warnings)
    _check_cargo(records, aboard)
    problem = location.problem
    ports = list(problem.ports)
    containers, plan, locked = list(problem.containers), dict(location.plan), dict(problem.locked)
    for record in records:
        known = [port.upper() for port in ports]
        ports += [] if record.port in known else [record.port]
        containers.append(
            container := replace(record.container, port=[*known, record.port].index(record.port))
        )
        if (slot := _slot_for(problem, record, warnings)) is not None:
            plan[container.id] = slot
            free = not problem.is_blocked(slot) and not any(map(slot.overlaps, locked.values()))
            if free and (container.special or record.locked):
                locked[container.id] = slot
        if container.special and container.id not in locked:
            warnings.add(
                "Special cargo that is not locked; its segregation and gauge are not checked", container.id
            )
    loaded = replace(problem, containers=tuple(containers), ports=tuple(ports), locked=locked)
    stated = () if document.rotation_guessed else rotation_of(document)
    document = store_location(document, replace(location, problem=loaded, plan=plan))
    return replace(fit_rotation(document, stated), warnings=document.warnings + warnings.summary())


def _check_cargo(records: list[CargoRecord], aboard: set[str]) -> None:
    for fault, names in (
        ("already on board", [r.container.id for r in records if r.container.id in aboard]),
        ("without a known size", [r.container.id for r in records if Unknown.SIZE in r.container.unknown]),
        ("without a weight", [r.container.id for r in records if not r.container.weight]),
        ("without a discharge port", [r.container.id for r in records if not r.port]),
    ):
        if names:
            raise InputError(f"cannot load containers {fault}: {some(names)}")


def _slot_for(problem: Problem, record: CargoRecord, warnings: FileWarnings) -> Slot | None:
    if not (written := record.written_position):
        return None
    try:
        return parse_slot(problem, str(record.position or written))
    except InputError:
        warnings.add("Positions outside the location, so their containers are unplaced", written)
        return None
