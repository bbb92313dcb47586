"""The prompt for a script command."""

from collections.abc import Callable

from stowtui.configurator import COMMANDS, Command, parse_command, usage
from stowtui.ui.dialogs.prompt import Completions, Prompt

_OWN_WORDS = {"save": "save", "w": "save", "quit": "quit", "q": "quit"}


async def ask_command(
    completions: Callable[[str], list[str]], history: list[str]
) -> Command | tuple[str, str] | None:
    """A script command, or else "save" or "quit" with the rest of the line."""

    def read(text: str) -> Command | tuple[str, str] | None:
        if text and history[-1:] != [text]:
            history.append(text)
        word, _, rest = text.partition(" ")
        return (_OWN_WORDS[word], rest.strip()) if word in _OWN_WORDS else parse_command(text)

    def complete(text: str) -> Completions:
        start, kind = text.rfind(" ") + 1, COMMANDS.get(text.strip().partition(" ")[0].lower())
        words = [whole[start:] + " " for whole in completions(text)]
        return Completions(start, words, f"{usage(kind)}: {kind.__doc__}" if kind else "")

    advice = "A script command, save [FILE] or quit. tab completes, up recalls."
    return await Prompt(":", read, advice, complete=complete, history=history).ask()
