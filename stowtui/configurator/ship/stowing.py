"""The commands that give containers slots anywhere on the ship."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engines.correction import Explanation
from engines.errors import InputError
from engines.problem import Container
from engines.problem.words import counted, some
from engines.ship import ShipStep, Spot, Transfer, arranging, filling, moving, repairing, ship_breaches
from engines.ship.openings import Openings
from engines.ship.segregation import DISCLAIMER
from engines.ship.ship import OnStep, Ship, Targets
from stowtui.configurator import commands
from stowtui.configurator.cargo_edits import COMPLIANCE
from stowtui.configurator.outcome import Outcome, Rejection, Status, undecided
from stowtui.configurator.ship.builder import ShipBuilder
from stowtui.configurator.ship.lookup import parts_of, unknown_cells
from stowtui.configurator.syntax import keyword
from stowtui.vessel import select_location
from stowtui.vessel.on_board import is_on_board

_LEFT_NAMED = 12

_Conclusion = Callable[[ShipStep], Outcome]


def place(builder: ShipBuilder, command: commands.Place) -> Outcome:
    ship, spot, name = builder.ship, builder.spot(command.slot), builder.unlocked(command.container)
    if own := ship.spot_of(name):
        raise Rejection(f"{name} is already in {builder.position(own)}: use move")
    label, location = builder.position(spot), ship.by_name[spot.location]
    step = _exactly(builder, {name: spot})
    restricted = step.feasible and builder.settings.restricted and not builder.trusted
    if restricted and spot.slot not in Openings.of(location).footed_slots(spot.slot.length):
        raise Rejection(f"restricted mode does not offer {label}: it has nothing to stand on yet")
    _require(step, f"{name} cannot go in {label}", f"whether {name} can go in {label}")
    return replace(
        _taken(builder, step, f"placed {name} in {label}"), recorded=str(commands.Place(name, label))
    )


def arrange(builder: ShipBuilder, command: commands.Arrange) -> Outcome:
    targets = {builder.unlocked(name): builder.spot(slot) for name, slot in command.slots.items()}
    step = _exactly(builder, targets)
    _require(step, "they cannot be arranged so", "whether they can be arranged so")
    return _taken(builder, step, f"arranged {counted(len(targets), 'container')}")


def move(builder: ShipBuilder, command: commands.Move) -> Outcome:
    spot, name = builder.spot(command.slot), builder.unlocked(command.container)
    label = builder.position(spot)
    return _pin(builder, command, {name: spot}, f"moved {name} to {label}", f"{name} cannot move to {label}")


def swap(builder: ShipBuilder, command: commands.Swap) -> Outcome:
    first, second = builder.unlocked(command.container), builder.unlocked(command.other)
    here, there = builder.ship.spot_of(first), builder.ship.spot_of(second)
    if here is None or there is None:
        raise Rejection(f"{second if here else first} is not placed")
    if first == second:
        raise Rejection(f"{first} cannot be swapped with itself")
    both = f"{first} and {second}"
    return _pin(builder, command, {first: there, second: here}, f"swapped {both}", f"{both} cannot swap")


def fill(builder: ShipBuilder, command: commands.Fill) -> Outcome:
    def conclude(step: ShipStep) -> Outcome:
        cost, count = step.ship.cost, counted(len(step.moves), "container")
        message = f"filled in {count} at cost {cost.total}, {_proof(builder.ship, step)}"
        outcome = _taken(builder, step, message, command)
        return replace(outcome, cost=cost, optimal=step.optimal, proven=step.proven)

    seed, report = builder.settings.options.seed, _reporting(builder, conclude)
    step = filling.fill(builder.ship, builder.budget, seed, report, builder.basis.opened.ship)
    _require(step, "the plan cannot be completed", "whether the plan can be completed", _no_cells(builder))
    return conclude(step)


def _proof(ship: Ship, step: ShipStep) -> str:
    if step.optimal:
        return "the lowest possible"
    changed, proven = len(ship.changed_in(step.ship)), len(step.proven)
    if proven == changed:
        return "the lowest within each location; other locations may be cheaper"
    return "not proven the lowest" + f" in {changed - proven} of {changed} locations" * bool(proven)


def repair(builder: ShipBuilder, command: commands.Repair) -> Outcome:
    extent = command.extent and keyword("extent", command.extent)
    if (extent == "except") != bool(command.locations):
        raise InputError("write it as: repair, repair rest or repair except LOCATION,LOCATION")
    named = (select_location(builder.document, name) for name in (command.locations or "").split(",") if name)
    leaving = [part for each in named for part in parts_of(builder.ship, each.name)]
    waiting: tuple[Container, ...] = ()
    while True:
        # With `rest`, the first try must leave time for the next.
        first = extent == "rest" and not (leaving or waiting)
        budget = builder.budget.slice(builder.budget.remaining / (2 if first else 1))
        conclude = partial(_repaired, builder, command, tuple(leaving), waiting)
        ship = replace(builder.ship, waiting=()) if waiting else builder.ship
        seed, report = builder.settings.options.seed, _reporting(builder, conclude)
        step = repairing.repair(ship, budget, seed, report, leaving)
        if step.feasible:
            return conclude(step)
        if step.feasible is False and not step.unmendable:
            step = _with_culprits(builder, step, leaving)
        more = [name for name in step.unmendable if name not in leaving]
        if extent != "rest" or not (more or ship.waiting) or builder.budget.spent:
            break
        leaving += more
        waiting = waiting if more else ship.waiting
    others = any(each.broken and each.name not in (*more, *leaving) for each in ship.locations)
    advice = _no_cells(builder) + "; `repair rest` mends the others" * bool(others and (more or ship.waiting))
    failure = _failure(step, "the plan cannot be repaired", "whether the plan can be repaired", advice)
    return replace(failure.outcome, unmendable=step.unmendable)


def _with_culprits(builder: ShipBuilder, step: ShipStep, leaving: list[str]) -> ShipStep:
    """A lack of room in the whole ship names no location, so each one at fault is tried alone."""
    ship, seed = replace(builder.ship, waiting=()), builder.settings.options.seed
    found = (name for each in ship_breaches(ship) if not each.breach.tolerated for name in each.locations)
    faulty = dict.fromkeys((*(each.name for each in ship.locations if each.broken or each.unplaced), *found))
    suspects = [name for name in faulty if name not in leaving]
    budget = builder.budget.slice(builder.budget.remaining / 2)
    culprits = tuple(
        name
        for name in suspects
        if repairing.repair(ship, budget, seed, leaving=[n for n in faulty if n != name]).feasible is False
    )
    if not culprits:
        return step
    cause = f"{some(culprits, _LEFT_NAMED, 'and')} cannot be mended; {step.cause}"
    return replace(step, cause=cause, unmendable=culprits)


def _repaired(
    builder: ShipBuilder,
    command: commands.Repair,
    leaving: tuple[str, ...],
    waiting: tuple[Container, ...],
    step: ShipStep,
) -> Outcome:
    done = f"repaired the plan{_effort(step, 0)}" if step.moves else "the plan is valid as it is"
    if not (leaving or waiting):
        return _taken(builder, step, done, command)
    parts = [done if step.moves else "the rest is valid"]
    if leaving:
        parts.append(f"{some(leaving, _LEFT_NAMED, 'and')} left as {'they are' if leaving[1:] else 'it is'}")
    if waiting:
        parts.append(
            f"{some([container.id for container in waiting], _LEFT_NAMED, 'and')} left without a slot"
        )
    outcome = _taken(builder, replace(step, ship=replace(step.ship, waiting=waiting)), "; ".join(parts))
    # `arrange` would be refused for a lid that a mended location shares with one that is left.
    facts = {each.container: {"position": builder.position(each.target)} for each in step.moves}
    return replace(outcome, recorded=f"{commands.Amend(facts)}  # {command}")


def direct_fault(ship: Ship, targets: Targets) -> str:
    """What keeps a container from a slot before any rule is asked."""
    for name, (location, slot) in targets.items():
        problem, plan = ship.by_name[location].problem, ship.by_name[location].plan
        if (length := ship.find(name)[0].length) != slot.length:
            label = ship.label(Spot(location, slot))
            return f"{label} is a {slot.length}' slot, and {name} needs a {length}' one"
        if not problem.has_slot(slot):
            return f"that cell has no such {slot.length}' slot"
        if len(targets) == 1 and (there := [n for n, at in plan.items() if n != name and at.overlaps(slot)]):
            return f"{some(there, joint='and')} {'are' if len(there) > 1 else 'is'} there"
    return ""


def hazard_warnings(ship: Ship, moves: tuple[Transfer, ...]) -> list[str]:
    """For the dangerous goods among the moves that lead to this ship."""
    dangerous = [
        each for each in moves if ship.by_name[each.target.location].problem.by_id[each.container].hazards
    ]
    below = [
        name
        for name, origin, target in dangerous
        if not ship.by_name[target.location].on_deck
        and (origin is None or origin.location != target.location)
    ]
    rules = [ship.by_name[each.target.location].problem.rules for each in dangerous]
    screened = (
        f"is {DISCLAIMER}" if all(each.enforces("segregation") for each in rules) else "is switched off"
    )
    warnings = [f"{some([each.container for each in dangerous])}: segregation {screened}"] * bool(dangerous)
    return warnings + [f"{some(below)}: dangerous, and new to a hold; {COMPLIANCE}"] * bool(below)


def _exactly(builder: ShipBuilder, targets: Targets) -> ShipStep:
    ship = builder.ship
    if cause := direct_fault(ship, targets):
        return ShipStep(False, ship, cause=cause)
    if builder.trusted:
        return ship.step_to(ship.after(targets), minimal=True, first=targets)
    return arranging.arrange(ship, targets, builder.budget)


def _pin(
    builder: ShipBuilder, command: commands.Command, pinned: Targets, done: str, refusal: str
) -> Outcome:
    def conclude(step: ShipStep) -> Outcome:
        named = sum(each.container in pinned for each in step.moves)
        order = {name: number for number, name in enumerate(pinned)}
        moves = sorted(step.moves, key=lambda each: order.get(each.container, len(order)))
        return _taken(builder, replace(step, moves=tuple(moves)), done + _effort(step, named), command)

    seed, report = builder.settings.options.seed, _reporting(builder, conclude)
    step = moving.move(builder.ship, pinned, builder.budget, seed, report)
    _require(step, refusal, f"whether the {command.verb()} is possible")
    return conclude(step)


def _reporting(builder: ShipBuilder, conclude: _Conclusion) -> OnStep | None:
    on_update = builder.on_update
    return (lambda step: on_update(conclude(step))) if on_update else None


def _effort(step: ShipStep, named: int) -> str:
    if not (others := len(step.moves) - named):
        return ""
    proof = "the fewest possible" if step.minimal else "not proven the fewest"
    return f" with {counted(others, 'other move' if named else 'move')}, {proof}"


def _no_cells(builder: ShipBuilder) -> str:
    return unknown_cells(builder.document) if builder.ship.waiting else ""


def _require(step: ShipStep, refusal: str, question: str, advice: str = "") -> None:
    if not step.feasible:
        raise _failure(step, refusal, question, advice)


def _failure(step: ShipStep, refusal: str, question: str, advice: str) -> Rejection:
    if step.feasible is None:
        return undecided((step.cause or question) + advice, "search")  # it may run out of ideas first
    explanation = Explanation(True, step.cause, step.details)
    return Rejection(f"{refusal}: {step.cause}{advice}", Status.REFUSED, explanation)


def _taken(
    builder: ShipBuilder, step: ShipStep, message: str, search: commands.Command | None = None
) -> Outcome:
    """A search is recorded by its result."""
    ship, here = step.ship, builder.document.this_port
    line = commands.Arrange({each.container: builder.position(each.target) for each in step.moves})
    shifted = (
        ship.by_name[each.target.location].problem.by_id[each.container] for each in step.moves if each.origin
    )
    return replace(
        builder.outcome(message, ship),
        transfers=step.moves,
        minimal=step.minimal,
        on_board=sum(is_on_board(container, here) for container in shifted),
        recorded=f"{line}  # {search}" if search else str(line),
    ).warned(*hazard_warnings(ship, step.moves))
