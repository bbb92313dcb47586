"""`stowtui convert`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from stowtui.cli.heading import Heading
from stowtui.cli.opening import check_target, columns_json, remarks, save_document
from stowtui.cli.options import FILE_HELP, Empty, Force, Json, Reading
from stowtui.cli.output import say_json, warn
from stowtui.cli.reporting import Unneeded


def convert(
    *,
    source: Annotated[Path, typer.Argument(metavar="IN", help=FILE_HELP)],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="Its extension chooses the format.")],
    as_json: Json = False,
    empty: Empty = False,
    force: Force = False,
    reading: Reading,
    heading: Heading,
    unneeded: Unneeded,
) -> None:
    """Write a file in another format."""
    from stowtui.vessel import extract_location

    unneeded.mention()
    header = heading.header()
    check_target(target, reading.inputs(source), force)
    document = reading.read(source)
    if reading.part is not None and reading.cargo is None:
        document = extract_location(document, reading.part)
    if empty:
        document = replace(document, locations=tuple(each.without_choices() for each in document.locations))
    for remark in remarks(document):
        warn(remark)
    warnings = save_document(document, target, header)
    if as_json:
        say_json(
            {
                "output": str(target),
                "containers": document.container_count,
                "warnings": [*remarks(document), *warnings],
                "columns": columns_json(document),
            }
        )
