"""What is settled when a plan opens: its rules, and what later plans are compared with."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engines.errors import InputError
from engines.ship import Moments, as_opened
from stowtui.document import Document
from stowtui.vessel.default_limits import default_tier_caps, supply_limits


def with_rules(document: Document, **changes: Any) -> Document:
    """`changes` are fields of `Rules`, for every location."""
    locations = (
        old if rules == old.problem.rules else replace(old, problem=replace(old.problem, rules=rules))
        for old in document.locations
        for rules in [replace(old.problem.rules, **changes)]
    )
    return replace(document, locations=tuple(locations))


def with_default_caps(document: Document) -> Document:
    if any(location.problem.rules.tier_caps for location in document.locations):
        return document
    return with_rules(document, tier_caps=default_tier_caps(document.locations))


def with_limits(document: Document, weight: int | None = None, height: int | None = None) -> Document:
    return replace(
        document, locations=tuple(supply_limits(old, weight, height) for old in document.locations)
    )


def with_max_shift(document: Document, limits: Mapping[str, int]) -> Document:
    """They replace those of the same name."""
    names = (*Moments._fields, "bay")
    for name, most in limits.items():
        if name not in names or most < 0:
            raise InputError(f"a shift has a limit of 0 or more on {', '.join(names)}; not {name}={most}")
    rules = document.ship_rules
    return replace(document, ship_rules=replace(rules, max_shift={**rules.max_shift, **limits}))


def take_as_opened(document: Document) -> Document:
    """Its lifts and its conflicts are tolerated from here on, and the shift is measured from it."""
    return document.with_ship(as_opened(document.ship))
