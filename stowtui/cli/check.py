"""`stowtui check`."""

import typer

from engines.checker import Breach, check_plan
from engines.errors import InputError
from engines.problem.naming import counted
from stowtui.cli.opening import remarks
from stowtui.cli.options import Empty, File, Reading
from stowtui.cli.output import Exit, warn
from stowtui.cli.reporting import Reporting, Unneeded
from stowtui.document import Location

Finding = tuple[Location, Breach]


def check(
    *, file: File, empty: Empty = False, reporting: Reporting, reading: Reading, unneeded: Unneeded
) -> None:
    """List the breaches of the stored plan."""
    unneeded.mention()
    document = reading.read(file)
    if not document.locations and any(not unit.position for unit in document.source.aside):
        raise InputError(f"{document.path} gives no positions below deck, so it holds no plan to check")
    locations = tuple(each.without_choices() if empty else each for each in reading.chosen(document))
    findings = [
        (location, breach)
        for location in locations
        for breach in check_plan(location.problem, location.plan, partial=empty)
    ]
    notes = _notes(locations)
    others = document.container_count - sum(len(each.problem.containers) for each in document.locations)
    if others > 0 and reading.location is None:
        notes.append(f"not checked: {counted(others, 'container')} on deck or without a position")
    passed = all(breach.tolerated for _, breach in findings)
    for remark in remarks(document):
        warn(remark)
    fields: dict[str, object] = {
        "ok": passed,
        "breaches": [_as_json(*finding) for finding in findings],
        "locations": [location.name for location in locations],
        "notes": notes,
        "warnings": remarks(document),
    }
    lines = [_as_text(*finding, named=len(document.locations) > 1) for finding in findings]
    lines += [*(f"note: {note}" for note in notes), _summary(locations, findings)]
    reporting.deliver("\n".join(lines), fields, reading.inputs(file))
    raise typer.Exit(Exit.FINE if passed else Exit.REFUSED)


def _notes(locations: tuple[Location, ...]) -> list[str]:
    """Each once, with the locations that it concerns unless that is all."""
    concerned: dict[str, list[str]] = {}
    for location in locations:
        for note in location.notes:
            concerned.setdefault(note, []).append(location.name)
    return [
        note if len(names) == len(locations) else f"{note} ({', '.join(names)})"
        for note, names in concerned.items()
    ]


def _as_text(location: Location, breach: Breach, named: bool) -> str:
    where = f"{location.name}: " if named else ""
    return f"{where}{breach.rule}: {breach.message}{' (tolerated)' if breach.tolerated else ''}"


def _as_json(location: Location, breach: Breach) -> dict[str, object]:
    excess = {"weight": {"excess_kg": breach.excess / 1000}, "height": {"excess_m": breach.excess / 1000}}
    return {
        "location": location.name,
        "rule": breach.rule,
        "message": breach.message,
        "containers": breach.containers,
        "slots": [str(slot) for slot in breach.slots],
        "tolerated": breach.tolerated,
        **excess.get(breach.rule, {}),
    }


def _summary(locations: tuple[Location, ...], findings: list[Finding]) -> str:
    tolerated = sum(breach.tolerated for _, breach in findings)
    count = len(findings) - tolerated
    containers = counted(sum(len(location.problem.containers) for location in locations), "container")
    verdict = {0: "no breaches", 1: "1 breach"}.get(count, f"{count} breaches")
    if tolerated:
        verdict += f", {tolerated} tolerated"
    return f"{verdict}: {containers} in {counted(len(locations), 'location')}"
