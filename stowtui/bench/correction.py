"""Times random moves in a valid stored plan, and the questions that a coordinator asks about them."""

import random
from collections.abc import Callable, Iterator
from contextlib import closing

from engines.checker import is_valid_plan
from engines.correction import direct_cause, explain_move, explain_placement, nearest_plan, reach
from engines.correction.results import Reach
from engines.problem import Plan, Problem, Slot
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from stowtui.bench.cases import Case
from stowtui.bench.record import Ending, Record
from stowtui.bench.stopwatch import Sample, Stopwatch
from stowtui.document import Location

PROOF_SECONDS = 2.0  # as long as a coordinator is expected to wait for the fewest moves
_REFUSALS_INSPECTED = 50  # in search of one without a direct cause

Timings = Iterator[tuple[str, Sample]]


def run(case: Case, record: Record, report: Callable[[], None]) -> None:
    location, settings = case.location, case.settings
    if not is_valid_plan(location.problem, location.plan):
        record.end(Ending.SKIPPED, "it has no complete, valid stored plan")
        return
    for name, sample in measure(location, settings.options, seconds=settings.budget, moves=settings.moves):
        record.add(name, sample)
        report()
    record.end(Ending.DONE)


def measure(location: Location, options: EngineOptions, *, seconds: float, moves: int) -> Timings:
    """Each move starts from the stored plan: any unlocked container, to any other slot of its length."""
    problem, plan = location.problem, location.plan
    rng = random.Random(f"{options.seed} {sorted(plan.items())}")
    timer = _Timer(problem, location.kept_empty, seconds, options.seed)
    movable = [name for name in plan if name not in problem.locked]
    open_slots = [slot for slot in problem.slots if not any(map(slot.overlaps, problem.locked.values()))]
    for name in rng.choices(movable, k=moves) if movable else ():
        targets = [slot for slot in open_slots if slot.length == plan[name].length and slot != plan[name]]
        if targets:
            yield from timer.move(plan, name, rng.choice(targets))
        lifted = set(rng.sample(movable, rng.randint(1, len(movable))))
        yield from timer.hidden_refusal({n: slot for n, slot in plan.items() if n not in lifted}, rng)


class _Timer:
    def __init__(self, problem: Problem, kept_empty: frozenset[Slot], seconds: float, seed: int) -> None:
        self._problem, self._empty, self._seconds, self._seed = problem, kept_empty, seconds, seed
        self._watch = Stopwatch()

    def move(self, plan: Plan, name: str, slot: Slot) -> Timings:
        problem, empty, seed, watch = self._problem, self._empty, self._seed, self._watch
        previews: list[Sample] = []
        found = nearest_plan(
            problem,
            plan,
            self._start(PROOF_SECONDS),
            pinned={name: slot},
            kept_empty=empty,
            seed=seed,
            on_update=lambda _: previews.append(watch.sample(settled=True)),
        )
        refused = found.feasible is False
        final = watch.sample(settled=found.minimal or refused)
        yield "preview", previews[0] if previews else final
        yield "refusal" if refused else "minimal", final

        marks = reach(problem, plan, name, self._start(), kept_empty=empty, seed=seed)
        yield "reach", watch.sample(settled=Reach.UNDECIDED not in marks.values())

        # With the target cleared, the answer is more than "it is taken".
        cleared = {other: at for other, at in plan.items() if not at.overlaps(slot)}
        watch.restart()
        direct_cause(problem, cleared, name, slot, kept_empty=empty)
        yield "direct cause", watch.sample(settled=True)
        if refused:
            why = explain_move(problem, {name: slot}, self._start(), kept_empty=empty, seed=seed)
        else:
            why = explain_placement(problem, cleared, name, slot, self._start(), kept_empty=empty, seed=seed)
        if why.holds is not False:
            yield "why", self._watch.sample(settled=why.minimal)

    def hidden_refusal(self, plan: Plan, rng: random.Random) -> Timings:
        """The hardest kind of why: a refusal in a partial plan that has no direct cause."""
        problem, empty = self._problem, self._empty
        refusals = self._refusals(plan)
        for name, slot in rng.sample(refusals, min(len(refusals), _REFUSALS_INSPECTED)):
            if direct_cause(problem, plan, name, slot, kept_empty=empty) is None:
                why = explain_placement(
                    problem, plan, name, slot, self._start(), kept_empty=empty, seed=self._seed
                )
                yield "why, no direct cause", self._watch.sample(settled=why.minimal)
                return

    def _refusals(self, plan: Plan) -> list[tuple[str, Slot]]:
        space = Space(self._problem)
        choices = space.choices(plan, self._empty)
        with closing(create_engine(space, EngineOptions(seed=self._seed))) as engine:
            engine.prepare(Budget.unlimited())
            invalid = engine.examine(choices, space.allowed, Budget(PROOF_SECONDS)).invalid & space.allowed
        waiting = {value: name for name, value in space.class_of.items() if name not in plan}
        return [
            (name, space.slots[number])
            for value, name in waiting.items()
            for number in invalid[:, value].nonzero()[0]
            if not any(map(space.slots[number].overlaps, plan.values()))
        ]

    def _start(self, most: float | None = None) -> Budget:
        self._watch.restart()
        return Budget(min(self._seconds, most or self._seconds))
