"""`fill` on a ship: a slot for all the cargo, with no placed container moving."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, combinations

from engines.problem.words import counted, some
from engines.ship.arranging import completion, why_incompletable
from engines.ship.cheapening import FillCheapener
from engines.ship.checks import obstacles, ship_breaches
from engines.ship.housing import Housing
from engines.ship.job import Job, Outside
from engines.ship.room import shortage
from engines.ship.ship import OnStep, Ship, ShipStep, Spot, Targets
from engines.ship.where import where
from engines.solving.budget import Budget

_KEEPING_EFFORT = 0.2  # in CP-SAT's deterministic seconds, for the most that a full location can keep


def fill(
    ship: Ship, budget: Budget, seed: int = 0, on_update: OnStep | None = None, opened: Ship | None = None
) -> ShipStep:
    """Like `any_fill`, and then as cheap as can be found. `on_update` gets the best so far now and then."""
    step = any_fill(ship, budget, seed, opened)
    return FillCheapener(ship, step.ship, seed).run(budget, on_update) if step.feasible else step


def any_fill(ship: Ship, budget: Budget, seed: int = 0, opened: Ship | None = None) -> ShipStep:
    """A location's own unplaced cargo stays in it where it can. The slots in `opened` are tried first."""
    stored = (
        {n: Spot(at.name, slot) for at in opened.locations for n, slot in at.plan.items()} if opened else {}
    )
    if whole := _put_back(ship, ship.unplaced, stored):
        return ship.step_to(whole, minimal=True)
    plan, stuck = ship, []
    placed = {name for location in ship.locations for name in location.plan}
    for location in (each for each in ship.locations if each.unplaced):
        if location.broken:
            breach = next(breach for breach in location.breaches if not breach.tolerated)
            return ShipStep(False, ship, cause=f"in {location.name}, {breach.message}")
        if restored := _put_back(plan, location.unplaced, stored):
            plan = restored
            continue
        feasible, slots = completion(plan, location, budget, seed)
        if feasible:
            plan = plan.after({name: Spot(location.name, slots[name]) for name in location.unplaced})
            continue
        stuck.append(location)
        job = Job([location], fixed=placed, outside=Outside())
        most, _ = job.solve(plan, budget, seed=seed, effort=_KEEPING_EFFORT)
        plan = plan.after(most.targets, most.sent) if most else plan.after({}, location.unplaced)
    bays = {name: location.bay for location in stuck for name in location.unplaced}
    housing = Housing(plan, budget, bays)
    housing.in_free_slots()
    if housing.ship.waiting and (cause := _proof_of_no_room(ship, housing.ship, placed, budget)):
        return ShipStep(False, ship, cause=cause)
    # Those that found no slot choose first the next time, with the solver's help.
    awkward: set[str] = set()
    while (left := {c.id for c in housing.ship.waiting}) - awkward and not budget.spent:
        awkward |= left
        again = Housing(plan, budget, bays)
        again.by_restowing(placed, awkward)
        again.in_free_slots()
        if again.ship.waiting:
            again.by_restowing(placed)
        if budget.spent and len(again.ship.waiting) > len(left):
            break
        housing = again
    if not housing.ship.waiting and not obstacles(ship, housing.ship):
        return ship.step_to(housing.ship, minimal=True)
    step = _exactly(ship, placed, budget, seed)
    if step.feasible:
        return step
    if step.feasible is None:
        return replace(
            step,
            cause=f"whether all the cargo fits: no slot was found for {some(sorted(left))}" if left else "",
        )
    if stuck:
        return replace(step, cause=why_incompletable(ship, stuck[0], budget))
    return replace(step, cause=f"the empty slots cannot take all {counted(len(ship.unplaced), 'container')}")


def _put_back(ship: Ship, names: Sequence[str], stored: Targets) -> Ship | None:
    """With all these in their stored slots, if that is valid and takes none out of its location."""
    targets = {name: stored[name] for name in names if name in stored}
    if not names or len(targets) < len(names):
        return None
    homes = {name: location.name for location in ship.locations for name in location.unplaced}
    for name, (location, slot) in targets.items():
        there = ship.by_name[location]
        if homes.get(name, location) != location or slot in there.kept_empty:
            return None
        if there.closed and name not in homes:
            return None
    after = ship.after(targets)
    # The shift counts once all the cargo has a slot.
    return None if any(found.locations or not after.unplaced for found in obstacles(ship, after)) else after


def _proof_of_no_room(ship: Ship, tried: Ship, placed: set[str], budget: Budget) -> str:
    if cause := shortage(ship, tried.waiting):
        return cause
    if len(ship.unplaced) == 1:
        found = where(ship, ship.unplaced[0], budget)
        hopeless = [] if found.free or found.undecided else ship.unplaced
    else:
        # Without the unplaced, which may go elsewhere, the lids are as open as they can be.
        bare = Housing(ship.after({}, [name for each in ship.locations for name in each.unplaced]), budget)
        hopeless = [c.id for c in tried.waiting if not budget.spent and bare.has_no_slot(c)]
        if not hopeless and bare.cannot_all_fit(tried.waiting, placed):
            names = some([container.id for container in tried.waiting], joint="and")
            return f"the empty slots cannot take {names}{' together' * (len(tried.waiting) > 1)}"
    return f"no empty slot can take {some(hopeless)} with nothing else moving" if hopeless else ""


def _exactly(ship: Ship, placed: set[str], budget: Budget, seed: int) -> ShipStep:
    """For a small ship. A broken location is either mended by what it is given, or left alone."""
    usable = [location for location in ship.locations if not location.closed]
    if not Job(usable, ship.waiting).is_small:
        return ShipStep(None, ship)
    faulty = {name for found in ship_breaches(ship) if not found.breach.tolerated for name in found.locations}
    doubtful = [each for each in usable if not each.unplaced and (each.broken or each.name in faulty)]
    sound = [each for each in usable if not any(each is other for other in doubtful)]
    proven = True
    for mended in chain.from_iterable(combinations(doubtful, size) for size in range(len(doubtful) + 1)):
        job = Job([*sound, *mended], ship.waiting, fixed=placed, keep_shift=bool(ship.rules.max_shift))
        found, finished = job.solve(ship, budget, seed=seed)
        if found and not obstacles(ship, after := ship.after(found.targets)):
            return ship.step_to(after, minimal=True)
        proven &= finished and not found
        if budget.spent:
            return ShipStep(None, ship)
    return ShipStep(False if proven else None, ship)
