"""What is known about each stowage visited, so that undo and redo are answered from memory."""

from __future__ import annotations

from collections import OrderedDict
from dataclasses import dataclass, replace

from engines.solving.domains import Domains
from stowtui.configurator.partial_plan import PartialPlan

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
        self._known: OrderedDict[PartialPlan, Answer] = OrderedDict()

    def recall(
        self, partial: PartialPlan, previous: PartialPlan | None = None, feasible: bool = False
    ) -> Answer:
        """What is known without an engine, using the stowage before. `feasible` says a plan is proven."""
        if partial not in self._known:
            self._known[partial] = self._first(partial, previous, feasible)
            if len(self._known) > max(2, _MAX_BYTES // max(1, 2 * partial.prepared.space.allowed.size)):
                self._known.popitem(last=False)
        self._known.move_to_end(partial)
        return self._known[partial]

    def learn(self, partial: PartialPlan, domains: Domains) -> None:
        """Add what an engine has proven."""
        known = self.recall(partial)
        old = known.domains
        merged = Domains(
            old.valid | domains.valid,
            old.invalid | domains.invalid,
            old.feasible if domains.feasible is None else domains.feasible,
            old.plan_count if domains.plan_count is None else domains.plan_count,
        )
        self._known[partial] = replace(known, domains=merged, examined=True)

    def blame_rounding(self, partial: PartialPlan, only_rounding: bool | None) -> None:
        self._known[partial] = replace(self.recall(partial), only_rounding=only_rounding)

    def _first(self, partial: PartialPlan, previous: PartialPlan | None, feasible: bool) -> Answer:
        space = partial.prepared.space
        # A refusal holds under more choices; a valid placement holds under fewer.
        valid = invalid = None
        if (
            previous is not None
            and previous in self._known
            and (before := self._known[previous].domains).feasible
        ):
            valid = before.valid if previous.keeps(partial) else None
            invalid = before.invalid if partial.keeps(previous) else None
        feasible = feasible or valid is not None
        if (partial.all_placed or not feasible) and partial.broken:
            return Answer(Domains(space.mask(), ~space.mask(), feasible=False), examined=True)
        if partial.all_placed:
            domains = Domains(space.mask(), space.mask(), plan_count=1)
            domains.admit(partial.prepared.filling(partial.plan))
            domains.invalid = ~domains.valid
            return Answer(domains, examined=True)
        domains = Domains.initial(space, partial.choices)
        if valid is not None:
            domains.valid |= valid
        if invalid is not None:
            domains.invalid |= invalid
        if feasible:
            domains.feasible = True
        return Answer(domains, examined=domains.feasible is False)
