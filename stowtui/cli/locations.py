"""`stowtui locations`."""

from typing import Any

from engines.checker import check_plan
from stowtui.cli.opening import remarks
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
    }
    table = [[" ".join(row[key]) if key == "ports" else str(row[key]) for key in _SHOWN] for row in rows]
    below = sum(row["containers"] for row in rows)
    total = f"{document.container_count} containers in the file, {below} in these locations"
    reporting.deliver(columns([_SHOWN, *table]) + total, fields, reading.inputs(file))


def _describe(location: Location) -> dict[str, Any]:
    problem = location.problem
    partial = len(location.plan) < len(problem.containers)
    return {
        "name": location.name,
        "title": location.title,
        "stacks": len(problem.stacks),
        "cells": problem.cell_count,
        "containers": len(problem.containers),
        "placed": len(location.plan),
        "locked": len(problem.locked),
        "breaches": sum(
            not breach.tolerated for breach in check_plan(problem, location.plan, partial=partial)
        ),
        "ports": [problem.ports[port] for port in sorted({c.port for c in problem.containers})],
        "notes": location.notes,
    }
