"""Disruptions on the ship. Those that a location has too are done by its handlers, with no engine."""

from collections.abc import Sequence
from dataclasses import replace

from engines.errors import InputError
from engines.problem import Problem, Rules
from engines.problem.words import counted
from engines.ship import Location, ShipStep, Spot, arranging, ship_breaches, tolerating
from stowtui import vessel
from stowtui.configurator import commands
from stowtui.configurator.cargo_facts import check_writable
from stowtui.configurator.dispatch import HANDLERS
from stowtui.configurator.editor import Editor
from stowtui.configurator.outcome import Outcome, Rejection, undecided
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.ship.builder import ShipBuilder
from stowtui.configurator.ship.lookup import stack_locations
from stowtui.configurator.tolerances import without_departed
from stowtui.vessel.locodes import as_called

_OfContainer = (
    commands.Remove
    | commands.Lock
    | commands.Unlock
    | commands.Weight
    | commands.Port
    | commands.Reefer
    | commands.Underdeck
    | commands.Cancel
)
_OfCell = commands.Plug | commands.Unplug | commands.Block | commands.Unblock | commands.Release

_QUAY = ""
"""Names the made-up location that holds the waiting cargo for a handler."""


def _of_container(builder: ShipBuilder, command: _OfContainer) -> Outcome:
    name = builder.cargo(command.container)
    home = builder.ship.find(name)[1]
    if home and isinstance(command, commands.Remove):
        builder.require_open([home])
    return _edit(builder, replace(command, container=name), [home or _quay(builder)])


def _of_cell(builder: ShipBuilder, command: _OfCell) -> Outcome:
    name, slot = builder.spot(command.slot)
    return _edit(builder, replace(command, slot=slot), [builder.ship.by_name[name]])


def _of_rules(
    builder: ShipBuilder, command: commands.Relax | commands.Enforce | commands.Overstows
) -> Outcome:
    outcome = _edit(builder, command, builder.ship.locations)
    return _reworded(outcome, outcome.message + " in each location" * isinstance(command, commands.Overstows))


remove = lock = unlock = weight = port = reefer = underdeck = cancel = _of_container
plug = unplug = block = unblock = release = _of_cell
relax = enforce = overstows = _of_rules


def add(builder: ShipBuilder, command: commands.Add) -> Outcome:
    return _edit(builder, command, [_quay(builder)])


def limit(builder: ShipBuilder, command: commands.Limit) -> Outcome:
    return _edit(builder, command, stack_locations(builder.ship, command.stack))


def lift(builder: ShipBuilder, command: commands.Lift) -> Outcome:
    ship = builder.ship
    scope = [location for location in ship.locations if not location.closed]
    if command.scope.lower() == "stack" and str(command.which).lower() not in ("all", "none"):
        builder.require_open(scope := stack_locations(ship, command.which))
    outcome = _edit(builder, command, scope or [_quay(builder)])
    lifted = len((outcome.ship or ship).unplaced) - len(ship.unplaced)
    return _reworded(outcome, f"lifted {counted(lifted, 'container')}")


def empty(builder: ShipBuilder, command: commands.Empty) -> Outcome:
    label = builder.position(spot := builder.spot(command.slot))
    step = emptiness(builder, spot)
    if step.feasible is None:
        raise undecided(f"whether {label} can stay empty")
    if not step.feasible:
        raise Rejection(f"{label} cannot stay empty: {step.cause}")
    return builder.outcome(f"keeping {label} empty", step.ship)


def emptiness(builder: ShipBuilder, spot: Spot) -> ShipStep:
    """Keeps a slot empty, if its location can do without it."""
    ship, old = builder.ship, builder.ship.by_name[spot.location]
    if not old.problem.has_slot(spot.slot):
        return ShipStep(False, ship, cause=f"that cell has no such {spot.slot.length}' slot")
    for name, slot in old.plan.items():
        if slot == spot.slot:
            return ShipStep(False, ship, cause=f"{name} is there")
    after = ship.with_locations([new := replace(old, kept_empty=old.kept_empty | {spot.slot})])
    feasible = (
        True if builder.trusted or not new.unplaced else arranging.completion(after, new, builder.budget)[0]
    )
    if feasible is False:
        return ShipStep(False, ship, cause=arranging.why_incompletable(after, new, builder.budget))
    return ShipStep(feasible, after if feasible else ship)


