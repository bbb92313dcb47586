"""Takes excuses for an engine that knows none, by asking it about each case of who stays at home."""

from collections import Counter, OrderedDict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from engines.rules.space import Choices, Filling, Home, Mask, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.memory import Memory
from engines.solving.protocol import Completion, Engine, OnProgress, OnUpdate

_ENGINES_KEPT = 64
_CASE_SHARE = 1 / 3  # of the time left, so that one hard case does not starve the others
_BOUND_FROM = 2  # homes still open; with fewer, the cases cost no more than a bound on them


class _Case(NamedTuple):
    """The arguments of `Space.case`. Without loose homes, each of its plans is a true one."""

    pinned: frozenset[Home]
    loose: tuple[Home, ...] = ()


class HomeCases:
    """An excuse with one container fixed is a plain matter of what the slots accept. So it is enough to
    decide one container of each excuse, and those that are placed are decided already.
    """

    def __init__(self, space: Space, create: Callable[[Space], Engine]) -> None:
        self.space = space
        self._create = create
        self._memory = Memory(space)
        self._engines: OrderedDict[_Case, Engine] = OrderedDict()
        self._hint: Filling | None = None
        self._label = self._engine(_Case(frozenset())).label

    @property
    def label(self) -> str:
        return self._label

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        """Each case is prepared when it is first met."""

    def examine(
        self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None
    ) -> Domains:
        known = self._memory.recall(choices)
        _CaseSearch(self._engine, choices, known, wanted, budget, on_update).run(self._root(choices))
        return known.copy()

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        if self._memory.recall(choices).feasible is False:
            return Completion(False)
        known = Domains.initial(self.space, choices)
        search = _CaseSearch(self._engine, choices, known, self.space.mask(), budget)
        search.run(self._root(choices))
        if search.feasible_case is None:
            return Completion(known.feasible)
        return self._engine(search.feasible_case).complete(_with(choices, search.feasible_case), budget)

    def hint(self, filling: Filling) -> None:
        self._hint = filling
        for case, engine in self._engines.items():
            self._pass_hint(case, engine)

    def idle(self, choices: Choices, budget: Budget) -> None:
        self.examine(choices, ~self.space.mask(), budget)
        if not (root := self._root(choices)).loose and not budget.spent:
            self._engine(root).idle(choices, budget)

    def close(self) -> None:
        while self._engines:
            self._engines.popitem()[1].close()

    def _root(self, choices: Choices) -> _Case:
        """The placed are pinned. Of the rest, few are picked that have a part in all other excuses."""
        refused = Domains.initial(self.space, choices).invalid
        live = [homes for homes in self.space.excuses if not any(refused[home] for home in homes)]
        pinned = frozenset(home for homes in live for home in homes if home[0] in choices)
        loose: list[Home] = []
        while live := [homes for homes in live if not any(h in pinned or h in loose for h in homes)]:
            loose.append(Counter(home for homes in live for home in homes).most_common(1)[0][0])
        return _Case(pinned, tuple(loose))

    def _engine(self, case: _Case) -> Engine:
        if case not in self._engines:
            if len(self._engines) >= _ENGINES_KEPT:
                self._engines.popitem(last=False)[1].close()
            self._engines[case] = engine = self._create(self.space.case(*case))
            engine.prepare(Budget.unlimited())
            self._pass_hint(case, engine)
        self._engines.move_to_end(case)
        return self._engines[case]

    def _pass_hint(self, case: _Case, engine: Engine) -> None:
        """Only to a case of which it is a plan."""
        if (filling := self._hint) is None:
            return

        def holds(homes: Iterable[Home]) -> bool:
            return all(filling[slot] == value for slot, value in homes)

        granted = case.pinned.union(case.loose)
        if holds(case.pinned) and not any(granted.isdisjoint(h) for h in filter(holds, self.space.excuses)):
            engine.hint(filling)


class _CaseSearch:
    """One question. A pair is valid if it is so in some case, and invalid if in all."""

    def __init__(
        self,
        engine: Callable[[_Case], Engine],
        choices: Choices,
        known: Domains,
        wanted: Mask,
        budget: Budget,
        on_update: OnUpdate | None = None,
    ) -> None:
        self._engine, self._choices, self._known = engine, choices, known
        self._wanted, self._budget, self._on_update = wanted, budget, on_update
        self.feasible_case: _Case | None = None

    def run(self, root: _Case) -> None:
        known = self._known
        while not known.settles(self._wanted) and not self._budget.spent:
            if len(root.loose) >= _BOUND_FROM:
                # Most valid pairs are so with all at home or with none.
                for case in (_Case(root.pinned.union(root.loose)), _Case(root.pinned)):
                    self._refute(case, self._wanted & ~known.invalid)
            known.invalid |= self._refute(root, self._wanted & ~known.invalid, last=True)
            if known.invalid.all():
                known.refute_all()

    def _refute(self, case: _Case, wanted: Mask, last: bool = False) -> Mask:
        """What no plan of a case has: everything, if it has no plan."""
        refuted = self._known.invalid.copy()
        if len(set(dict(case.pinned).values())) < len(case.pinned):  # two in one slot, or one in two
            return refuted | True
        if self._has_work(wanted) and (not case.loose or len(case.loose) >= _BOUND_FROM):
            refuted |= self._ask(case, wanted, last and not case.loose).invalid
        if case.loose and self._has_work(wanted & ~refuted) and not refuted.all():
            home, *rest = case.loose
            at_home = self._refute(_Case(case.pinned | {home}, tuple(rest)), wanted & ~refuted)
            refuted |= at_home & self._refute(_Case(case.pinned, tuple(rest)), wanted & ~refuted)
        return refuted

    def _has_work(self, wanted: Mask) -> bool:
        return not self._budget.spent and not self._known.settles(wanted)

    def _ask(self, case: _Case, wanted: Mask, alone: bool) -> Domains:
        def learn(found: Domains) -> None:
            if found.feasible and not case.loose:
                self.feasible_case, self._known.feasible = case, True
                self._known.valid |= found.valid
            if alone:
                self._known.invalid |= found.invalid
            if self._on_update:
                self._on_update(self._known.copy())

        time = self._budget if alone else self._budget.slice(self._budget.remaining * _CASE_SHARE)
        found = self._engine(case).examine(
            _with(self._choices, case), wanted & ~self._known.valid, time, learn
        )
        learn(found)
        return found


def _with(choices: Choices, case: _Case) -> Choices:
    return {**choices, **dict(case.pinned)}
