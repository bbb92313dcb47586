"""A seeded random walk through one engine, from the starting state to a checked plan."""

import math
from collections.abc import Callable
from contextlib import closing

import numpy as np

from engines.checker import check_plan, is_valid_plan
from engines.errors import EngineGaveUp, EngineOutOfMemory
from engines.rules.space import Choices, Filling, Space
from engines.solving.budget import Budget
from engines.solving.protocol import Engine
from engines.solving.registry import create_engine
from engines.solving.survey import Survey, survey
from stowtui.bench.cases import Case
from stowtui.bench.record import FIRST, STEP, UNDO, Ending, Record
from stowtui.bench.second_opinion import WalkState, compare
from stowtui.bench.stopwatch import Stopwatch, peak_megabytes

_UNDO_SAMPLES = 10  # enough for a median, without doubling the walk


def run(case: Case, record: Record, report: Callable[[], None]) -> None:
    walk = Walk(case, record, report)
    walk.run()
    record.megabytes = peak_megabytes()  # before the second opinions, whose memory is not the engine's
    compare(walk.space, walk.states, case.settings, record, report)


def choose(space: Space, answer: Survey, seed: int, step: int, keep_empty: bool) -> tuple[int, int] | None:
    """One known-valid pair, each as likely, in a slot that may still have more than one value."""
    domains = answer.domains
    candidates = domains.valid & space.mask(answer.offered)
    candidates[(~domains.invalid).sum(axis=1) < 2] = False
    candidates[:, space.empty] &= keep_empty
    if not candidates.any():
        return None
    # Ranking all pairs keeps an engine on the common path unless the very pair to take is undecided.
    ranks = np.random.default_rng([seed, step]).random(candidates.shape)
    slot, value = divmod(int(np.where(candidates, ranks, -1).argmax()), space.empty + 1)
    return slot, value


class Walk:
    """Fills in a record, and calls `report` whenever it has grown."""

    def __init__(self, case: Case, record: Record, report: Callable[[], None]) -> None:
        self._location, self._settings = case.location, case.settings
        self._record, self._report = record, report
        self._watch = Stopwatch()
        self.space = Space(case.location.problem)
        self.states: list[WalkState] = []

    def run(self) -> None:
        problem, plan = self._location.problem, self._location.plan
        for breach in check_plan(problem, plan, partial=True):
            if breach.rule == "slot":
                # Such a plan cannot be put to an engine as choices.
                self._record.add(FIRST, self._watch.sample(settled=True))
                self._record.end(Ending.INFEASIBLE, breach.message)
                return
        try:
            with closing(create_engine(self.space, self._settings.options)) as engine:
                engine.prepare(Budget(self._settings.prepare_seconds))
                choices = self.space.choices(plan, self._location.kept_empty)
                if is_valid_plan(problem, plan):
                    engine.hint(self._filling(choices))
                self._record.end(*self._walk(engine, choices))
                self._undo(engine)
        except EngineGaveUp as error:
            if self._record.status is Ending.RUNNING:
                sample = self._watch.sample(False, self._settings.budget)
                self._record.add(STEP if self.states else FIRST, sample)
            ending = Ending.MEMORY if isinstance(error, EngineOutOfMemory) else Ending.TIME
            self._record.end(ending, str(error))

    def _walk(self, engine: Engine, choices: Choices) -> tuple[Ending, str]:
        settings = self._settings
        while True:
            step = len(self.states)
            answer = self._answer(engine, choices, STEP if step else FIRST)
            self.states.append(WalkState.of(choices, answer))
            if answer.domains.feasible is False:
                return (Ending.WRONG, f"choice {step} was a dead end") if step else (Ending.INFEASIBLE, "")
            undecided = Ending.TIME, f"undecided after {step} choices"
            if not answer.decided and (settings.stop_at_timeout or settings.mode == "first"):
                return undecided
            if settings.mode == "first":
                return Ending.DONE, ""
            keep_empty = "keep-empty" not in settings.without
            pair = choose(self.space, answer, settings.options.seed, step, keep_empty)
            if pair is None:
                if self._is_plan({**choices, **answer.forced}):
                    return Ending.DONE, ""
                return (Ending.WRONG, "the last domains are no valid plan") if answer.decided else undecided
            if cap := self._cap(step):
                return Ending.CAPPED, cap
            choices = {**choices, pair[0]: pair[1]}
            self._watch.restart()

    def _answer(self, engine: Engine, choices: Choices, series: str) -> Survey:
        settings = self._settings
        answer = survey(engine, choices, Budget(settings.budget), settings.restricted)
        self._record.add(series, self._watch.sample(answer.decided, settings.budget))
        self._report()
        return answer

    def _cap(self, step: int) -> str | None:
        steps, seconds = self._settings.max_steps, self._settings.max_seconds
        if steps is not None and step >= steps:
            return f"stopped by --max-steps {steps}"
        if seconds is not None and sum(sample.wall for sample in self._record.answers) >= seconds:
            return f"stopped by --max-seconds {seconds:g} after {step} choices"
        return None

    def _undo(self, engine: Engine) -> None:
        """Go back over decided states that are spread along the walk."""
        earlier = [state for state in self.states[:-1] if state.decided]
        for state in earlier[:: -max(1, math.ceil(len(earlier) / _UNDO_SAMPLES))]:
            self._watch.restart()
            if state.contradicts(self._answer(engine, state.choices, UNDO).domains):
                self._record.end(Ending.WRONG, "undo changed an earlier answer")

    def _filling(self, choices: Choices) -> Filling:
        return [choices.get(number, self.space.empty) for number in range(len(self.space.slots))]

    def _is_plan(self, choices: Choices) -> bool:
        filling = self._filling(choices)
        counts = np.bincount(np.array(filling, dtype=int), minlength=self.space.empty + 1)[:-1]
        if counts.tolist() != [len(kind.members) for kind in self.space.classes]:
            return False
        return is_valid_plan(self.space.problem, self.space.plan(filling, {}))
