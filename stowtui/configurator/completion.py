"""Completes the last word of a half-typed script line."""

from collections.abc import Iterable
from dataclasses import fields

from engines.problem.naming import slot_label
from stowtui.configurator import commands
from stowtui.configurator.commands import COMMANDS, Command
from stowtui.configurator.state import State, Verdict
from stowtui.configurator.syntax import KEYWORDS
from stowtui.configurator.words import quote

_TYPES = ("20DV", "20HC", "40DV", "40HC")


def complete_line(line: str, state: State) -> list[str]:
    """Whole lines, each with the last word finished in another way. Only what applies now is proposed."""
    *done, partial = line.split() + ([""] if not line or line[-1].isspace() else [])
    head = line[: len(line) - len(partial)]
    words = (quote(word) for word in _candidates(done, partial, state))
    return [head + word for word in words if word.lower().startswith(partial.lower())]


def _candidates(done: list[str], partial: str, state: State) -> Iterable[str]:
    if not done:
        return COMMANDS
    kind = COMMANDS.get(done[0].lower())
    if kind is None or len(done) > len(fields(kind)):
        return ()
    argument, problem = fields(kind)[len(done) - 1].name, state.problem
    if argument == "which":
        argument = done[1].lower()
    if argument in ("container", "other"):
        return _containers(kind, state)
    if argument == "slot":
        return _slots(kind, done[1:], "." in partial, state)
    stacks = [str(number + 1) for number in range(len(problem.stacks))]
    return {**KEYWORDS, "port": problem.ports, "stack": stacks, "type": _TYPES}.get(argument, ())


def _containers(kind: type[Command], state: State) -> Iterable[str]:
    locked = state.problem.locked
    if kind is commands.Place:
        return state.unplaced
    if kind is commands.Unlock:
        return locked
    if kind in (commands.Remove, commands.Move, commands.Swap, commands.Lock):
        return [name for name in state.placed if name not in locked]
    return state.problem.by_id


def _slots(kind: type[Command], arguments: list[str], grid_names: bool, state: State) -> list[str]:
    problem = state.problem
    slots = list(problem.slots)
    container = problem.by_id.get(arguments[0]) if arguments else None
    if container:
        slots = [slot for slot in slots if slot.length == container.length]
    if kind is commands.Empty or (kind is commands.Place and container):
        possible = (Verdict.VALID, Verdict.UNDECIDED)
        slots = [
            slot for slot in slots if state.verdict(container.id if container else None, slot) in possible
        ]
    elif kind is commands.Release:
        slots = sorted(state.kept_empty)
    elif kind is commands.Unblock:
        slots = sorted(problem.blocked)
    return [str(slot) if grid_names else slot_label(problem, slot) for slot in slots]
