"""What a file holds, in a form that does not depend on its format."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from engines.problem import Container, Plan, Problem, Slot


@dataclass(frozen=True)
class DeckContainer:
    """Cargo above a location: shown, and never moved."""

    container: Container
    position: str
    """ISO bay-row-tier."""


@dataclass(frozen=True)
class Location:
    """One bay section with its cargo and its partial or complete plan."""

    name: str
    """Short, without spaces and unique in its document: what `--location` takes."""
    problem: Problem
    plan: Plan = field(default_factory=dict)
    """Locked containers included. It may break any rule."""
    kept_empty: frozenset[Slot] = frozenset()
    title: str = ""
    """For people, such as "Bay 14 hold, centre"."""
    notes: tuple[str, ...] = ()
    """What is assumed or not checked here."""
    deck: tuple[DeckContainer, ...] = ()

    def without_choices(self) -> Location:
        """With only the locked containers placed, and no slot kept empty."""
        return replace(self, plan=dict(self.problem.locked), kept_empty=frozenset())


@dataclass(frozen=True)
class SourceFile:
    """What a document carries besides its locations, so that saving it loses nothing."""

    aside: tuple[DeckContainer, ...] = ()
    """Containers that are neither in nor above a location. The position may be empty."""
    ports: tuple[str, ...] = ()
    """What the ports of `aside` index."""
    baplie: bytes | None = None
    """The message that the cargo came from. A container is found in it by name, wherever it has gone."""
    opened: tuple[Location, ...] = ()
    """The locations as the message and the options made them, before any edit."""
    excerpt: bool = False
    """Whether the rest of the message's cargo is left out on purpose."""


@dataclass(frozen=True)
class Document:
    path: Path
    format: str
    locations: tuple[Location, ...]
    container_count: int
    """All in the file, deck included."""
    title: str = ""
    warnings: tuple[str, ...] = ()
    rotation_guessed: bool = False
    source: SourceFile = field(default=SourceFile(), repr=False, compare=False)

    def with_location(self, edited: Location) -> Document:
        """This document with the location of the same name replaced."""
        return replace(
            self, locations=tuple(edited if old.name == edited.name else old for old in self.locations)
        )