def rotation(builder: ShipBuilder, command: commands.Rotation) -> Outcome:
    known = builder.document.ports
    ports: list[str] = []
    for name in filter(None, map(str.strip, command.ports.split(","))):
        if (call := as_called(name, (*known, *ports))) in ports:
            raise InputError(f"{name} is named twice in the rotation")
        if call not in known and not builder.trusted:
            check_writable(builder.document, port=name)
        ports.append(call)
    document = vessel.set_rotation(builder.document, ports)
    opened = vessel.set_rotation(builder.basis.opened, document.ports)
    outcome = builder.outcome(f"the rotation is {','.join(document.ports)}", document, opened)
    return outcome.warned(*builder.new_warnings(document))


def divert(builder: ShipBuilder, command: commands.Divert) -> Outcome:
    old = builder.document
    document = vessel.divert(old, command.port, command.target)
    (dropped,) = set(old.ports) - set(document.ports)
    target = as_called(command.target, document.ports)
    check_writable(old, port=target)
    groups = [(at.problem.containers, at.problem.ports) for at in old.locations] + [(old.waiting, old.ports)]
    count = sum(
        ports[c.port] == dropped and c.has_real_port(dropped) for cargo, ports in groups for c in cargo
    )
    message = f"diverted {counted(count, 'container')} from {dropped} to {target}"
    outcome = builder.outcome(f"{message}; the rotation is {','.join(document.ports)}", document)
    return outcome.warned(f"{target} is a new call, in the place of {dropped}" * (target not in old.ports))


def at(builder: ShipBuilder, command: commands.At) -> Outcome:
    old, document = builder.document, vessel.mark_on_board(builder.document, command.here)
    pairs = list(zip(old.locations, document.locations, strict=True))
    locked = sum(len(new.problem.locked) - len(was.problem.locked) for was, new in pairs)
    closed = sum(new.closed and not was.closed for was, new in pairs)
    counts = f"locked {counted(locked, 'container')}, and closed {counted(closed, 'hold')}"
    message = f"at {document.this_port}: {counts}"
    return builder.outcome(message, document).warned(*builder.new_warnings(document))


def tolerate(builder: ShipBuilder, command: commands.Tolerate) -> Outcome:
    ships = builder.ship, tolerating(builder.ship)
    before, left = (
        [b for at in ship.locations for b in at.breaches if not b.tolerated]
        + [finding.breach for finding in ship_breaches(ship) if not finding.breach.tolerated]
        for ship in ships
    )
    message = f"tolerating {breach_count(len(before) - len(left))}; nothing may add to them"
    outcome = builder.outcome(message, ships[1])
    return outcome.warned(*(f"this cannot be tolerated: {breach.message}" for breach in left[:3]))


def breach_count(count: int) -> str:
    return f"{count} breach{'es' * (count != 1)}"


def _quay(builder: ShipBuilder) -> Location:
    ship = builder.ship
    rules = next((location.problem.rules for location in ship.locations), Rules())
    return Location(_QUAY, Problem((), ship.waiting, ship.ports, rules=rules))


def _edit(builder: ShipBuilder, command: commands.Command, locations: Sequence[Location]) -> Outcome:
    """The message is that of the last location."""
    ship, changed, done = builder.ship, [], Outcome("the ship has no location")
    for old in locations:
        editor = Editor(PartialPlan.of(old, None), builder.document, (), builder.trusted)
        done = HANDLERS[command.verb()](editor, command)
        assert done.step is not None
        if (new := done.step.partial_plan).same_as(editor.partial_plan):
            continue
        if old.name == _QUAY:
            ship = replace(ship, waiting=new.problem.containers)
        else:
            changed.append(replace(old, problem=new.problem, plan=dict(new.plan), kept_empty=new.kept_empty))
    after = without_departed(builder.ship, ship.with_locations(changed))
    return builder.outcome(done.message, after).warned(done.warning)


def _reworded(outcome: Outcome, message: str) -> Outcome:
    revision = outcome.revision and replace(outcome.revision, description=message)
    return replace(outcome, message=message, revision=revision)
