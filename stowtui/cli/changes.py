"""`stowtui changes`."""

from pathlib import Path
from typing import Annotated

import typer

from stowtui.cli.opening import check_target
from stowtui.cli.options import Force, Json, Reading
from stowtui.cli.output import say, say_json


def changes(
    *,
    before: Annotated[Path, typer.Argument(metavar="OLD", help="The plan that the terminal has.")],
    after: Annotated[Path, typer.Argument(metavar="NEW", help="The corrected plan.")],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    as_json: Json = False,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write .csv, .xlsx or else text.")
    ] = None,
    force: Force = False,
    reading: Reading,
) -> None:
    """List what changed between two plans."""
    from stowtui.configurator import changes_csv, changes_text, list_changes, write_changes

    check_target(output, [*reading.inputs(before), *reading.inputs(after)], force)
    found = list_changes(reading.chosen(reading.read(before)), reading.chosen(reading.read(after)))
    if output:
        write_changes(found, output)
    if as_json:
        rows = [
            {"container": c.container, "from": c.origin or None, "to": c.target or None, "note": c.note}
            for c in found
        ]
        say_json({"changes": rows})
    elif not output:
        say("\n".join((changes_csv if as_csv else changes_text)(found).splitlines()))
