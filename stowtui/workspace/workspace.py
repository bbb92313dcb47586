"""The one owner of an open ship: its document, history, journal and recording."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Self

from engines.errors import InputError
from engines.ship import Ship, Spot
from engines.ship.where import warm
from engines.solving.budget import Budget
from engines.solving.protocol import OnProgress
from stowtui.configurator import Change, Command, Configurator, Outcome, Settings, commands
from stowtui.configurator.changes import changes_of
from stowtui.configurator.history import History
from stowtui.configurator.outcome import STALE
from stowtui.configurator.scripts import ship_opening_lines
from stowtui.configurator.ship.builder import OnOutcome, ShipBuilder
from stowtui.configurator.ship.dispatch import SHIP_ONLY, work_out_on_ship
from stowtui.configurator.ship.lookup import find_cargo, find_spot, position
from stowtui.configurator.ship.prospects import Prospects
from stowtui.configurator.syntax import as_command, keyword
from stowtui.document import Document
from stowtui.formats import MessageHeader, load_vessel, printable, write_document
from stowtui.journal import Journal, Recovery
from stowtui.vessel import WHOLE_SHIP, select_location, sole_location, store_location
from stowtui.vessel.differences import edits
from stowtui.vessel.manifest import manifest
from stowtui.workspace.recorder import Recorder

_SHIP = ""
"""The scope of a step on the whole ship, in an outcome and in a journal."""
_BEFORE_PROFILE = "its first steps were in the locations that the ship had without its profile"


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
        """The one that was asked for, or that the file opens as: where a command without a location goes."""
        whole = location is not None and location.lower() == WHOLE_SHIP
        if not whole and (location or sole_location(document)):
            self.first_location = select_location(document, location).name
        self._empty = empty and not whole
        self._starts_empty = empty and whole
        self._saved_stamp = (0, 0)
        self._unrecordable = False
        """Some steps were taken before a profile changed the locations."""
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
    def ship(self) -> Ship:
        return self.document.ship

    @property
    def original(self) -> Document:
        """As it was opened, in the present rotation."""
        return self._history.current.opened

    @property
    def dirty(self) -> bool:
        return self._history.dirty or self._restored_unsaved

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

    @property
    def notice(self) -> str:
        """What went wrong while `feasible` was searching, if anything."""
        return self._prospects.notice

    def parts(self, name: str) -> set[str]:
        return set(self._history.parts(name))

    def find(self, name: str) -> str:
        """The id of a container, from its name as typed."""
        return find_cargo(self.document, name)

    def spot(self, text: str) -> Spot:
        return find_spot(self.document, text)

    def position(self, spot: Spot) -> str:
        """The name of a slot in commands on the ship."""
        return position(self.ship, spot)

    def feasible(self, budget: Budget | None = None) -> bool | None:
        """Whether no rule is broken anywhere, and all the cargo has a slot or can be given one."""
        return self._prospects.feasible(self.ship, self._budget(budget), self.settings.options.seed)

    def warm(self, budget: Budget) -> None:
        """Use spare time to make `where` quicker."""
        warm(self.ship, budget)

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
            self._journal.record(_SHIP, json.dumps({"open": view.name}))
        self._open_in |= dict.fromkeys(parts, view)
        view.refresh()
        return view

    def apply(
        self, step: Command | str | Outcome, budget: Budget | None = None, location: str | None = None
    ) -> Outcome:
        """Applies a command or accepts a preview: in a location or an area, or with "all" on the ship."""
        if isinstance(step, Outcome):
            return self._at(location).accept(step) if step.step and location else self.accept(step)
        return self._apply(as_command(step), budget, location, trusted=False)

    def preview(
        self,
        command: Command | str,
        budget: Budget | None = None,
        location: str | None = None,
        on_update: OnOutcome | None = None,
    ) -> Outcome:
        """What a command would do. On the ship, `on_update` gets each better result; any may be accepted."""
        command, scope = self._addressed(as_command(command), location)
        if scope:
            view = self._at(scope)
            return replace(view.preview(command, budget), scope=view.name)
        return self._work_out(command, budget, on_update=on_update)

    def accept(self, outcome: Outcome) -> Outcome:
        """Takes exactly the previewed step, as one undo step."""
        if outcome.step:
            return self._at(outcome.scope).accept(outcome)
        if outcome.revision is None:
            return outcome
        if outcome.basis is not self._history.current:
            return STALE
        return self._history.record(self._history.push(outcome.revision, outcome))

    def place_forced(self, name: str) -> None:
        """For a location that is left complete: restored work must not need a search to be complete too."""
        view = self._open_view(name)
        if view and view.recording and view.state.complete and view.state.forced:
            view.apply(commands.Arrange(view.state.forced))

    def set_rotation(self, ports: Sequence[str]) -> Outcome:
        """The calls in this order, as one undo step."""
        return self.apply(commands.Rotation(",".join(ports)), location=WHOLE_SHIP)

    def load_vessel(self, paths: Path | Sequence[Path]) -> None:
        """Takes in a profile or earlier BAPLIEs. The edits stay, in new locations, and the history ends."""
        files = [path.resolve() for path in ([paths] if isinstance(paths, Path) else paths)]
        self._place_all_forced()
        document, opened, dirty = (
            load_vessel(self.document, files),
            load_vessel(self.original, files),
            self.dirty,
        )
        self.close_engines()
        unrecordable = self._unrecordable or bool(self._history.lines)
        if self._recorder and unrecordable:
            self._recorder.end(_BEFORE_PROFILE)
        if self.first_location not in document.ship.by_name:
            self.first_location = None
        self._starts_empty = False
        self._begin(document, opened)
        self._restored_unsaved, self._unrecordable = dirty, unrecordable
        if self._journal:
            self._journal.record(_SHIP, json.dumps({"vessel": [*map(str, files)]}))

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
        return changes_of(edits(manifest(self.original), manifest(self.current())))

    def save(self, target: Path | str, header: MessageHeader | None = None) -> tuple[str, ...]:
        """Writes the format that the extension names. Returns warnings about what that cannot hold."""
        target, document = Path(target), self.document
        warnings = write_document(self.current(), target, header)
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
        if self._unrecordable:
            raise InputError(f"the work cannot be recorded: {_BEFORE_PROFILE}")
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

    def _begin(self, document: Document, opened: Document | None = None) -> None:
        self._history = History(document, opened)
        self._history.on_record = self._after_step
        self._views: dict[str, Configurator] = {}
        self._open_in: dict[str, Configurator] = {}
        """For each location, the one view that is kept up with the history."""
        self._prospects = Prospects()
        self._unrecordable = False
        self._restored_unsaved = False
        self._first_ports = document.ports
        self._opening = ship_opening_lines(document.locations, self._starts_empty)
        if self._starts_empty:
            self._history.start_empty(tuple(document.ship.by_name))
        if self.first_location:
            self.open()

    def _addressed(self, command: Command, location: str | None) -> tuple[Command, str]:
        """The command itself, and its scope."""
        if isinstance(command, commands.In):
            location, command = command.location, as_command(command.command)
        name = location or self.first_location or WHOLE_SHIP
        return command, _SHIP if name.lower() == WHOLE_SHIP else name

    def _apply(self, command: Command, budget: Budget | None, location: str | None, trusted: bool) -> Outcome:
        command, scope = self._addressed(command, location)
        if isinstance(command, commands.Undo | commands.Redo) and not (scope and location):
            return self._history.record(self._history.retrace(command))
        if scope:
            return self._at(scope).apply(command, budget, trusted=trusted)
        if isinstance(command, commands.Restricted):
            switch = keyword("switch", command.switch)
            self.settings = replace(self.settings, restricted=switch == "on")
            return self._history.record(Outcome(f"restricted mode is {switch}", recorded=str(command)))
        return self.accept(self._work_out(command, budget, trusted))

    def _work_out(
        self,
        command: Command,
        budget: Budget | None,
        trusted: bool = False,
        on_update: OnOutcome | None = None,
    ) -> Outcome:
        if not (trusted or self.can_redo):
            self._place_all_forced()
        builder = ShipBuilder(self._history.current, self.settings, self._budget(budget), trusted, on_update)
        return work_out_on_ship(builder, command)

    def _place_all_forced(self) -> None:
        for view in self._views_of(self._open_in):
            self.place_forced(view.name)

    def _budget(self, budget: Budget | None) -> Budget:
        return budget or Budget(self.settings.seconds)

    def _after_step(self, outcome: Outcome) -> None:
        if self._journal and outcome.recorded:
            retraced = outcome.recorded in (commands.Undo.verb(), commands.Redo.verb())
            self._journal.record(_SHIP if retraced else outcome.scope, outcome.recorded)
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
                return _SHIP
            case {"vessel": list(files)}:
                self.load_vessel([Path(str(name)) for name in files])
                return _SHIP
            case {"ports": list(ports)}:
                outcome = self._apply(
                    commands.Rotation(",".join(map(str, ports))), None, WHOLE_SHIP, trusted=True
                )
            case _:
                outcome = self._apply(as_command(line), None, scope or WHOLE_SHIP, trusted=True)
        if not outcome.ok:
            raise InputError(f"{line[:60]}: {outcome.message}")
        return outcome.scope

    def _scripts(self, names: Iterable[str]) -> dict[str, str]:
        """One for each of these locations, or one for the ship once a step has concerned several."""
        history = self._history
        shared = len(history.recordings) > 1
        if any(
            not scope or (shared and line.partition(" ")[0] in SHIP_ONLY) for scope, line in history.lines
        ):
            return {_SHIP: self._ship_script()}
        scripts, ports = {}, ",".join(self._first_ports)
        for name in names:
            heading = printable(f"# replay with --location {name} --ports {ports}") + "\n"
            script = self._views[name].script(forced=self._open_view(name) is not None)
            scripts[name] = (
                heading * (sole_location(self.document) is None or name != self.first_location) + script
            )
        return scripts

    def _ship_script(self) -> str:
        views = [self._views[name] for name in self._history.recordings]
        opening = [(v.name, line) for v in views for line in v.opening_lines() if line.startswith("lift ")]
        closing = [(v.name, line) for v in views if self._open_view(v.name) for line in v.closing_lines()]
        steps = (*opening, *self._history.lines, *closing)
        lines = [*self._opening, *(str(commands.In(scope, line)) if scope else line for scope, line in steps)]
        return "".join(f"{line}\n" for line in (f"# replay with --location {WHOLE_SHIP}", *lines))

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
