"""`stowtui locations`."""

from typing import Any

from engines.problem.words import counted
from stowtui.cli.opening import columns_json, remarks
from stowtui.cli.options import File, Reading
from stowtui.cli.output import warn
from stowtui.cli.reporting import Reporting, Unneeded
from stowtui.document import Location
from stowtui.text import columns

_SHOWN = ("name", "title", "cells", "containers", "placed", "locked", "breaches", "ports")


def locations(*, file: File, reporting: Reporting, reading: Reading, unneeded: Unneeded) -> None:
    """List the locations of a vessel."""
    unneeded.mention()
    document = reading.read(file)
    rows = [_describe(location) for location in document.locations]
    for remark in remarks(document):
        warn(remark)
    fields: dict[str, object] = {
        "containers": document.container_count,
        "title": document.title,
        "format": document.format,
        "rotation_guessed": document.rotation_guessed,
        "warnings": remarks(document),
        "locations": rows,
        "waiting": len(document.waiting),
        "columns": columns_json(document),
    }
    table = [[" ".join(row[key]) if key == "ports" else str(row[key]) for key in _SHOWN] for row in rows]
    located = sum(row["containers"] for row in rows)
    total = f"{counted(document.container_count, 'container')} in the file, {located} in these locations"
    reporting.deliver(columns([_SHOWN, *table]) + total, fields, reading.inputs(file))


def _describe(location: Location) -> dict[str, Any]:
    problem = location.problem
    return {
        "name": location.name,
        "title": location.title,
        "on_deck": location.on_deck,
        "stacks": len(problem.stacks),
        "cells": problem.cell_count,
        "containers": len(problem.containers),
        "placed": len(location.plan),
        "locked": len(problem.locked),
        "breaches": sum(not breach.tolerated for breach in location.breaches),
        "ports": [problem.ports[port] for port in sorted({c.port for c in problem.containers})],
        "notes": location.notes,
    }
