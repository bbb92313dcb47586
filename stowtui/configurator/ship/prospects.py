"""Whether a ship's plan is valid, or can be completed to one."""

from engines.ship import Ship
from engines.ship.arranging import arrange
from engines.ship.filling import any_fill
from engines.ship.ship import Targets
from engines.solving.budget import Budget
from stowtui.configurator.failures import failed_search
from stowtui.configurator.ship.asking import faults


class Prospects:
    """It keeps the last answer, and the last way of placing the rest, which most steps leave good."""

    def __init__(self) -> None:
        self._known: tuple[Ship, bool | None, float] | None = None
        """With the seconds that it had: only a much longer search is worth trying on an open answer."""
        self._witness: Targets = {}
        self.notice = ""
        """What went wrong with the last search that failed."""

    def feasible(self, ship: Ship, budget: Budget, seed: int) -> bool | None:
        seconds = budget.remaining
        if (
            self._known
            and self._known[0] is ship
            and (self._known[1] is not None or seconds < 2 * self._known[2])
        ):
            return self._known[1]
        answer = False if faults(ship) else not ship.unplaced or self._completable(ship, budget, seed)
        self._known = None if budget.cancel.is_set() else (ship, answer, seconds)
        return answer

    def _completable(self, ship: Ship, budget: Budget, seed: int) -> bool | None:
        targets = {name: self._witness[name] for name in ship.unplaced if name in self._witness}
        if len(targets) == len(ship.unplaced) and arrange(ship, targets, budget, explain=False).feasible:
            return True
        try:
            step = any_fill(ship, budget, seed)
        except Exception as error:  # whatever a solver library raises, the work must go on
            self.notice = failed_search(error).message
            return None
        self._witness = {each.container: each.target for each in step.moves} or self._witness
        return step.feasible
