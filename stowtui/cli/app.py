"""The table of commands. `stowtui FILE` is short for `stowtui open FILE`."""

from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from stowtui.cli.flatten import flatten
from stowtui.cli.output import say
from stowtui.examples import resolve_path

_COMMANDS = (
    "open",
    "replay",
    "check",
    "repair",
    "changes",
    "locations",
    "show",
    "convert",
    "examples",
    "compile",
    "generate",
    "bench",
)
_OWN_OPTIONS = ("-h", "--help", "--version", "--install-completion", "--show-completion")

_HELP = """Stow or correct a below-deck bay section, seeing at every step which placements still lead to
a valid plan.

`stowtui [FILE]` opens the terminal interface; with no file it offers the bundled examples.
`stowtui open --help` lists its options, such as --engine, --restricted, --empty, --vessel and --ports.
"""
_EPILOG = """Exit status: 0 fine; 1 a breach, a refused step or an infeasible location;
2 bad input or usage; 3 undecided."""


class _OpenByDefault(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:
            args = [] if ctx.resilient_parsing else ["open"]
        elif args[0] not in (*_COMMANDS, *_OWN_OPTIONS) and _is_for_open(args[0]):
            args = ["open", *args]
        return super().parse_args(ctx, args)


def _is_for_open(word: str) -> bool:
    """A plain word that names no file is more likely a mistyped command."""
    return not word.isalpha() or len(word) > 40 or resolve_path(Path(word)).exists()


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"stowtui {version('stowtui')}")
        raise typer.Exit


# Plain help, because importing Rich would double the time that --help takes.
app = typer.Typer(
    cls=_OpenByDefault,
    help=_HELP,
    epilog=_EPILOG,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    subcommand_metavar="[FILE] | COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Carries the options that belong to no command."""


for _name in _COMMANDS:
    app.command(_name)(flatten(getattr(import_module(f"stowtui.cli.{_name}"), _name)))
