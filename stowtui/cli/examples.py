"""`stowtui examples`."""

from stowtui.cli.options import Json
from stowtui.cli.output import say, say_json
from stowtui.examples import EXAMPLES, FOLDER
from stowtui.text import columns


def examples(as_json: Json = False) -> None:
    """List the bundled examples."""
    if as_json:
        rows = [
            {"name": e.name, "title": e.title, "path": str(e.path), "script": e.script and str(e.script)}
            for e in EXAMPLES
        ]
        say_json({"examples": rows})
    else:
        table = [(e.name, e.script.name if e.script else "-", e.title) for e in EXAMPLES]
        say(f"{columns([('name', 'script', 'what it is'), *table])}The files are in {FOLDER}")
