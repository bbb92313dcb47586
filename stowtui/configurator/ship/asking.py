"""The commands that ask about the ship and change nothing."""

from dataclasses import replace

from engines.correction import Explanation
from engines.problem.words import counted, some
from engines.ship import Finding, Ship, ShipStep, arranging, filling, ship_breaches
from engines.ship import where as reaching
from engines.ship.segregation import DISCLAIMER
from stowtui.configurator import commands
from stowtui.configurator.outcome import Outcome, Status, undecided
from stowtui.configurator.ship.builder import ShipBuilder
from stowtui.configurator.ship.edits import breach_count, emptiness
from stowtui.configurator.ship.lookup import parts_of, unknown_cells
from stowtui.configurator.ship.stowing import direct_fault

_BREACHES_SHOWN = 20


def where(builder: ShipBuilder, command: commands.Where) -> Outcome:
    ship, name = builder.ship, builder.cargo(command.container)
    (container, home), found = ship.find(name), reaching.where(ship, name, builder.budget)
    if builder.scope:
        parts = parts_of(ship, builder.scope)
        lists = (found.free, found.swap, found.undecided)
        found = reaching.Destinations(
            *([spot for spot in spots if spot.location in parts] for spots in lists)
        )
    message = f"{name} has {counted(len(found.free), 'free slot')} and {counted(len(found.swap), 'swap')}"
    if home and (home.closed or name in home.problem.locked):
        message += ": it is locked" if name in home.problem.locked else f": {home.name} is closed"
    elif not found.free and not ship.spot_of(name):
        message += unknown_cells(builder.document)
    if found.undecided:
        message = (
            f"undecided: the budget ended with {counted(len(found.undecided), 'slot')} open; so far {message}"
        )
    outcome = Outcome(message, Status.UNDECIDED if found.undecided else Status.ACCEPTED, destinations=found)
    return outcome.warned(f"{name}: segregation is {DISCLAIMER}" * bool(container.hazards))


def why(builder: ShipBuilder, command: commands.Why) -> Outcome:
    if command.container is None:
        return _why_infeasible(builder)
    if command.container.lower() == "empty" and command.slot:
        label = builder.position(spot := builder.spot(command.slot))
        return _answer(emptiness(builder, spot), f"{label} can stay empty", f"{label} cannot stay empty")
    ship, name = builder.ship, builder.cargo(command.container)
    own = ship.spot_of(name)
    if command.slot is None:
        home = ship.find(name)[1]
        how = "locked" if home and name in home.problem.locked else "placed"
        summary = f"{name} is {how} in {builder.position(own)}" if own else f"{name} has no slot"
        about = [_rule(each) for each in faults(ship) if name in each.breach.containers]
        return Outcome(summary, explanation=Explanation(bool(about), summary, tuple(about)))
    label = builder.position(spot := builder.spot(command.slot))
    targets, can, cannot = {name: spot}, f"{name} can go in {label}", f"{name} cannot go in {label}"
    other = next(
        (n for n, slot in ship.by_name[spot.location].plan.items() if slot == spot.slot and n != name), None
    )
    if own and other:
        targets[other] = own
        can, cannot = (f"{name} {verb} change places with {other} in {label}" for verb in ("can", "cannot"))
    if cause := direct_fault(ship, targets):
        return _answer(ShipStep(False, ship, cause=cause), can, cannot)
    step = arranging.arrange(ship, targets, builder.budget)
    return _answer(step, f"{can}, with nothing else moving", f"{cannot}, with nothing else moving")


def faults(ship: Ship) -> list[Finding]:
    """The breaches that are not tolerated. The shift counts once all the cargo has a slot."""
    own = (
        Finding((each.name,), breach) for each in ship.locations if each.broken for breach in each.breaches
    )
    found = [finding for finding in (*own, *ship_breaches(ship)) if not finding.breach.tolerated]
    return [finding for finding in found if finding.locations or not ship.unplaced]


def _why_infeasible(builder: ShipBuilder) -> Outcome:
    ship = builder.ship
    if found := faults(ship):
        places = list(dict.fromkeys(name for finding in found for name in finding.locations))
        summary = f"the plan has {breach_count(len(found))}" + f", in {some(places, 6)}" * bool(places)
        details = [*map(_rule, found[:_BREACHES_SHOWN])]
        details += [f"and {len(found) - len(details)} more"] * (len(found) > len(details))
        details.append("`repair` finds the nearest plan without them, and `tolerate` accepts them")
        return Outcome(summary, explanation=Explanation(True, summary, tuple(details)))
    step = filling.any_fill(ship, builder.budget, builder.settings.options.seed)
    if step.feasible is False and ship.waiting:
        step = replace(step, cause=step.cause + unknown_cells(builder.document))
    fine = "the plan can be completed" if ship.unplaced else "the plan is complete and valid"
    return _answer(step, fine, "the plan cannot be completed")


def _rule(finding: Finding) -> str:
    return ": ".join((*finding.locations[:1], finding.breach.rule, finding.breach.message))


def _answer(step: ShipStep, yes: str, no: str) -> Outcome:
    if step.feasible is None:
        raise undecided(step.cause or f"whether {yes}")
    summary = yes if step.feasible else f"{no}: {step.cause}"
    return Outcome(summary, explanation=Explanation(not step.feasible, summary, step.details))
