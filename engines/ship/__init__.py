"""The whole ship: its locations, the rules that span them, and the steps that move cargo between them.

The names here load no solver. The steps are in `where`, `moving`, `filling` and `repairing`.
"""

from engines.ship.checks import Finding, as_opened, ship_breaches, tolerating
from engines.ship.location import Location, Moments
from engines.ship.ship import Balance, Ship, ShipRules, ShipStep, Spot, Transfer

__all__ = [
    "Balance",
    "Finding",
    "Location",
    "Moments",
    "Ship",
    "ShipRules",
    "ShipStep",
    "Spot",
    "Transfer",
    "as_opened",
    "ship_breaches",
    "tolerating",
]
