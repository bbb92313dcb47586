"""`stowtui generate`."""

from pathlib import Path
from typing import Annotated

import typer

from stowtui.cli.opening import save_document
from stowtui.cli.options import Json, Output, Seed
from stowtui.cli.output import say, say_json

_USUAL_GROUPS = 5


def generate(
    cells: Annotated[int, typer.Option(metavar="N", help="The size of the location, up to 600.")] = 44,
    containers: Annotated[
        int | None, typer.Option(metavar="N", help="How many to stow.", show_default="9 for 10 cells")
    ] = None,
    groups: Annotated[
        int | None,
        typer.Option(metavar="N", help="Classes of identical containers.", show_default=str(_USUAL_GROUPS)),
    ] = None,
    seed: Seed = 0,
    varied: Annotated[
        bool, typer.Option("--varied", help="Exact weights that differ within a group, and high cubes.")
    ] = False,
    empty: Annotated[
        bool, typer.Option("--empty", help="Leave out the plan that shows it feasible.")
    ] = False,
    as_json: Json = False,
    output: Output = None,
) -> None:
    """Make a feasible location in the paper's proportions; without -o, print it as TOML."""
    from engines.problem import generator
    from stowtui.document import Document, Location
    from stowtui.formats.native.write import write_native

    containers = (9 * cells + 5) // 10 if containers is None else containers
    groups = min(_USUAL_GROUPS, containers) if groups is None else groups
    problem, plan = generator.generate(cells, containers, groups, seed, varied=varied)
    title = f"{cells} cells, {containers} containers, {groups} groups{', varied' * varied}, seed {seed}"
    location = Location("1", problem, {} if empty else plan, title=title)
    document = Document(output or Path("generated.toml"), "native", (location,), containers)
    text = None if output else write_native(document)[0].decode()
    warnings = save_document(document, output) if output else ()
    if as_json:
        say_json(
            {"output": output and str(output), "containers": containers, "warnings": warnings, "text": text}
        )
    elif text:
        say(text.rstrip("\n"))
