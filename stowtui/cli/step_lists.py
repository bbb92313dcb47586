"""The moves of a step, and the slots that `where` finds, as JSON fields and as lines."""

import textwrap
from collections.abc import Callable
from functools import partial

from engines.ship import Ship, Spot, Transfer
from stowtui.configurator import Outcome
from stowtui.configurator.ship.lookup import position, spot_in

_WIDTH = 100


def list_fields(
    ship: Ship, outcome: Outcome, name: Callable[[Spot], str], with_moves: bool
) -> dict[str, object]:
    fields: dict[str, object] = {}
    if with_moves or outcome.moves is not None or outcome.transfers is not None:
        fields["moves"] = [
            {"container": container, "from": origin and name(origin), "to": name(target)}
            for container, origin, target in _transfers(ship, outcome)
        ]
        fields["minimal"] = outcome.minimal
    if found := outcome.destinations:
        fields |= {"free": [*map(name, found.free)], "swap": [*map(name, found.swap)]}
        fields["undecided_slots"] = [*map(name, found.undecided)]
    return fields


def list_lines(ship: Ship, outcome: Outcome) -> list[str]:
    name = partial(position, ship) if outcome.moves is None else ship.label
    lines = [
        f"{container}  {name(origin) if origin else '-'} -> {name(target)}"
        for container, origin, target in _transfers(ship, outcome)
    ]
    for kind, spots in vars(outcome.destinations).items() if outcome.destinations else ():
        lines += textwrap.wrap(
            " ".join(map(name, spots)), _WIDTH, initial_indent=f"{kind}: ", subsequent_indent="  "
        )
    return lines


def _transfers(ship: Ship, outcome: Outcome) -> list[Transfer]:
    scope = outcome.scope
    within = (
        Transfer(name, origin and spot_in(ship, scope, origin), spot_in(ship, scope, target))
        for name, origin, target in outcome.moves or ()
    )
    return [*within, *(outcome.transfers or ())]
