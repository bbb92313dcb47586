"""Works out where a command leads on the ship, without going there."""

from dataclasses import replace

from stowtui.configurator import commands
from stowtui.configurator.dispatch import HANDLERS, handle, handlers_in
from stowtui.configurator.outcome import Outcome
from stowtui.configurator.ship import asking, edits, stowing, updating
from stowtui.configurator.ship.builder import ShipBuilder
from stowtui.configurator.tolerances import among_locked

_HANDLERS = handlers_in(stowing, asking, edits, updating)

SHIP_ONLY = frozenset(_HANDLERS) - set(HANDLERS)
"""The verbs that act on the ship wherever they are given."""


def work_out_on_ship(builder: ShipBuilder, command: commands.Command) -> Outcome:
    outcome = handle(_HANDLERS, builder, command)
    if outcome.ship and not (outcome.transfers or builder.trusted):
        changed = builder.ship.changed_in(outcome.ship)
        outcome = outcome.warned(
            *among_locked((builder.ship.by_name[new.name].problem, new.problem) for new in changed)
        )
    return replace(outcome, recorded=outcome.recorded or (str(command) if outcome.revision else None))
