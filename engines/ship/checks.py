"""The plain checker of the rules that span locations. It shares no code with the searches."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from engines.checker import Breach
from engines.problem import Container
from engines.problem.excuses import excusing
from engines.problem.naming import tonnes
from engines.problem.words import counted, some
from engines.ship.location import Location, Moments
from engines.ship.segregation import conflicts
from engines.ship.ship import TONNE_METRE, Ship


class Finding(NamedTuple):
    locations: tuple[str, ...]
    """Those that it involves; none for a limit on the whole ship. The breach's slots are in the first."""
    breach: Breach


def ship_breaches(ship: Ship, around: Collection[str] | None = None) -> list[Finding]:
    """Of `lid`, `segregation` and `shift`, tolerated ones too: all, or those that touch some locations."""
    findings = [*_lid_breaches(ship, around), *_segregation_breaches(ship), *_shift_breaches(ship)]
    return [f for f in findings if around is None or not f.locations or any(n in around for n in f.locations)]


def obstacles(before: Ship, after: Ship) -> list[Finding]:
    """What keeps a step from being taken, short of a partial plan that cannot be completed."""
    changed = {location.name: location for location in before.changed_in(after)}
    findings = [Finding((name,), b) for name, location in changed.items() for b in location.breaches]
    return [f for f in (*findings, *ship_breaches(after, changed)) if not f.breach.tolerated]


def as_opened(ship: Ship) -> Ship:
    """Takes this plan as the one that `lid`, `segregation` and the shift compare later ones with."""
    rules = replace(_tolerated_pairs(ship).rules, opened=ship.balance)
    return replace(ship, rules=rules)


def tolerating(ship: Ship) -> Ship:
    """Accepts the breaches that the plan has now. Nothing may add to them."""
    shift = _shifts(ship)
    limits = {name: max(most, abs(shift[name][1])) for name, most in ship.rules.max_shift.items()}
    broken = (location for location in ship.locations if location.broken)
    ship = ship.with_locations(replace(old, problem=excusing(old.problem, old.breaches)) for old in broken)
    return replace(ship, rules=replace(_tolerated_pairs(ship).rules, max_shift=limits))


def _tolerated_pairs(ship: Ship) -> Ship:
    decks = (location for location in ship.locations if location.on_deck)
    lifts = {
        (c.id, ship.ports[port]) for deck in decks for port, (_, cs) in _lifts(ship, deck).items() for c in cs
    }
    pairs = {frozenset(conflict.containers) for conflict in conflicts(ship.locations)}
    rules = ship.rules
    return replace(ship, rules=replace(rules, lifts=rules.lifts | lifts, conflicts=rules.conflicts | pairs))


def _lifts(ship: Ship, deck: Location) -> dict[int, tuple[Counter[str], list[Container]]]:
    """For each port: how much cargo each hold beneath has for it, and the deck cargo that is in the way."""
    beneath: dict[int, Counter[str]] = defaultdict(Counter)
    for hold in ship.across_lid(deck):
        for port, count in Counter(c.port for c in hold.problem.containers).items():
            beneath[port][hold.name] = count
    return {p: (beneath[p], [c for c in deck.problem.containers if c.port > p]) for p in sorted(beneath)}


def _lid_breaches(ship: Ship, around: Collection[str] | None) -> Iterator[Finding]:
    for deck in ship.locations:
        if not (deck.on_deck and deck.problem.rules.enforces("lid")):
            continue
        if around is not None and not any(each.name in around for each in (deck, *ship.across_lid(deck))):
            continue
        for call, (holds, in_the_way) in _lifts(ship, deck).items():
            port = ship.ports[call]
            holds = Counter({n: k for n, k in holds.items() if ship.by_name[n].problem.rules.enforces("lid")})
            for tolerated in (False, True) if holds else ():
                names = tuple(c.id for c in in_the_way if ((c.id, port) in ship.rules.lifts) == tolerated)
                if names:
                    above, below = counted(len(names), "container"), counted(holds.total(), "container")
                    message = (
                        f"{above} on {deck.name} ({some(names)}) must be lifted at {port}, "
                        f"for {below} under the lid in {some(list(holds))}"
                    )
                    slots = tuple(deck.plan[name] for name in names if name in deck.plan)
                    yield Finding((deck.name, *holds), Breach("lid", message, names, slots, 0, tolerated))


def _segregation_breaches(ship: Ship) -> Iterator[Finding]:
    for conflict in conflicts(ship.locations):
        if all(ship.by_name[name].problem.rules.enforces("segregation") for name in conflict.locations):
            plan = ship.by_name[conflict.locations[0]].plan
            slots = tuple(plan[name] for name in conflict.containers if name in plan)
            tolerated = frozenset(conflict.containers) in ship.rules.conflicts
            breach = Breach("segregation", conflict.message, conflict.containers, slots, 0, tolerated)
            yield Finding(tuple(dict.fromkeys(conflict.locations)), breach)


def _shifts(ship: Ship) -> dict[str, tuple[str, int]]:
    """For each name of a limit, what it measures and how far that has shifted."""
    bay, change = max(ship.shift.bay_weights.items(), key=lambda item: abs(item[1]), default=(0, 0))
    moments = zip(Moments._fields, ship.shift.moments, strict=True)
    return {"bay": (f"the weight in bay {bay:02d}", change)} | {n: (f"the {n} moment", m) for n, m in moments}


def _shift_breaches(ship: Ship) -> Iterator[Finding]:
    for name, most in ship.rules.max_shift.items():
        what, shift = _shifts(ship)[name]
        if abs(shift) > most:
            words = tonnes if name == "bay" else lambda moment: f"{moment / TONNE_METRE:,.1f} t·m"
            message = f"{what} has shifted by {words(shift)}, and the limit is {words(most)}"
            yield Finding((), Breach("shift", message, (), ()))
