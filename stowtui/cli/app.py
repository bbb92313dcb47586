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

_HELP = """Stow or correct a container ship, or one section of it, seeing at every step which placements
still lead to a valid plan.

`stowtui [FILE]` opens the terminal interface; with no file it offers the bundled examples.
`stowtui open --help` lists its options, such as --engine, --restricted, --empty, --vessel and --ports.
"""
_EPILOG = """Exit status: 0 fine; 1 a breach, a refused step or an infeasible plan;
2 bad input or usage; 3 undecided."""


class _OpenByDefault(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if not args:
            args = [] if ctx.resilient_parsing else ["open"]
        elif (at := self._find_command(args)) is not None:
            args = [args[at], *args[:at], *args[at + 1 :]]
        elif args[0] not in _OWN_OPTIONS and _is_for_open(args[0]):
            args = ["open", *args]
        return super().parse_args(ctx, args)

    def _find_command(self, args: list[str]) -> int | None:
        """Options may come before the command, and the value of one may be spelt like a command."""
        with_value = {
            name
            for command in self.commands.values()
            for parameter in command.params
            if not getattr(parameter, "is_flag", True)
            for name in parameter.opts
        }
        at = 0
        while at < len(args) and args[at].startswith("-") and args[at] not in ("--", "--version"):
            at += 2 if args[at] in with_value else 1
        return at if at < len(args) and args[at] in _COMMANDS else None


def _is_for_open(word: str) -> bool:
    """A plain word that names no file is more likely a mistyped command."""
    return not word.isalpha() or len(word) > 40 or resolve_path(Path(word)).exists()


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"stowtui {version('stowtui')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Carries the options that belong to no command."""


def make_app(args: list[str]) -> typer.Typer:
    """With only the command that the arguments begin with, if they do: the others would slow the start."""
    app = typer.Typer(
        cls=_OpenByDefault,
        callback=_root,
        help=_HELP,
        epilog=_EPILOG,
        rich_markup_mode=None,  # importing Rich would double the time that --help takes
        pretty_exceptions_enable=False,
        subcommand_metavar="[FILE] | COMMAND [ARGS]...",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [name for name in _COMMANDS if [name] == args[:1]] or _COMMANDS:
        app.command(name)(flatten(getattr(import_module(f"stowtui.cli.{name}"), name)))
    return app
