"""The open file: a configurator for each location visited, the journal and the recording.

Methods that change a configurator run on the engine's thread; the others only read states.
"""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path

from engines.errors import InputError
from engines.solving.budget import Budget
from engines.solving.protocol import OnProgress
from stowtui.configurator import Change, Command, Configurator, Outcome, commands, list_changes
from stowtui.configurator.partial_plan import PartialPlan as Stowage
from stowtui.document import Document
from stowtui.journal import Journal, Recovery
from stowtui.ui.files.recorder import Recorder
from stowtui.ui.launch import Launch
from stowtui.vessel import rotation_of, select_location, set_rotation, store_location

_WHOLE_FILE = ""


class Workspace:
    def __init__(self, launch: Launch, path: Path) -> None:
        self.launch = launch
        self.path = path
        self.settings = launch.settings
        self.target = launch.output
        """Where saving goes without asking for a name."""
        self.saved_to: Path | None = None
        self._saved_stamp = (0, 0)
        self.on_progress: OnProgress = lambda _doing, _share: None
        self.abandoned = False
        """The user chose to leave without saving."""
        self._restoring = False
        self._begin(launch.read(path))
        self.first_location = None
        if launch.location or len(self.document.locations) == 1:
            self.first_location = select_location(self.document, launch.location).name
            self.open(self.first_location)
        self.recorder = Recorder(launch.record, path)
        self.journal = Journal(path, launch.flags)

    def _begin(self, document: Document) -> None:
        self.original = self.document = document
        """With the edits of the locations that are no longer open."""
        self.configurators: dict[str, Configurator] = {}
        self._saved: dict[str, Stowage] = {}
        self._folded_unsaved = False
        self.edited: set[str] = set()
        """The locations in which a command was accepted."""

    @property
    def dirty(self) -> bool:
        return self._folded_unsaved or any(map(self._is_unsaved, list(self.configurators)))

    @property
    def warning(self) -> str:
        return self.journal.warning or self.recorder.warning

    def open(self, name: str) -> Configurator:
        """An area and its parts cannot both keep a history, so opening one ends that of the other."""
        if name not in self.configurators:
            select_location(self.document, name)
            overlapping = [other for other in self.configurators if self.parts(other) & self.parts(name)]
            had_steps = any(self.configurators[other].recording for other in overlapping)
            self._fold(overlapping)
            if had_steps:
                self._journal(_WHOLE_FILE, json.dumps({"open": name}))
            fresh = not self.parts(name) & self.edited
            location = select_location(self.document, name)
            configurator = Configurator(
                location,
                self.settings,
                empty=self.launch.empty and fresh,
                on_progress=lambda *report: self.on_progress(*report),
            )
            self._saved[name] = configurator.state.stowage
            self.configurators[name] = configurator
        return self.configurators[name]

    def apply(self, name: str, step: Command | Outcome, budget: Budget | None = None) -> Outcome:
        """Applies a command, or accepts a preview, and journals it."""
        configurator = self.configurators[name]
        outcome = configurator.accept(step) if isinstance(step, Outcome) else configurator.apply(step, budget)
        if outcome.ok and outcome.recorded:
            self.edited |= self.parts(name)
            self._journal(name, outcome.recorded)
            self.recorder.update(name, configurator.script(), self.document)
        return outcome

    def place_forced(self, name: str) -> None:
        """For a location that is left complete: restored work must not need a search to be complete too."""
        configurator = self.configurators[name]
        state = configurator.state
        if configurator.recording and state.complete and state.forced:
            self.apply(name, configurator.preview(commands.Arrange(state.forced)))

    def set_rotation(self, ports: tuple[str, ...]) -> None:
        set_rotation(self.document, ports)  # Refuses a bad order before any history is given up.
        reordered = ports != rotation_of(self.document)
        self._folded_unsaved |= reordered and not self.document.rotation_guessed
        self._fold(list(self.configurators))
        self.document = set_rotation(self.document, ports)
        self.original = set_rotation(self.original, ports)
        self._journal(_WHOLE_FILE, json.dumps({"ports": ports}))

    def current(self) -> Document:
        """With every edit."""
        document = self.document
        for name, configurator in list(self.configurators.items()):
            if configurator.recording or name == self.first_location:
                document = store_location(document, configurator.state.location)
        return document

    def changes(self) -> tuple[Change, ...]:
        """In the whole file, since it was opened."""
        return list_changes(self.original.locations, self.current().locations)

    def mark_saved(self, target: Path) -> None:
        self.target = self.saved_to = target
        self._saved_stamp = _stamp(target)
        self._saved = {name: c.state.stowage for name, c in self.configurators.items()}
        self._folded_unsaved = False
        self.journal.saved(target)

    def recover(self, recovery: Recovery) -> str | None:
        """Takes up an earlier run's work, undo history included. Returns the location last worked on."""
        present = self.original
        self._begin(replace(self.launch.read(recovery.source), path=self.path))
        self._restoring = True
        try:
            for name, line in recovery.entries:
                self._restore(name, line)
            self.journal.resume(recovery)
        except InputError:
            self._begin(present)
            raise
        finally:
            self._restoring = False
        self._folded_unsaved = True
        return next((name for name, _ in reversed(recovery.entries) if name in self.configurators), None)

    def close_engines(self) -> None:
        for configurator in self.configurators.values():
            configurator.close()

    def record(self) -> None:
        for name, configurator in list(self.configurators.items()):
            if configurator.recording or name == self.first_location:
                self.recorder.update(name, configurator.script(), self.document)

    def changed_elsewhere(self, target: Path) -> bool:
        """Whether saving there would lose what someone else has written since."""
        if target == self.saved_to and target.exists():
            return _stamp(target) != self._saved_stamp
        return target.resolve() == self.path.resolve() and self.journal.input_changed()

    def close(self) -> None:
        self.record()
        self.journal.close(discard=self.abandoned or not self.dirty)

    def farewell(self) -> list[str]:
        kept = self.dirty and not self.abandoned and not self.journal.warning
        remarks = (
            self.saved_to and f"saved {self.saved_to}",
            kept and f"the unsaved work is offered back when you next open {self.path}",
            self.recorder.warning,
        )
        return [remark for remark in remarks if isinstance(remark, str) and remark]

    def _is_unsaved(self, name: str) -> bool:
        return not self.configurators[name].state.stowage.same_as(self._saved[name])

    def _journal(self, name: str, line: str) -> None:
        if not self._restoring:
            self.journal.record(name, line)

    def _restore(self, name: str, line: str) -> None:
        if name != _WHOLE_FILE:
            outcome = self.open(name).apply(line, trusted=True)
            if not outcome.ok:
                raise InputError(f"{line[:60]}: {outcome.message}")
            self.edited |= self.parts(name)
        elif "ports" in (event := json.loads(line)):
            self.set_rotation(tuple(event["ports"]))
        else:
            self.open(event["open"])

    def parts(self, name: str) -> set[str]:
        known = any(location.name == name for location in self.document.locations)
        return {name} if known else set(name.split("+"))

    def _fold(self, names: list[str]) -> None:
        for name in names:
            configurator = self.configurators[name]
            if configurator.recording:
                self.place_forced(name)
                self._folded_unsaved |= self._is_unsaved(name)
                self.document = store_location(self.document, configurator.state.location)
                self.recorder.update(name, configurator.script(), self.document)
                self.recorder.finish(name, configurator.script())
            self.configurators.pop(name).close()


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size
