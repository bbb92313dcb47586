"""What a file holds, in a form that does not depend on its format."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from engines.problem import Container
from engines.problem.words import some
from engines.ship import Location, Ship, ShipRules

__all__ = ["AsideContainer", "Document", "Location", "SourceFile", "location_notes"]

_LOCATIONS_NAMED = 8


class AsideContainer(NamedTuple):
    """Cargo that its file gives no usable position: carried along, and never stowed."""

    container: Container
    position: str = ""
    """As written."""


@dataclass(frozen=True)
class SourceFile:
    """What a document carries besides its ship, so that saving it loses nothing."""

    aside: tuple[AsideContainer, ...] = ()
    ports: tuple[str, ...] = ()
    """What the ports of `aside` index."""
    baplie: bytes | None = None
    """The message that the cargo came from. A container is found in it by name, wherever it has gone."""
    opened: tuple[Location, ...] = ()
    """The locations as the file and the options made them, before any edit."""
    excerpt: bool = False
    """Whether the rest of the message's cargo is left out on purpose."""
    spellings: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """For a container and the label of a slot: the unusual position by which its file put it there."""
    withdrawn: bool = False
    """Whether the message lists cargo to delete from an earlier plan, and so is no plan."""


@dataclass(frozen=True)
class Document:
    path: Path
    format: str
    locations: tuple[Location, ...]
    """The holds from the bow aft, and then the decks."""
    container_count: int
    """All in the file, with each unit of a bundle."""
    title: str = ""
    warnings: tuple[str, ...] = ()
    rotation_guessed: bool = False
    source: SourceFile = field(default=SourceFile(), repr=False, compare=False)
    waiting: tuple[Container, ...] = ()
    """Cargo to load that has no location yet. Its ports index `ports`."""
    ship_rules: ShipRules = field(default_factory=ShipRules, repr=False)
    this_port: str = ""
    """Where the ship is, if the file or the user says."""
    next_port: str = ""
    columns: tuple[tuple[str, str], ...] = ()
    """Of the lists that were read: each title with what it is read as, which is empty if it is ignored."""

    @cached_property
    def ports(self) -> tuple[str, ...]:
        """The rotation; a proposal while `rotation_guessed`."""
        by_rank = sorted(self.locations, key=lambda location: (-len(location.problem.ports), location.closed))
        orders = dict.fromkeys(location.problem.ports for location in by_rank) or [self.source.ports]
        return tuple(dict.fromkeys(port for order in orders for port in order))

    @cached_property
    def ship(self) -> Ship:
        return Ship(self.locations, self.ports, self.waiting, self.ship_rules)

    def with_ship(self, ship: Ship) -> Document:
        if ship is self.ship:
            return self
        document = replace(
            self,
            locations=ship.locations,
            container_count=self.container_count + _count(ship) - _count(self.ship),
            waiting=ship.waiting,
            ship_rules=ship.rules,
        )
        if document.ports == ship.ports:
            vars(document)["ship"] = ship  # it keeps what it has worked out
        return document

    def with_warnings(self, more: Iterable[str]) -> Document:
        return replace(self, warnings=tuple(dict.fromkeys((*self.warnings, *more))))

    def with_location(self, edited: Location) -> Document:
        """This document with the location of the same name replaced."""
        return self.with_locations([edited])

    def with_locations(self, edited: Iterable[Location]) -> Document:
        """A call that they have added to the rotation is added everywhere."""
        ship = self.ship.with_locations(edited := list(edited))
        known = self.ports
        ports = max((location.problem.ports for location in edited), key=len, default=known)
        if len(ports) > len(known) and ports[: len(known)] == known:
            behind = (old for old in ship.locations if old.problem.ports == known)
            ship = ship.with_locations(
                replace(old, problem=replace(old.problem, ports=ports)) for old in behind
            )
            ship = replace(ship, ports=ports)
        return self.with_ship(ship)


def location_notes(locations: Sequence[Location]) -> list[str]:
    """Each once, with the locations that it concerns unless that is all."""
    concerned: dict[str, list[str]] = {}
    for location in locations:
        for note in location.notes:
            concerned.setdefault(note, []).append(location.name)
    return [
        note if len(names) == len(locations) else f"{note} ({some(names, _LOCATIONS_NAMED)})"
        for note, names in concerned.items()
    ]


def _count(ship: Ship) -> int:
    return len(ship.waiting) + sum(len(location.problem.containers) for location in ship.locations)
