"""One step of the configurator: the domains of every slot on offer, in free or restricted mode."""

from collections.abc import Iterable
from dataclasses import dataclass

from engines.problem import Part
from engines.rules.space import Choices, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.protocol import Engine, OnUpdate


@dataclass(frozen=True)
class Survey:
    """Domains, read only for the slots on offer so that the result is the same on every engine."""

    domains: Domains
    offered: frozenset[int]
    """Slots without a choice or a locked container; in restricted mode, only those with a footing."""
    forced: dict[int, int]
    """Offered slots that hold the same class in every plan."""
    decided: bool

    @classmethod
    def of(cls, space: Space, choices: Choices, domains: Domains, restricted: bool) -> "Survey":
        forced = domains.forced()
        offered = space.unlocked.difference(choices)
        if restricted:
            placed = [slot for slot, value in choices.items() if value != space.empty]
            offered &= _footed(space, placed, forced.keys())
        decided = domains.settles(space.mask(offered))
        return cls(domains, offered, {n: v for n, v in forced.items() if n in offered}, decided)


def survey(
    engine: Engine,
    choices: Choices,
    budget: Budget,
    restricted: bool = False,
    on_update: OnUpdate | None = None,
) -> Survey:
    space = engine.space
    result = Survey.of(space, choices, Domains.initial(space, choices), restricted)
    while True:
        # In restricted mode a newly forced container puts the slot above it on offer.
        asked = result.offered
        domains = engine.examine(choices, space.mask(asked), budget, on_update)
        result = Survey.of(space, choices, domains, restricted)
        if result.decided or result.offered <= asked or budget.spent:
            return result


def _footed(space: Space, placed: Iterable[int], forced: Iterable[int]) -> set[int]:
    """Slots that in each column are on the floor or on a placed, locked or footed forced container.

    A slot in which a container is excused a footing needs none, or no plan might be within reach.
    """
    filled = {*space.locked_at, *(space.slots[number] for number in placed)}
    footed, forced = set(), set(forced)
    ways = [[needs] for needs in space.footings]
    for (number, _), needs in space.excused_footings.items():
        ways[number].append(needs)
    for number, (stack, tier, part) in enumerate(space.slots):  # bottom up
        columns = [c for c in part.columns if all(c in (f.column for f in needs) for needs in ways[number])]
        if all((stack, tier - 1, c) in filled or (stack, tier - 1, Part.FORTY) in filled for c in columns):
            footed.add(number)
            if number in forced:
                filled.add(space.slots[number])
    return footed
