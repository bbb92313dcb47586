"""`stowtui check`."""

from collections import Counter
from typing import NamedTuple

import typer

from engines.checker import Breach, check_plan
from engines.errors import InputError
from engines.problem.naming import slot_label
from engines.problem.words import counted, some
from engines.quality.cost import total_cost
from engines.ship import Location, Ship, ship_breaches
from engines.ship.segregation import DISCLAIMER, screening_notes
from stowtui.cli.opening import columns_json, remarks, require_plan
from stowtui.cli.options import Empty, File, Reading
from stowtui.cli.output import Exit, warn
from stowtui.cli.reporting import Reporting, Unneeded
from stowtui.document import Document, location_notes


class _Listed(NamedTuple):
    location: Location | None
    """Where the breach's slots are; None for one of the whole ship."""
    breach: Breach
    others: tuple[str, ...] = ()
    """The further locations that it involves."""


def check(
    *, file: File, empty: Empty = False, reporting: Reporting, reading: Reading, unneeded: Unneeded
) -> None:
    """List the breaches of the stored plan."""
    unneeded.mention()
    document = reading.read(file)
    if not document.locations and (document.waiting or document.source.aside):
        raise InputError(f"{document.path} gives no positions, so it holds no plan to check")
    require_plan(document)
    if empty:
        document = document.with_locations(each.without_choices() for each in document.locations)
    ship, locations = document.ship, reading.chosen(document)
    parts = [
        part
        for each in locations
        for part in ([each.name] if each.name in ship.by_name else each.name.split("+"))
    ]
    found = [
        _Listed(each, b) for each in locations for b in check_plan(each.problem, each.plan, partial=empty)
    ]
    found += _across(ship, parts, empty)
    if ship.waiting and not empty and reading.part is None:
        names = tuple(container.id for container in ship.waiting)
        found.append(_Listed(None, Breach("slot", f"no slot is given to {some(names)}", names, ())))
    notes = [*location_notes(locations), *_ship_notes(document, parts, whole=reading.part is None)]
    passed = all(each.breach.tolerated for each in found)
    for remark in remarks(document):
        warn(remark)
    lifts = _tolerated_lifts(ship, found)
    costs = {each.name: each.cost for each in locations}
    cost = total_cost(list(costs.values()))
    fields: dict[str, object] = {
        "ok": passed,
        "breaches": [*map(_as_json, found)],
        "hatch_overstows": lifts,
        "locations": [location.name for location in locations],
        "cost": cost.as_dict(),
        "costs": {name: each.as_dict() for name, each in costs.items()},
        "notes": notes,
        "warnings": remarks(document),
        "columns": columns_json(document),
    }
    # What needs action comes last, where it stays in sight.
    listed = sorted(
        (each for each in found if not _is_summed_up(each)), key=lambda each: not each.breach.tolerated
    )
    lines = [_lid_line(name, ports) for name, ports in lifts.items()]
    lines += [_as_text(each, named=len(document.locations) > 1) for each in listed]
    lines += [*(f"note: {note}" for note in notes), str(cost), _summary(locations, found)]
    reporting.deliver("\n".join(lines), fields, reading.inputs(file))
    raise typer.Exit(Exit.FINE if passed else Exit.REFUSED)


def _across(ship: Ship, parts: list[str], empty: bool) -> list[_Listed]:
    """The shift of a ship that is shown empty means nothing."""
    findings = (finding for finding in ship_breaches(ship, parts) if finding.locations or not empty)
    return [
        _Listed(ship.by_name[names[0]] if names else None, breach, names[1:]) for names, breach in findings
    ]


def _ship_notes(document: Document, parts: list[str], whole: bool) -> list[str]:
    ship = document.ship
    notes = screening_notes([ship.by_name[name] for name in parts], ship.waiting if whole else ())
    if notes and not all(ship.by_name[name].problem.rules.enforces("segregation") for name in parts):
        notes = ["Segregation is not checked where that rule is off."]
    if document.source.aside and whole:
        notes.append(f"not checked: {counted(len(document.source.aside), 'container')} without a position")
    if ship.rules.max_shift:
        from stowtui.configurator.balance_words import LOADING_COMPUTER, shift_text

        notes.append(f"The shift since the plan was opened is {shift_text(ship)}. {LOADING_COMPUTER}")
    return notes


def _is_summed_up(listed: _Listed) -> bool:
    return listed.breach.rule == "lid" and listed.breach.tolerated


def _tolerated_lifts(ship: Ship, found: list[_Listed]) -> dict[str, dict[str, int]]:
    """For each lid and port, how many containers are lifted."""
    lifts = {}
    for deck in {
        each.location.name: each.location for each in found if each.location and _is_summed_up(each)
    }.values():
        calls = {c.port for hold in ship.across_lid(deck) for c in hold.problem.containers}
        pairs = (
            (c.id, ship.ports[call])
            for call in sorted(calls)
            for c in deck.problem.containers
            if c.port > call
        )
        lifts[deck.name] = dict(Counter(port for name, port in pairs if (name, port) in ship.rules.lifts))
    return lifts


def _lid_line(name: str, ports: dict[str, int]) -> str:
    lifted = ", ".join(f"{counted(count, 'container')} at {port}" for port, count in ports.items())
    return f"{name}: lid: to reach the hold, lift {lifted} (tolerated)"


def _as_text(listed: _Listed, named: bool) -> str:
    location, breach, _ = listed
    where = f"{location.name}: " if named and location else ""
    message = breach.message.removesuffix(f" ({DISCLAIMER})")  # a note says it once
    return f"{where}{breach.rule}: {message}{' (tolerated)' if breach.tolerated else ''}"


def _as_json(listed: _Listed) -> dict[str, object]:
    location, breach, others = listed
    grams, millimetres = {"excess_kg": breach.excess / 1000}, {"excess_m": breach.excess / 1000}
    return {
        "location": location and location.name,
        "other_locations": others,
        "rule": breach.rule,
        "message": breach.message,
        "containers": breach.containers,
        "slots": [str(slot) for slot in breach.slots],
        "positions": [slot_label(location.problem, slot) for slot in breach.slots] if location else [],
        "tolerated": breach.tolerated,
        **{"weight": grams, "height": millimetres}.get(breach.rule, {}),
    }


def _summary(locations: tuple[Location, ...], found: list[_Listed]) -> str:
    tolerated = sum(each.breach.tolerated for each in found)
    count = len(found) - tolerated
    containers = counted(sum(len(location.problem.containers) for location in locations), "container")
    verdict = {0: "no breaches", 1: "1 breach"}.get(count, f"{count} breaches")
    if tolerated:
        verdict += f", {tolerated} tolerated"
    return f"{verdict}: {containers} in {counted(len(locations), 'location')}"
