"""Completes the last word of a half-typed script line."""

from collections.abc import Callable, Iterable
from dataclasses import fields

from engines.problem.naming import slot_label
from engines.ship import Ship
from stowtui.configurator import commands
from stowtui.configurator.commands import COMMANDS, Command
from stowtui.configurator.ship.lookup import cargo_names
from stowtui.configurator.state import State, Verdict
from stowtui.configurator.syntax import KEYWORDS
from stowtui.configurator.words import quote

_TYPES = ("20DV", "20HC", "40DV", "40HC", "45HC")


def complete_line(line: str, state: State) -> list[str]:
    """Whole lines, each with the last word finished in another way. Only what applies now is proposed."""

    def candidates(kind: type[Command], argument: str, given: list[str], partial: str) -> Iterable[str]:
        if argument in ("container", "other"):
            return _containers(kind, state)
        if argument == "slot":
            return _slots(kind, given, "." in partial, state)
        stacks = [str(number + 1) for number in range(len(state.problem.stacks))]
        return stacks if argument == "stack" else _words(argument, state.problem.ports)

    return _completed(line, candidates)


def complete_ship_line(line: str, ship: Ship) -> list[str]:
    """The same on a ship, where slots are too many to propose."""

    def candidates(kind: type[Command], argument: str, given: list[str], partial: str) -> Iterable[str]:
        if argument in ("container", "other"):
            return ship.unplaced if kind is commands.Place else cargo_names(ship)
        return ship.by_name if argument in ("location", "locations") else _words(argument, ship.ports)

    return _completed(line, candidates)


def _completed(
    line: str, candidates: Callable[[type[Command], str, list[str], str], Iterable[str]]
) -> list[str]:
    *done, partial = line.split() + ([""] if not line or line[-1].isspace() else [])
    words: Iterable[str] = () if done else COMMANDS
    if done and (kind := COMMANDS.get(done[0].lower())) and len(done) <= len(fields(kind)):
        argument = fields(kind)[len(done) - 1].name
        words = candidates(kind, done[1].lower() if argument == "which" else argument, done[1:], partial)
    head = line[: len(line) - len(partial)]
    return [head + word for word in map(quote, words) if word.lower().startswith(partial.lower())]


def _words(argument: str, ports: Iterable[str]) -> Iterable[str]:
    return {**KEYWORDS, "port": ports, "target": ports, "type": _TYPES, "setting": KEYWORDS["switch"]}.get(
        argument, ()
    )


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
