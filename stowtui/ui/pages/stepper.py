"""Steps through a script, forwards and back."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path

from engines.errors import InputError
from stowtui.configurator import Command, Outcome, commands, parse_command
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.scripts import read_script
from stowtui.document import Document


@dataclass(frozen=True)
class Milestone:
    """Where the work stands: in a location, or on the ship."""

    plan: PartialPlan | Document
    can_undo: bool
    restricted: bool

    def same_plan(self, other: "Milestone") -> bool:
        if isinstance(self.plan, PartialPlan) and isinstance(other.plan, PartialPlan):
            return self.plan.same_as(other.plan)
        return self.plan == other.plan


Apply = Callable[[Command], Awaitable[tuple[Outcome, Milestone]]]
"""Applies a command, and gives where it has led too."""


@dataclass(frozen=True)
class _DoneLine:
    before: Milestone
    after: Milestone
    recorded: str | None
    depth: int
    """By how much it moved along the undo history."""


class Stepper:
    def __init__(self, path: Path) -> None:
        self._name = path.name
        self._lines: list[tuple[int, Command]] = []
        self._done: list[_DoneLine] = []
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

    @property
    def started(self) -> bool:
        return bool(self._done)

    async def forward(self, before: Milestone, apply: Apply) -> Outcome | None:
        """None at the end of the script."""
        if len(self._done) == len(self._lines):
            return None
        number, command = self._lines[len(self._done)]
        try:
            outcome, after = await apply(command)
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from error
        if not outcome.ok:
            raise InputError(f"Line {number}: {outcome.message}")
        moved = after.plan is not before.plan
        depth = -1 if isinstance(command, commands.Undo) else int(moved)
        self._done.append(_DoneLine(before, after, outcome.recorded, depth))
        return outcome

    async def back(self, state: Milestone, apply: Apply) -> str:
        """Returns what to tell the user."""
        if not self._done:
            return "The script is at its start."
        if not state.same_plan(self._done[-1].after):
            raise InputError("The plan has changed since that line: undo your own steps first.")
        last = self._done.pop()
        if last.depth:
            _, state = await apply(commands.Undo() if last.depth > 0 else commands.Redo())
        if self._done and not state.same_plan(last.before):
            # A later line has replaced the step that an `undo` line took back, so redo cannot bring it.
            while state.can_undo and state.plan is not self._done[0].before.plan:
                _, state = await apply(commands.Undo())
            for command in filter(None, (parse_command(done.recorded or "") for done in self._done)):
                _, state = await apply(command)
        if state.restricted != last.before.restricted:
            await apply(commands.Restricted("on" if last.before.restricted else "off"))
        return f"Took back line {self._lines[len(self._done)][0]}."
