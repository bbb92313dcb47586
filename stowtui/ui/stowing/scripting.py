"""The `:` line, and the switch of engine."""

from __future__ import annotations

from dataclasses import replace

from engines.solving.options import ENGINES
from stowtui.configurator import COMMANDS, Command, State, complete_line, parse_command, usage
from stowtui.ui.stowing.correcting import show_explanation
from stowtui.ui.stowing.placing import apply_and_show
from stowtui.ui.stowing.station import Station
from stowtui.ui.views.menu import Entry, Menu
from stowtui.ui.views.prompt import Completions, Prompt, read_path

_SAVE_WORDS, _QUIT_WORDS = ("save", "w"), ("quit", "q")
_ENGINE_WORDS = {
    "auto": "exact and quick at any size",
    "bdd": "compiles first; counts the plans left",
    "sat": "the paper's SAT configurator",
    "smt": "Z3, if it is installed",
}


async def command_line(station: Station, history: list[str]) -> None:
    def read(text: str) -> Command | str | None:
        if text and history[-1:] != [text]:
            history.append(text)
        return text if text.partition(" ")[0] in _SAVE_WORDS + _QUIT_WORDS else parse_command(text)

    advice = "A script command, save [FILE] or quit. tab completes, up recalls."
    prompt = Prompt(
        station.desk, ":", advice, complete=lambda text: _complete(text, station.state), history=history
    )
    command = await prompt.run(read)
    if isinstance(command, Command):
        outcome = await apply_and_show(station, command)
        if outcome.explanation or not outcome.ok:
            await show_explanation(station, outcome)
    elif command:
        word, _, name = command.partition(" ")
        if word in _QUIT_WORDS:
            await station.desk.quit()
        else:
            await station.save(read_path(name.strip()) if name else station.workspace.target)


async def switch_engine(station: Station) -> None:
    configurator, workspace = station.analyst.configurator, station.workspace
    now = configurator.settings.options
    entries = [
        Entry(f"{name:<5} {_ENGINE_WORDS[name]}{' (in use: restarts)' * (name == now.engine)}", name, key)
        for name, key in zip(ENGINES, "absm", strict=True)
    ]
    if engine := await Menu(station.desk, "Engine", entries).run():
        options = replace(now, engine=engine)
        await station.analyst.call(lambda _: configurator.use_engine(options), "Starting the engine")
        workspace.settings = replace(workspace.settings, options=options)
        station.say(f"The engine is {engine}.")


def _complete(text: str, state: State) -> Completions:
    start = text.rfind(" ") + 1
    kind = COMMANDS.get(text.strip().partition(" ")[0].lower())
    advice = f"{usage(kind)}: {kind.__doc__}" if kind else ""
    return Completions(start, [line[start:] + " " for line in complete_line(text, state)], advice)
