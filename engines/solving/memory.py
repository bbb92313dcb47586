"""Carries what an engine has proven from one set of choices to the next."""

from collections import OrderedDict
from itertools import islice

from engines.rules.space import Choices, Space
from engines.solving.domains import Domains

_MAX_BYTES = 64 * 2**20
_MAX_STATES = 1000

_Key = frozenset[tuple[int, int]]


class Memory:
    """A refusal holds under more choices; a valid placement holds under fewer."""

    def __init__(self, space: Space, lookback: int | None = None) -> None:
        """New choices inherit from the `lookback` latest ones, or from all."""
        self._space, self._lookback = space, lookback
        self._known: OrderedDict[_Key, Domains] = OrderedDict()
        self._capacity = max(2, min(_MAX_STATES, _MAX_BYTES // max(1, 2 * space.allowed.size)))

    def recall(self, choices: Choices) -> Domains:
        """The live record for these choices: what the caller adds to it is remembered."""
        key = frozenset(choices.items())
        if key not in self._known:
            self._known[key] = self._inherit(choices, key)
            if len(self._known) > self._capacity:
                self._known.popitem(last=False)
        self._known.move_to_end(key)
        return self._known[key]

    def _inherit(self, choices: Choices, key: _Key) -> Domains:
        domains = Domains.initial(self._space, choices)
        covered: _Key | None = None
        for other, known in islice(reversed(self._known.items()), self._lookback):
            if other < key and not (covered is not None and other < covered):
                covered = other
                domains.invalid |= known.invalid
                if known.feasible is False:
                    domains.feasible = False
            elif known.feasible and key < other:
                domains.valid |= known.valid
                domains.feasible = True
        if domains.feasible is False or domains.invalid.all(axis=1).any():
            domains.refute_all()
        return domains
