"""`stowtui show`."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from engines.errors import InputError
from stowtui.cli.choices import one_of
from stowtui.cli.opening import check_target
from stowtui.cli.options import File, Force, Json, Reading
from stowtui.cli.output import say, say_json

_BY_EXTENSION = {"": "text", ".txt": "text", ".svg": "svg", ".html": "html", ".htm": "html"}
_MAIL_WIDTH = 80


def show(
    file: File,
    reading: Reading,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write a .txt, .svg or .html file.")
    ] = None,
    format: Annotated[str | None, one_of(("text", "svg", "html"), "Whatever the extension says.")] = None,
    width: Annotated[
        int | None,
        typer.Option(min=20, metavar="N", help="Of the text.", show_default="the terminal's, or 80"),
    ] = None,
    containers: Annotated[
        bool, typer.Option(help="List the containers under each text or HTML plan.")
    ] = True,
    since: Annotated[
        Path | None, typer.Option(metavar="OLD", help="Mark what differs from this earlier plan.")
    ] = None,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Print the plan bay by bay, deck and hold, as text, SVG or HTML."""
    from stowtui.formats import write_atomically
    from stowtui.printout import locations_to_print, make_printout, render_html, render_svg, render_text
    from stowtui.vessel.differences import compare

    format = format or _BY_EXTENSION.get(output.suffix.lower() if output else "")
    if format is None:
        raise InputError(f"cannot tell a format from the name {output}: use .txt, .svg or .html, or --format")
    check_target(output, [*reading.inputs(file), *(reading.inputs(since) if since else ())], force)
    document = reading.read(file)
    edits = compare(reading.read(since), document).differences if since else ()
    printout = make_printout(document, locations_to_print(document, reading.part), edits)

    if format == "text":
        usual = _MAIL_WIDTH if output else max(20, shutil.get_terminal_size((_MAIL_WIDTH, 24)).columns)
        text = render_text(printout, width or usual, containers)
    else:
        text = render_svg(printout) if format == "svg" else render_html(printout, containers)
    if output:
        write_atomically(output, text.encode())
    if as_json:
        say_json({"output": output and str(output), "text": None if output else text})
    elif not output:
        # As character references, markup is right whatever the encoding of standard output.
        say((text if format == "text" else text.encode("ascii", "xmlcharrefreplace").decode()).rstrip("\n"))
