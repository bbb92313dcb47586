"""An option that takes one of a few words, which the shell can complete."""

from collections.abc import Sequence
from typing import Any

import typer


def one_of(words: Sequence[str], help: str, hidden: bool = False) -> Any:
    def parse(text: str) -> str:
        if text.lower() not in words:
            raise typer.BadParameter(f"{text!r} is not one of {', '.join(words)}")
        return text.lower()

    return typer.Option(
        parser=parse, metavar="|".join(words), help=help, hidden=hidden, autocompletion=lambda: list(words)
    )
