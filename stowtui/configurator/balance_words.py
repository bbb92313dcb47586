"""How the cargo's weight has shifted since the plan was opened, in words."""

from engines.problem.words import counted, some
from engines.ship import Ship
from engines.ship.ship import TONNE_METRE
from stowtui.amounts import TONNE

LOADING_COMPUTER = "Trim, GM, stress and lashing remain the loading computer's job."

_DIRECTIONS = (("forward", "aft"), ("to starboard", "to port"), ("up", "down"))
_BAYS_SHOWN = 6


def is_estimate(ship: Ship) -> bool:
    """Whether some centres come from nominal pitches."""
    addresses = (stack.address for location in ship.locations for stack in location.problem.stacks)
    return any(at is None or at.centres is None or at.centres.estimated for at in addresses)


def shift_text(ship: Ship) -> str:
    """Such as "120 t·m aft, 0 t·m to starboard, 35 t·m up (an estimate)"."""
    moments = (round(moment / TONNE_METRE) for moment in ship.shift.moments)
    words = (f"{abs(m):,} t·m {ways[m < 0]}" for m, ways in zip(moments, _DIRECTIONS, strict=True))
    return ", ".join(words) + " (an estimate)" * is_estimate(ship)


def bay_changes(ship: Ship) -> dict[int, tuple[float, int]]:
    """Tonnes and containers gained, for each bay that has changed."""
    weights, counts = ship.shift.bay_weights, ship.shift.bay_counts
    return {bay: (weights.get(bay, 0) / TONNE, counts.get(bay, 0)) for bay in sorted({*weights, *counts})}


def bays_text(ship: Ship, shown: int = _BAYS_SHOWN) -> str:
    """Empty if no bay has changed."""
    words = [
        f"bay {bay:02d} {weight:+.1f} t"
        + f" ({'+-'[count < 0]}{counted(abs(count), 'container')})" * bool(count)
        for bay, (weight, count) in bay_changes(ship).items()
    ]
    return some(words, shown)
