"""Cargo that was loaded at an earlier port, which a planner cannot move for free."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container
from engines.problem.words import some
from stowtui.document import Document, Location
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_port
from stowtui.vessel.locations import with_locks
from stowtui.vessel.locodes import port_identity


def is_on_board(container: Container, here: str) -> bool:
    """Whether it is known to have been loaded at another port than this."""
    return bool(here and container.load_port) and port_identity(container.load_port) != port_identity(here)


def mark_on_board(document: Document, port: str) -> Document:
    """Locks what was loaded at another port than this, and closes the holds under such deck cargo."""
    if not plain_port(port):
        raise InputError("name the port where the ship is, like NLRTM")
    here = port_identity(port)
    ship, warnings = document.ship, FileWarnings()

    def stowed(location: Location) -> list[Container]:
        return [container for container in location.problem.containers if container.id in location.plan]

    def on_board(location: Location) -> list[str]:
        return [c.id for c in stowed(location) if is_on_board(c, here)]

    cargo = [container for location in ship.locations for container in stowed(location)]
    for container in cargo:
        if not container.load_port:
            warnings.add("Load port unknown, so not taken as already on board", container.id)
    load_ports = sorted({port_identity(container.load_port) for container in cargo} - {""})
    if load_ports and here not in load_ports:
        warnings.add(f"Nothing was loaded at {here}, so all cargo from {some(load_ports, 8)} is locked")
    decks = (location for location in ship.locations if location.on_deck and on_board(location))
    closed = {hold.name for deck in decks for hold in ship.across_lid(deck)}
    marked = (
        replace(with_locks(old, old.plan, warnings), closed=True)
        if old.name in closed
        else with_locks(old, on_board(old), warnings)
        for old in ship.locations
    )
    return replace(document, locations=tuple(marked), this_port=here).with_warnings(warnings.summary())
