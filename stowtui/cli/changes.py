"""`stowtui changes`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stowtui.cli.opening import check_target, require_plan
from stowtui.cli.options import Force, Json, Reading
from stowtui.cli.output import say, say_json, warn

if TYPE_CHECKING:
    from stowtui.vessel.differences import Difference


def changes(
    *,
    before: Annotated[Path, typer.Argument(metavar="OLD", help="The plan that the terminal has.")],
    after: Annotated[Path, typer.Argument(metavar="NEW", help="The corrected plan.")],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
    as_json: Json = False,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Write .html, .csv, .xlsx or else text."),
    ] = None,
    force: Force = False,
    reading: Reading,
) -> None:
    """List what differs between two plans, as a work order."""
    from stowtui.printout import make_work_order, order_csv, order_text, write_order

    check_target(output, [*reading.inputs(before), *reading.inputs(after)], force)
    old, new = reading.read(before), reading.read(after)
    for document in (old, new):
        require_plan(document)
        for warning in document.warnings:
            warn(f"{document.path.name}: {warning}")
    order = make_work_order(old, new, reading.part)
    if output:
        write_order(order, output)
    if as_json:
        say_json({"changes": [*map(_as_json, order.differences)], "not_compared": order.uncompared})
    elif not output:
        say("\n".join((order_csv if as_csv else order_text)(order).splitlines()))
    for sentence in order.uncompared if as_csv or output or not order.tasks else ():
        warn(sentence)


def _as_json(difference: "Difference") -> dict[str, object]:
    return {
        "container": difference.container,
        "from": difference.origin or None,
        "to": difference.target or None,
        "note": difference.note,
        "moved": difference.moved,
        "restow": difference.restow,
        "facts": {fact.name: {"from": fact.was, "to": fact.now} for fact in difference.facts},
    }
