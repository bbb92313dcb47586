"""The one owner of an open ship: its document, history, journal and recording."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Self

from engines.errors import InputError
from engines.solving.budget import Budget
from engines.solving.protocol import OnProgress
from stowtui.configurator import Change, Command, Configurator, Outcome, Settings, commands, list_changes
from stowtui.configurator.history import History
from stowtui.configurator.outcome import STALE, Revision
from stowtui.configurator.syntax import as_command
from stowtui.document import Document
from stowtui.formats import printable, write_document
from stowtui.journal import WHOLE_SHIP, Journal, Recovery
from stowtui.vessel import rotation_of, select_location, set_rotation, sole_location, store_location
from stowtui.workspace.recorder import Recorder


class Workspace:
    """One thread at a time may open locations and take steps. Any thread may read, and save between steps."""

    def __init__(
        self,
        document: Document,
        settings: Settings | None = None,
        *,
        location: str | None = None,
        empty: bool = False,
        on_progress: OnProgress | None = None,
    ) -> None:
        self.path = document.path
        self.settings = settings or Settings()
        """For the locations that are opened from now on."""
        self.on_progress = on_progress
        self.saved_to: Path | None = None
        self.first_location: str | None = None
        """The one that was asked for, or the only one. It is where a command without a location goes."""
        if location or sole_location(document):
            self.first_location = select_location(document, location).name
        self._empty = empty
        self._saved_stamp = (0, 0)
        self._journal: Journal | None = None
        self._recorder: Recorder | None = None
        self._begin(document)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close_engines()
        self.close()

    @property
    def document(self) -> Document:
        """With the choices so far; `current` adds the forced containers."""
        return self._history.current.document

    @property
    def original(self) -> Document:
        """As it was opened, in the present rotation."""
        return self._history.current.opened

    @property
    def dirty(self) -> bool:
        return bool(self._history.unsaved) or self._restored_unsaved

    @property
    def edited(self) -> frozenset[str]:
        """The locations in which a command was accepted."""
        return self._history.edited

    @property
    def can_undo(self) -> bool:
        return self._history.can_undo

    @property
    def can_redo(self) -> bool:
        return self._history.can_redo

    @property
    def warning(self) -> str:
        """Why the work is not being journalled or recorded."""
        return next((log.warning for log in (self._journal, self._recorder) if log and log.warning), "")

    def parts(self, name: str) -> set[str]:
        return set(self._history.parts(name))

    def open(self, name: str | None = None) -> Configurator:
        """A view of a location or an area. Those that overlap it give up their engines."""
        location = select_location(self.document, name or self.first_location)
        if location.name not in self._views:
            self._views[location.name] = Configurator(
                location, self.settings, empty=self._empty, on_progress=self._progress, history=self._history
            )
        view, parts = self._views[location.name], self._history.parts(location.name)
        overlapping = [other for other in self._views_of(parts) if other is not view]
        for other in overlapping:
            if not self.can_redo:
                self.place_forced(other.name)
            other.hand_over()
            self._drop(other)
        if self._journal and overlapping and any(each.recording for each in (view, *overlapping)):
            self._journal.record(WHOLE_SHIP, json.dumps({"open": view.name}))
        self._open_in |= dict.fromkeys(parts, view)
        view.refresh()
        return view

    def apply(
        self, step: Command | str | Outcome, budget: Budget | None = None, location: str | None = None
    ) -> Outcome:
        """Applies a command or accepts a preview, in a location or an area, or else on the ship."""
        if isinstance(step, Outcome):
            return self._accept(step) if step.step is None else self._at(location).accept(step)
        command = as_command(step)
        if location is None and isinstance(command, commands.Undo | commands.Redo):
            return self._history.record(self._history.retrace(command))
        return self._at(location).apply(command, budget)

    def place_forced(self, name: str) -> None:
        """For a location that is left complete: restored work must not need a search to be complete too."""
        view = self._open_view(name)
        if view and view.recording and view.state.complete and view.state.forced:
            view.apply(commands.Arrange(view.state.forced))

    def set_rotation(self, ports: Sequence[str]) -> Outcome:
        """The calls in this order, as one undo step."""
        before, document = self.document, set_rotation(self.document, ports)  # refuses a bad order first
        for view in self._views_of(self._open_in):
            self.place_forced(view.name)
        if self.document is not before:
            document = set_rotation(self.document, ports)
        self._history.accept_rotation(tuple(ports))
        order, names = rotation_of(document), tuple(location.name for location in document.locations)
        message, line = f"the rotation is {','.join(order)}", json.dumps({"ports": list(ports)})
        revision = Revision(document, set_rotation(self.original, order), WHOLE_SHIP, names, message)
        return self._accept(Outcome(message, recorded=line, revision=revision, basis=self._history.current))

    def current(self) -> Document:
        """What is saved: the choices, and the forced containers where they complete a location."""
        document = self.document
        for view in self._views_of(self._open_in):
            forced = view.recording and view.state.complete and view.state.forced
            if forced or (view.name == self.first_location and not view.recording):
                document = store_location(document, view.state.location)
        return document

    def changes(self) -> tuple[Change, ...]:
        """In the whole ship, since it was opened."""
        return list_changes(self.original.locations, self.current().locations)

    def save(self, target: Path | str) -> tuple[str, ...]:
        """Writes the format that the extension names. Returns warnings about what that cannot hold."""
        target, document = Path(target), self.document
        warnings = write_document(self.current(), target)
        self.saved_to, self._saved_stamp, self._restored_unsaved = target, _stamp(target), False
        self._history.mark_saved(document)
        if self._journal:
            self._journal.saved(target)
        return warnings

    def changed_elsewhere(self, target: Path) -> bool:
        """Whether saving there would lose what someone else has written since."""
        if target == self.saved_to and target.exists():
            return _stamp(target) != self._saved_stamp
        journal = self._journal
        return journal is not None and target.resolve() == self.path.resolve() and journal.input_changed()

    def record_to(self, path: Path) -> list[Path]:
        """Writes every step so far as scripts, and each further one as it is taken. Returns their files."""
        recorder = Recorder(path, self.path)
        recorder.write(self._scripts(self._history.recordings))
        if recorder.warning:
            raise InputError(recorder.warning)
        self._recorder = recorder
        return list(recorder.files.values()) or [path]

    def start_journal(self, flags: Mapping[str, str]) -> Journal:
        """Before any step. `flags` are the options that change what is read from the file."""
        self._journal = Journal(self.path, flags)
        return self._journal

    def recover(self, recovery: Recovery, read: Callable[[Path], Document]) -> str | None:
        """Takes up an earlier run's work, undo history included. Returns the location last worked on."""
        present, journal, recorder = self.original, self._journal, self._recorder
        document = replace(read(recovery.source), path=self.path)
        self.close_engines()
        self._journal = self._recorder = None
        try:
            self._begin(document)
            scopes = [self._restore(*entry) for entry in recovery.entries]
            if journal:
                journal.resume(recovery)
        except InputError:
            self._begin(present)
            raise
        finally:
            self._journal, self._recorder = journal, recorder
        self._restored_unsaved = True
        return next((scope for scope in reversed(scopes) if scope and self._open_view(scope)), None)

    def close_engines(self) -> None:
        """They start again if they are needed."""
        for view in list(self._views.values()):
            view.close()

    def close(self, discard: bool = False) -> None:
        """Ends the recording and the journal. Unsaved work stays on offer, unless it is discarded."""
        if self._recorder:
            self._recorder.write(
                self._scripts(filter(None, [*self._history.recordings, self.first_location]))
            )
        if self._journal:
            self._journal.close(discard=discard or not self.dirty)

    def _begin(self, document: Document) -> None:
        self._history = History(document)
        self._history.on_record = self._after_step
        self._views: dict[str, Configurator] = {}
        self._open_in: dict[str, Configurator] = {}
        """For each location, the one view that is kept up with the history."""
        self._restored_unsaved = False
        if self.first_location:
            self.open()

    def _accept(self, outcome: Outcome) -> Outcome:
        """Every step on the whole ship is worked out as a `Revision`, and taken here."""
        if outcome.revision is None:
            return outcome
        if outcome.basis is not self._history.current:
            return STALE
        return self._history.record(self._history.push(outcome.revision, outcome))

    def _after_step(self, outcome: Outcome) -> None:
        if self._journal and outcome.recorded:
            retraced = outcome.recorded in (commands.Undo.verb(), commands.Redo.verb())
            self._journal.record(WHOLE_SHIP if retraced else outcome.scope, outcome.recorded)
        for view in self._views_of(outcome.touched):
            try:
                view.follow()
            except InputError:  # the parts of that area have come to differ in their rules
                self._drop(view)
        if self._recorder:
            self._recorder.write(
                self._scripts([outcome.scope] if outcome.scope else self._history.recordings)
            )

    def _restore(self, scope: str, line: str) -> str:
        """Takes the step of a journal entry again. Returns where it was."""
        event = None
        with suppress(ValueError):  # most lines are commands
            event = json.loads(line)
        match event:
            case {"open": str(name)}:
                with suppress(InputError):  # version 1 also has the areas that were refused
                    self.open(name)
                return WHOLE_SHIP
            case {"ports": list(ports)}:
                outcome = self.set_rotation([str(port) for port in ports])
            case _:
                outcome = self._at(scope).apply(line, trusted=True) if scope else self.apply(line)
        if not outcome.ok:
            raise InputError(f"{line[:60]}: {outcome.message}")
        return outcome.scope

    def _scripts(self, names: Iterable[str]) -> dict[str, str]:
        scripts, ports = {}, ",".join(rotation_of(self.document))
        for name in names:
            heading = printable(f"# replay with --location {name} --ports {ports}") + "\n"
            script = self._views[name].script(forced=self._open_view(name) is not None)
            scripts[name] = heading * (not sole_location(self.document)) + script
        return scripts

    def _at(self, name: str | None) -> Configurator:
        name = name or self.first_location
        return (name and self._open_view(name)) or self.open(name)

    def _open_view(self, name: str) -> Configurator | None:
        view = self._open_in.get(self._history.parts(name)[0])
        return view if view and view.name == name else None

    def _views_of(self, locations: Iterable[str]) -> list[Configurator]:
        return list(dict.fromkeys(self._open_in[name] for name in list(locations) if name in self._open_in))

    def _drop(self, view: Configurator) -> None:
        view.close()
        self._open_in = {name: other for name, other in self._open_in.items() if other is not view}

    def _progress(self, doing: str, share: float) -> None:
        if self.on_progress:
            self.on_progress(doing, share)


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size
