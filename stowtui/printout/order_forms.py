"""A work order as text, HTML or a table."""

import textwrap
from collections.abc import Iterator
from html import escape
from itertools import groupby
from pathlib import Path

from rich.cells import cell_len

from stowtui.formats import csv_text, printable, write_atomically, write_table
from stowtui.printout.page import html_file, sheets_html, wrapped
from stowtui.printout.sheet import make_printout
from stowtui.printout.text import items
from stowtui.printout.work_order import Task, WorkOrder
from stowtui.text import padded

_TABLE_HEADER = ("container", "from", "to", "note")
_TASK_HEADER = ("container", "from", "to", "cargo", "note")
_NONE = "no changes"


def write_order(order: WorkOrder, path: Path) -> None:
    """As .csv, .xlsx or .html if the name says so, otherwise as text."""
    suffix = path.suffix.lower()
    if suffix in (".csv", ".xlsx"):
        write_table(path, _TABLE_HEADER, _table(order))
    else:
        write_atomically(path, (order_html if suffix in (".html", ".htm") else order_text)(order).encode())


def order_csv(order: WorkOrder) -> str:
    return csv_text(_TABLE_HEADER, _table(order))


def order_text(order: WorkOrder, width: int = 80) -> str:
    if not order.tasks:
        return f"{_NONE}\n"
    notes = items([*map(printable, order.notes)], width)
    lines = [*textwrap.wrap(printable(order.title), width), *textwrap.wrap(order.summary, width), *notes]
    rows = [_TASK_HEADER, *map(_cells, order.tasks)]
    starts = ("  " + "  ".join(cells) + "  " for cells in padded([row[:-1] for row in rows]))
    header, *texts = (_with_note(start, row[-1], width) for start, row in zip(starts, rows, strict=True))
    for heading, places in _stages(order):
        lines += ["", heading, "=" * len(heading), *header]
        for place, numbers in places:
            lines += [place, *(line for number in numbers for line in texts[number])]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def order_html(order: WorkOrder) -> str:
    """The tasks, and then the plan of each bay that they touch."""
    lines = [f"<p>{escape(order.summary) if order.tasks else _NONE}</p>"]
    lines.append(wrapped("ul", "li", map(printable, order.notes)))
    for heading, places in _stages(order):
        lines.append(
            f'<h2>{heading}</h2><table class="order"><thead>{wrapped("tr", "th", _TASK_HEADER)}</thead>'
        )
        for place, numbers in places:
            lines.append(f'<tbody><tr><th colspan="{len(_TASK_HEADER)}">{escape(place)}</th></tr>')
            for task in (order.tasks[number] for number in numbers):
                shifted = task.is_restow and task.difference is not None
                lines.append(wrapped("tr", "td", _cells(task), "marked" * shifted))
            lines.append("</tbody>")
        lines.append("</table>")
    entries = (entry for each in order.differences for entry in (each.before, each.after))
    touched = {entry.location.bay or entry.location.name for entry in entries if entry and entry.location}
    bays = [each for each in order.document.locations if (each.bay or each.name) in touched]
    sheets = make_printout(order.document, bays, order.differences).sheets
    return html_file(printable(order.title), [*lines, *sheets_html(sheets, containers=False)])


def _table(order: WorkOrder) -> list[tuple[str, ...]]:
    """One row for each container that differs, for a program to read."""
    return [
        (
            each.container,
            each.origin,
            each.target,
            "; ".join(filter(None, ("restow" * each.restow, each.note))),
        )
        for each in order.differences
    ]


def _stages(order: WorkOrder) -> Iterator[tuple[str, list[tuple[str, list[int]]]]]:
    """Each stage's heading, with each bay's heading and the numbers of its tasks."""
    tasks = order.tasks
    stages = groupby(range(len(tasks)), lambda number: tasks[number].stage)
    for count, (stage, numbers) in enumerate(stages, 1):
        places = groupby(numbers, lambda number: tasks[number].place)
        yield f"{count}. {stage}", [(printable(place), list(own)) for place, own in places]


def _cells(task: Task) -> tuple[str, ...]:
    return tuple(map(printable, task.row))


def _with_note(start: str, note: str, width: int) -> list[str]:
    """A note that does not fit goes below."""
    if cell_len(start + note) <= width:
        return [start + note]
    indent = " " * 6
    return [start, *textwrap.wrap(note, width, initial_indent=indent, subsequent_indent=indent)]
