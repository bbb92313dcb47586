"""What is known about each stowage visited, so that undo and redo are answered from memory."""

from __future__ import annotations

from collections import OrderedDict
from dataclasses import dataclass, replace

from engines.solving.domains import Domains
from stowtui.configurator.stowage import Stowage

_MAX_BYTES = 64 * 2**20


@dataclass(frozen=True)
class Answer:
    domains: Domains
    """Shared with snapshots, so never written to."""
    examined: bool = False
    """The engine, or the checker, has had its say."""
    only_rounding: bool | None = None


class Answers:
    def __init__(self) -> None:
        self._known: OrderedDict[Stowage, Answer] = OrderedDict()

    def recall(self, stowage: Stowage, previous: Stowage | None = None, feasible: bool = False) -> Answer:
        """What is known without an engine, using the stowage before. `feasible` says a plan is proven."""
        if stowage not in self._known:
            self._known[stowage] = self._first(stowage, previous, feasible)
            if len(self._known) > max(2, _MAX_BYTES // max(1, 2 * stowage.model.space.allowed.size)):
                self._known.popitem(last=False)
        self._known.move_to_end(stowage)
        return self._known[stowage]

    def learn(self, stowage: Stowage, domains: Domains) -> None:
        """Add what an engine has proven."""
        known = self.recall(stowage)
        old = known.domains
        merged = Domains(
            old.valid | domains.valid,
            old.invalid | domains.invalid,
            old.feasible if domains.feasible is None else domains.feasible,
            old.plan_count if domains.plan_count is None else domains.plan_count,
        )
        self._known[stowage] = replace(known, domains=merged, examined=True)

    def blame_rounding(self, stowage: Stowage, only_rounding: bool | None) -> None:
        self._known[stowage] = replace(self.recall(stowage), only_rounding=only_rounding)

    def _first(self, stowage: Stowage, previous: Stowage | None, feasible: bool) -> Answer:
        space = stowage.model.space
        # A refusal holds under more choices; a valid placement holds under fewer.
        valid = invalid = None
        if (
            previous is not None
            and previous in self._known
            and (before := self._known[previous].domains).feasible
        ):
            valid = before.valid if previous.keeps(stowage) else None
            invalid = before.invalid if stowage.keeps(previous) else None
        feasible = feasible or valid is not None
        if (stowage.all_placed or not feasible) and stowage.broken:
            return Answer(Domains(space.mask(), ~space.mask(), feasible=False), examined=True)
        if stowage.all_placed:
            domains = Domains(space.mask(), space.mask(), plan_count=1)
            domains.admit(stowage.model.filling(stowage.plan))
            domains.invalid = ~domains.valid
            return Answer(domains, examined=True)
        domains = Domains.initial(space, stowage.choices)
        if valid is not None:
            domains.valid |= valid
        if invalid is not None:
            domains.invalid |= invalid
        if feasible:
            domains.feasible = True
        return Answer(domains, examined=domains.feasible is False)
