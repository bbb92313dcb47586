"""A good plan that was worked out ahead, to guide the next placements."""

from typing import NamedTuple

from engines.rules.space import Filling
from stowtui.configurator.partial_plan import PartialPlan


class Guide(NamedTuple):
    basis: PartialPlan
    filling: Filling
    """Passed by the checker."""

    def serves(self, partial: PartialPlan) -> bool:
        """While every further choice follows it. With a choice taken back, there may be a better plan."""
        if not partial.keeps(self.basis) or partial.all_placed:
            return False
        made = len(partial.plan) - len(partial.problem.locked) + len(partial.kept_empty)
        followed = sum(self.filling[slot] == value for slot, value in partial.choices.items())
        return followed == made
