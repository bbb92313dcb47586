"""The options of the commands that report on a file and search nothing."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from engines.solving.options import ENCODINGS, ENGINES
from stowtui.cli.choices import one_of
from stowtui.cli.flatten import OptionGroup
from stowtui.cli.opening import check_target
from stowtui.cli.options import Force, Json
from stowtui.cli.output import safe, say, warn


@dataclass(frozen=True)
class Reporting(OptionGroup):
    as_json: Json = False
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Also write the report here.")
    ] = None
    force: Force = False

    def deliver(self, text: str, fields: dict[str, object], inputs: list[Path]) -> None:
        from stowtui.formats import write_atomically

        report = json.dumps(fields) if self.as_json else safe(text)
        if self.output:
            check_target(self.output, inputs, self.force)
            write_atomically(self.output, f"{report}\n".encode())
        say(report)


@dataclass(frozen=True)
class Unneeded(OptionGroup):
    """The options of a search, accepted so that a script can give the same ones to every command."""

    engine: Annotated[str | None, one_of(ENGINES, "", hidden=True)] = None
    encoding: Annotated[str | None, one_of(ENCODINGS, "", hidden=True)] = None
    groups: Annotated[int | None, typer.Option(hidden=True)] = None
    budget: Annotated[float | None, typer.Option(hidden=True, min=0)] = None
    seed: Annotated[int | None, typer.Option(hidden=True)] = None
    restricted: Annotated[bool, typer.Option("--restricted", hidden=True)] = False

    def mention(self) -> None:
        given = [
            f"--{name}" for name, value in vars(self).items() if value is not None and value is not False
        ]
        if given:
            warn(f"this command searches nothing, so it does without {', '.join(given)}")
