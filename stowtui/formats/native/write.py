"""Writes a native file with one container a line, which TOML libraries cannot be made to do."""

import json
from collections.abc import Iterator, Sequence
from decimal import Decimal

from engines.problem import Rules
from stowtui.document import DeckContainer, Document, Location
from stowtui.formats.native.attachment import pack
from stowtui.formats.native.containers import container_table
from stowtui.formats.native.details import details_tables
from stowtui.formats.native.read import VERSION
from stowtui.formats.native.stacks import stack_table
from stowtui.formats.text import printable
from stowtui.vessel.manifest import manifest
from stowtui.vessel.rotation import rotation_of


def write_native(document: Document) -> tuple[bytes, tuple[str, ...]]:
    source, ports = document.source, rotation_of(document)
    cargo = [entry.container for entry in manifest(document)]
    top: dict[str, object] = {
        "version": VERSION,
        "title": document.title,
        "ports": list(ports),
        "ports_guessed": document.rotation_guessed,
        "bundled": max(0, document.container_count - len(cargo)) or None,
        "aside": _outside(source.aside, source.ports),
        "details": list(details_tables(cargo, source.baplie)),
        "excerpt": source.excerpt,
    }
    lines = list(_assignments(top))
    if source.baplie is not None:
        lines += [
            "# The message that this plan came from, compressed.",
            f'baplie = """\n{pack(source.baplie)}"""',
        ]
    if not document.locations:
        lines.append("locations = []")
    for location in document.locations:
        lines += ["", "[[locations]]", *_assignments(_location_table(location, ports))]
    return "\n".join([*lines, ""]).encode(), ()


def _location_table(location: Location, shared_ports: tuple[str, ...]) -> dict[str, object]:
    problem = location.problem
    plan = {**location.plan, **problem.locked}
    return {
        "name": location.name,
        "title": location.title,
        "notes": list(location.notes),
        "ports": None if problem.ports == shared_ports else list(problem.ports),
        "rules": _rules_table(problem.rules),
        "stacks": [stack_table(stack) for stack in problem.stacks],
        "blocked": [str(slot) for slot in sorted(problem.blocked)],
        "kept_empty": [str(slot) for slot in sorted(location.kept_empty)],
        "containers": [
            container_table(container, problem.ports)
            | {"slot": str(plan.get(container.id, "")), "locked": container.id in problem.locked}
            for container in problem.containers
        ],
        "deck": _outside(location.deck, problem.ports),
    }


def _rules_table(rules: Rules) -> dict[str, object] | None:
    if rules == Rules(stack_weights=rules.stack_weights):
        return None
    return {"relax": sorted(rules.relaxed), "overstow": rules.overstow, "max_overstows": rules.max_overstows}


def _outside(others: Sequence[DeckContainer], ports: Sequence[str]) -> list[dict[str, object]]:
    return [container_table(other.container, ports) | {"position": other.position} for other in others]


def _assignments(table: dict[str, object]) -> Iterator[str]:
    """Leaves out what is empty or false, which is what the reader assumes."""
    for key, value in table.items():
        if value is not False and value not in (None, "", []):
            yield f"{key} = {_value(value)}"


def _value(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_assignments(value))} }}"
    if isinstance(value, list):
        entries = [_value(entry) for entry in value]
        if any(" " in entry for entry in entries):
            return "[\n" + "".join(f"  {entry},\n" for entry in entries) + "]"
        return f"[{', '.join(entries)}]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return json.dumps(printable(value) if isinstance(value, str) else value, ensure_ascii=False)
