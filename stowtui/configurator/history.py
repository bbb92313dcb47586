"""The one history of an open ship: its revisions, the commands that led to them, and what is unsaved."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from engines.ship.areas import split_area
from stowtui.configurator import commands
from stowtui.configurator.outcome import Outcome, Revision, Status
from stowtui.configurator.tolerances import without_departed
from stowtui.document import Document, Location
from stowtui.vessel import set_rotation


class History:
    """Revisions share the locations that a step left alone, so a step costs only what it touches."""

    def __init__(self, document: Document, opened: Document | None = None) -> None:
        self._revisions = [Revision(document, opened or document)]
        self._position = 0
        self._index = {location.name: number for number, location in enumerate(document.locations)}
        self._saved = [document]
        """Each is as good as the file: a guessed rotation that is put right leaves nothing to save."""
        self.current = self._revisions[0]
        self.unsaved: frozenset[str] = frozenset()
        """The locations that differ from the file."""
        self.edited: frozenset[str] = frozenset()
        """The locations in which a command was accepted, even if it is undone."""
        self.recordings: dict[str, list[str]] = {}
        """For each location or area, the `recorded` line of every accepted command."""
        self.lines: list[tuple[str, str]] = []
        """The same lines in the order in which they were given, each after its scope; the ship's too."""
        self.on_record: Callable[[Outcome], None] = lambda _outcome: None

    @property
    def can_undo(self) -> bool:
        return self._position > 0

    @property
    def can_redo(self) -> bool:
        return self._position + 1 < len(self._revisions)

    @property
    def dirty(self) -> bool:
        now = self.current.document
        return bool(self.unsaved) or all(
            (now.waiting, now.ship_rules) != (saved.waiting, saved.ship_rules) for saved in self._saved
        )

    def parts(self, scope: str) -> tuple[str, ...]:
        """The names of the locations that make a location or an area."""
        return (scope,) if scope in self._index else tuple(scope.split("+"))

    def locations(self, names: Iterable[str]) -> tuple[Location, ...]:
        return tuple(self.current.document.locations[self._index[name]] for name in names)

    def revised(self, edited: Location, before: tuple[Location, ...], description: str) -> Revision:
        """With an edited location or area. A container without a slot goes where it was `before`."""
        document, names = self.current.document, self.parts(edited.name)
        stored = split_area(edited, before) if len(before) > 1 else [edited]
        after = document.with_locations(stored)
        if after.container_count < document.container_count:
            after = after.with_ship(without_departed(document.ship, after.ship))
        return Revision(after, self.current.opened, edited.name, names, description)

    def push(self, revision: Revision, outcome: Outcome) -> Outcome:
        """Takes a step. Like every change, it is to be followed by `record`."""
        if revision.opened is not self.current.opened:
            self._accept_rotation(revision.document.ports)
        elif revision.document.ports == self.current.document.ports:
            self.edited = self.edited.union(revision.touched)
        self._revisions[self._position + 1 :] = [revision]
        self._go(self._position + 1, revision.touched)
        return replace(outcome, scope=revision.scope, touched=revision.touched)

    def retrace(self, command: commands.Undo | commands.Redo) -> Outcome:
        back = isinstance(command, commands.Undo)
        if not (self.can_undo if back else self.can_redo):
            return Outcome(f"there is nothing to {command}", Status.REFUSED)
        step = self._revisions[self._position + (not back)]
        self._go(self._position + (-1 if back else 1), step.touched)
        message = f"{'undone' if back else 'redone'}: {step.description}"
        return Outcome(message, recorded=str(command), scope=step.scope, touched=step.touched)

    def record(self, outcome: Outcome) -> Outcome:
        if outcome.recorded:
            self.lines.append((outcome.scope, outcome.recorded))
            if outcome.scope:
                self.recordings.setdefault(outcome.scope, []).append(outcome.recorded)
                if not self.edited.issuperset(parts := self.parts(outcome.scope)):
                    self.edited = self.edited.union(parts)
            self.on_record(outcome)
        return outcome

    def start_empty(self, names: tuple[str, ...]) -> None:
        """Drops the stored plan of unedited locations from every revision: undo does not bring it back."""
        numbers = [self._index[name] for name in names]
        emptied: dict[int, Location] = {}

        def empty(document: Document) -> Document:
            olds = [document.locations[number] for number in numbers]
            return document.with_locations(emptied.setdefault(id(old), old.without_choices()) for old in olds)

        self._revisions, self._saved = (
            [replace(revision, document=empty(revision.document)) for revision in self._revisions],
            [empty(document) for document in self._saved],
        )
        self._go(self._position, names)

    def _accept_rotation(self, ports: tuple[str, ...]) -> None:
        """Where the file does not give the rotation, giving it is no change to the file."""
        if self._saved[0].rotation_guessed and self.current.document.rotation_guessed:
            self._saved.append(set_rotation(self._saved[0], ports))

    def mark_saved(self, document: Document) -> None:
        self._saved = [document]
        self._go(self._position, self._index)

    def _go(self, position: int, touched: Iterable[str]) -> None:
        self._position, self.current = position, self._revisions[position]
        flipped = [name for name in touched if self._differs(name) != (name in self.unsaved)]
        if flipped:
            self.unsaved = self.unsaved.symmetric_difference(flipped)

    def _differs(self, name: str) -> bool:
        number = self._index[name]
        now = self.current.document.locations[number]
        return not any(
            (now.plan, now.kept_empty, now.problem) == (saved.plan, saved.kept_empty, saved.problem)
            for saved in (document.locations[number] for document in self._saved)
        )
