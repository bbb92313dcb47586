"""Finds the forced slots alone, which takes far less search than deciding every placement."""

import numpy as np

from engines.rules.space import Choices, Mask
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.protocol import Engine
from engines.solving.survey import Survey


def forcing_doubts(survey: Survey) -> Mask:
    """The undecided pairs of the slots on offer that may yet turn out to be forced."""
    domains = survey.domains
    doubtful = np.zeros(len(domains.valid), dtype=bool)
    doubtful[list(survey.offered)] = True
    doubtful &= ~domains.valid[:, -1] & (domains.valid.sum(axis=1) < 2) & ((~domains.invalid).sum(axis=1) > 1)
    return domains.undecided & doubtful[:, None]


def settle_forced(engine: Engine, choices: Choices, budget: Budget, restricted: bool) -> Domains:
    """Two valid values clear a slot, so each round asks about a few: staying empty first."""
    wanted, width = engine.space.mask(), 1
    while True:
        domains = engine.examine(choices, wanted, budget)
        doubts = forcing_doubts(Survey.of(engine.space, choices, domains, restricted))
        if not doubts.any() or not domains.settles(wanted) or budget.spent:
            return domains
        wanted = doubts & (doubts[:, ::-1].cumsum(axis=1)[:, ::-1] <= width)
        width *= 3
