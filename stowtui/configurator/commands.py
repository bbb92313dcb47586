"""The commands. A key press, a script line and a Python call all become one of these.

Arguments stay as they were written; they are looked up when the command is applied.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import dataclass_transform

from engines.problem import Slot
from stowtui.configurator.words import quote


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
@dataclass(frozen=True)
class Command:
    """A subclass is a frozen dataclass. Its name is its word in a script, and its docstring its help."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)

    @classmethod
    def verb(cls) -> str:
        return cls.__name__.lower()

    def arguments(self) -> list[str]:
        values = (getattr(self, entry.name) for entry in fields(self))
        return [str(value) for value in values if value is not None]

    def __str__(self) -> str:
        return " ".join([self.verb(), *map(quote, self.arguments())])


class Place(Command):
    """Put an unplaced container in a slot."""

    container: str
    slot: Slot | str


class Remove(Command):
    """Take a placed container out."""

    container: str


class Empty(Command):
    """Keep a slot empty."""

    slot: Slot | str


class Release(Command):
    """Stop keeping a slot empty."""

    slot: Slot | str


class Lift(Command):
    """Take out the unlocked containers of a stack, of a port, or all."""

    scope: str
    which: int | str | None = None


class Fill(Command):
    """Complete the plan."""


class Undo(Command):
    """Take back the last step."""


class Redo(Command):
    """Do the last undone step again."""


class Move(Command):
    """Bring a container to a slot, shifting the fewest others."""

    container: str
    slot: Slot | str


class Swap(Command):
    """Exchange two containers, shifting the fewest others."""

    container: str
    other: str


class Repair(Command):
    """Go to the nearest complete valid plan; on a ship, except in some locations or in the hopeless ones."""

    extent: str | None = None
    locations: str | None = None
    """With `except`: their names, with commas between."""


class Where(Command):
    """List the slots that a container reaches in one step."""

    container: str


class Arrange(Command):
    """Put several containers in the given slots, as one step."""

    slots: Mapping[str, Slot | str] = field(default_factory=dict)

    def arguments(self) -> list[str]:
        return [f"{container}={slot}" for container, slot in self.slots.items()]


class Why(Command):
    """Explain a refused placement, a forced container or an infeasible location."""

    container: str | None = None
    slot: Slot | str | None = None


class Lock(Command):
    """Pin a placed container."""

    container: str


class Unlock(Command):
    """Let a locked container move."""

    container: str


class Unplug(Command):
    """Mark the plugs of a cell, or of one half, as dead."""

    slot: Slot | str


class Plug(Command):
    """Give a cell, or one half, a working plug."""

    slot: Slot | str


class Block(Command):
    """Take a cell, or one half, out of use."""

    slot: Slot | str


class Unblock(Command):
    """Put a cell, or one half, back in use."""

    slot: Slot | str


class Limit(Command):
    """Set a weight or height limit of a stack."""

    stack: int | str
    """Counted from 1, a row such as `row06`, bay and row such as `14/06` or `D14/06`, or `all`."""
    amount: str
    kind: str | None = None


class Weight(Command):
    """Correct the weight of a container."""

    container: str
    weight: str
    vgm: str | None = None


class Port(Command):
    """Correct the discharge port of a container."""

    container: str
    port: str


class Reefer(Command):
    """Switch a reefer on or off, or give it a set point."""

    container: str
    setting: str


class Underdeck(Command):
    """Say whether a dangerous container may go below deck."""

    container: str
    switch: str


class Cancel(Command):
    """Drop a container from the cargo."""

    container: str


class Add(Command):
    """Add a container to the cargo, unplaced."""

    name: str
    type: str
    weight: str
    port: str
    reefer: str | None = None
    set_point: str | None = None
    vgm: str | None = None
    imdg: str | None = None
    underdeck: str | None = None

    def arguments(self) -> list[str]:
        classes = ("imdg", self.imdg) if self.imdg else ()
        words = (self.reefer, self.set_point, self.vgm, *classes, self.underdeck)
        return [self.name, self.type, self.weight, self.port, *filter(None, words)]


class Update(Command):
    """Apply a list by container number; with `cancel`, drop all that it names."""

    file: Path | str
    cancel: str | None = None


class Load(Command):
    """Add the cargo of a load list."""

    file: Path | str
    digest: str | None = None
    """The start of the file's SHA-256, by which a recording knows that it is still the same."""


class Amend(Command):
    """Correct any facts of several containers, as one step."""

    facts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def arguments(self) -> list[str]:
        rows = ((name, *map("=".join, facts.items())) for name, facts in self.facts.items())
        return [word for row in rows for word in row]


class Divert(Command):
    """Give all of one port's cargo to another, and drop the call."""

    port: str
    target: str


class Rotation(Command):
    """Set the order of the calls."""

    ports: str


class At(Command):
    """Lock what was loaded at another port, and close the holds under such deck cargo."""

    here: str


class Tolerate(Command):
    """Accept the breaches that the plan has now."""


class Relax(Command):
    """Switch a rule off."""

    rule: str


class Enforce(Command):
    """Switch a rule on again."""

    rule: str


class Overstows(Command):
    """Allow this many containers above one for an earlier port."""

    count: int | str


class Restricted(Command):
    """Offer only the slots that have a footing, or all again."""

    switch: str


class In(Command):
    """Give a command to one location or area of a ship."""

    location: str
    command: Command | str

    def __str__(self) -> str:
        return f"in {quote(self.location)} {self.command}"


COMMANDS: Mapping[str, type[Command]] = {kind.verb(): kind for kind in Command.__subclasses__()}
