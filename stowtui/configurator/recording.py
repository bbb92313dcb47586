"""Turns the accepted commands of a run into a script that stands on its own."""

from collections.abc import Sequence

from engines.problem import Problem
from stowtui.configurator import commands
from stowtui.configurator.settings import Settings
from stowtui.configurator.state import State


def opening_lines(problem: Problem, settings: Settings, empty: bool) -> list[str]:
    """Commands that do what the options did, so that a replay does not need them again."""
    opening: list[commands.Command] = [commands.Relax(rule) for rule in sorted(problem.rules.relaxed)]
    if problem.rules.max_overstows:
        opening.append(commands.Overstows(problem.rules.max_overstows))
    if empty:
        opening.append(commands.Lift("all"))
    # Rounding forces more containers, which gives footings that exact weights would not.
    groups = [] if settings.groups is None else [f"# recorded with --groups {settings.groups}"]
    return [*groups, *map(str, opening)]


def script_text(opening: Sequence[str], recording: Sequence[str], state: State) -> str:
    lines = [*opening, *recording]
    if state.complete and state.forced:
        lines.append(f"{commands.Arrange(state.forced)}  # forced")
    return "".join(f"{line}\n" for line in lines)
