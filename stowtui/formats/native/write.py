"""Writes a native file with one container a line, which TOML libraries cannot be made to do."""

import json
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from engines.problem import Container, Rules
from engines.problem.naming import slot_label
from stowtui.amounts import TONNE, in_units
from stowtui.document import Document, Location
from stowtui.formats.native.attachment import pack
from stowtui.formats.native.containers import container_table
from stowtui.formats.native.read import VERSION
from stowtui.formats.native.ship_rules import ship_rules_table
from stowtui.formats.native.stacks import stack_table
from stowtui.formats.text import printable


def write_native(document: Document) -> tuple[bytes, tuple[str, ...]]:
    source, ports, locations = document.source, document.ports, document.locations
    rules = Counter(location.problem.rules for location in locations)
    usual = max(rules, key=rules.__getitem__, default=Rules())
    listed = len(document.waiting) + len(source.aside) + sum(len(at.problem.containers) for at in locations)
    aside = [container_table(c, source.ports) | {"position": position} for c, position in source.aside]
    top: dict[str, object] = {
        "version": VERSION,
        "title": document.title,
        "ports": list(dict.fromkeys((*ports, *(source.ports[c.port] for c, _ in source.aside)))),
        "ports_guessed": document.rotation_guessed or None,
        "this_port": document.this_port,
        "next_port": document.next_port,
        "rules": None if usual == Rules() else _rules_table(usual),
        "waiting": [container_table(container, ports) for container in document.waiting],
        "aside": aside,
        "bundled": max(0, document.container_count - listed) or None,
        "excerpt": source.excerpt or None,
    }
    if any(location.problem.stacks[0].address for location in locations) or document.ship_rules.max_shift:
        top |= ship_rules_table(document.ship_rules)
    lines = list(_assignments(top, "\n"))
    if source.baplie is not None:
        lines += [
            "# The message that this plan came from, compressed.",
            f'baplie = """\n{pack(source.baplie)}"""',
        ]
    if not locations:
        lines.append("locations = []")
    for location in locations:
        lines += ["", "[[locations]]", *_assignments(_location_table(location, document, usual), "\n")]
    return "\n".join([*lines, ""]).encode(), ()


def _location_table(location: Location, document: Document, usual: Rules) -> dict[str, object]:
    problem, spellings = location.problem, document.source.spellings
    plan = {**location.plan, **problem.locked}

    def entry(container: Container) -> dict[str, object]:
        table = container_table(container, problem.ports)
        if slot := plan.get(container.id):
            position = spellings.get((container.id, slot_label(problem, slot))) if spellings else None
            table |= {
                "slot": str(slot),
                "position": position,
                "locked": container.id in problem.locked or None,
            }
        return table

    return {
        "name": location.name,
        "title": location.title,
        "on_deck": location.on_deck or None,
        "closed": location.closed or None,
        "notes": list(location.notes),
        "ports": None if problem.ports == document.ports else list(problem.ports),
        "rules": None if problem.rules == usual else _rules_table(problem.rules),
        "stacks": [stack_table(stack) for stack in problem.stacks],
        "blocked": [str(slot) for slot in sorted(problem.blocked)],
        "kept_empty": [str(slot) for slot in sorted(location.kept_empty)],
        "containers": list(map(entry, problem.containers)),
    }


def _rules_table(rules: Rules) -> dict[str, object]:
    return {
        "relax": sorted(rules.relaxed),
        "overstow": rules.overstow,
        "max_overstows": rules.max_overstows,
        "stack_weights": rules.stack_weights,
        "tier_caps_t": [in_units(cap, TONNE) for cap in rules.tier_caps],
    }


def _assignments(table: dict[str, object], newline: str = "") -> Iterator[str]:
    """Leaves out what is None or empty. With `newline`, long entries of a list each get a line."""
    for key, value in table.items():
        if value not in (None, "", []):
            yield f"{key} = {_value(value, newline)}"


def _value(value: object, newline: str = "") -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_assignments(value))} }}"
    if isinstance(value, list):
        entries = [_value(entry) for entry in value]
        if newline and any(" " in entry for entry in entries):
            return "[\n" + "".join(f"  {entry},\n" for entry in entries) + "]"
        return f"[{', '.join(entries)}]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return json.dumps(printable(value) if isinstance(value, str) else value, ensure_ascii=False)
