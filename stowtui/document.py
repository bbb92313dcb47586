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
    source: object = field(default=None, repr=False, compare=False)
    """What the format needs in order to write the file back with only the edits changed."""

    def with_location(self, edited: Location) -> Document:
        """This document with the location of the same name replaced."""
        return replace(
            self, locations=tuple(edited if old.name == edited.name else old for old in self.locations)
        )
