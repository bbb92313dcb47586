"""Steps through a script, forwards and back."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from engines.errors import InputError
from stowtui.configurator import Command, State, commands, parse_command
from stowtui.configurator.scripts import read_script
from stowtui.ui.stowing.correcting import show_explanation
from stowtui.ui.stowing.placing import apply_and_show
from stowtui.ui.stowing.station import Station


@dataclass(frozen=True)
class _Done:
    before: State
    after: State
    recorded: str | None
    depth: int
    """By how much it moved along the undo history."""


class Stepper:
    def __init__(self, path: Path) -> None:
        self._name = path.name
        self._lines: list[tuple[int, Command]] = []
        self._done: list[_Done] = []
        for number, text in enumerate(read_script(path), 1):
            try:
                if command := parse_command(text):
                    self._lines.append((number, command))
            except InputError as error:
                raise InputError(f"{path}, line {number}: {error}") from error

    def __str__(self) -> str:
        position = len(self._done)
        coming = f"next: {self._lines[position][1]}" if position < len(self._lines) else "at its end"
        return f"{self._name} {position}/{len(self._lines)}, {coming}"

    async def forward(self, station: Station) -> None:
        if len(self._done) == len(self._lines):
            station.say("The script is at its end.")
            return
        (number, command), before = self._lines[len(self._done)], station.state
        try:
            outcome = await apply_and_show(station, command)
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from error
        if not outcome.ok:
            raise InputError(f"Line {number}: {outcome.message}")
        depth = -1 if isinstance(command, commands.Undo) else int(station.state.stowage is not before.stowage)
        self._done.append(_Done(before, station.state, outcome.recorded, depth))
        if outcome.explanation:
            await show_explanation(station, outcome)

    async def back(self, station: Station) -> None:
        if not self._done:
            station.say("The script is at its start.")
            return
        if not station.state.stowage.same_as(self._done[-1].after.stowage):
            raise InputError("The plan has changed since that line: undo your own steps first.")
        last = self._done.pop()
        if last.depth:
            await apply_and_show(station, commands.Undo() if last.depth > 0 else commands.Redo())
        if not station.state.stowage.same_as(last.before.stowage):
            await self._replay(station)
        if station.state.restricted != last.before.restricted:
            await station.apply(commands.Restricted("on" if last.before.restricted else "off"))
        station.say(f"Took back line {self._lines[len(self._done)][0]}.")

    async def _replay(self, station: Station) -> None:
        """A later line has replaced the step that an `undo` line took back, so redo cannot bring it."""
        start = self._done[0].before.stowage if self._done else None
        while start and station.state.can_undo and station.state.stowage is not start:
            await station.apply(commands.Undo())
        for done in self._done:
            if command := parse_command(done.recorded or ""):
                await station.apply(command)
