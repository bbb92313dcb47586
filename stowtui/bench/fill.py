"""Times `fill` from empty, and sets its plan beside the stored one and beside a plain CP-SAT model."""

from collections import defaultdict
from collections.abc import Callable

from engines.checker import is_valid_plan
from engines.problem import Problem
from engines.quality.cost import PLUG_PRICE, PORT_PRICE, STACK_PRICE, plan_cost
from engines.rules.rows import RowWriter, Variable, class_rows
from engines.rules.space import Space
from engines.solving.budget import Budget
from stowtui.bench.cases import Case
from stowtui.bench.record import Ending, Record
from stowtui.bench.stopwatch import Stopwatch
from stowtui.configurator import Configurator, Settings, Status

PROOF_SECONDS = 1.0  # the time in which Delgado et al. count their proofs


def run(case: Case, record: Record, report: Callable[[], None]) -> None:
    """The search does not get the stored plan to start from, as it does in use."""
    location, settings = case.location, case.settings
    own = Settings(options=settings.options, seconds=settings.budget, groups=settings.groups)
    with Configurator(location.without_choices(), own) as configurator:
        configurator.prepare(Budget.unlimited())
        watch = Stopwatch()
        outcome = configurator.apply("fill")
        sample = watch.sample(settled=outcome.optimal)
    if outcome.status is Status.REFUSED:
        record.end(Ending.INFEASIBLE)
        return
    record.add("fill", sample)
    record.tallies[f"proven within {PROOF_SECONDS:g} s"] = int(
        sample.settled and sample.wall <= PROOF_SECONDS
    )
    if (cost := outcome.cost) is None:
        record.end(Ending.TIME, "no plan was found")
        return
    problem = location.problem
    record.tallies["cost"] = cost.total
    if problem.by_id.keys() <= location.plan.keys():
        stored, valid = plan_cost(problem, location.plan), is_valid_plan(problem, location.plan)
        record.tallies |= {
            "dearer than a valid stored plan": int(valid and cost.total > stored.total),
            "cheaper than a valid stored plan": int(valid and cost.total < stored.total),
            "heavy over light, where a plan is stored": cost.heavy_over_light,
            "heavy over light, in the stored plans": stored.heavy_over_light,
        }
    report()
    if settings.baseline and outcome.optimal:
        cheaper = has_plan_below(problem, cost.total, Budget(settings.budget), settings.options.seed)
        record.compared, record.disagreements = int(cheaper is not None), int(bool(cheaper))
    record.end(Ending.DONE, "" if outcome.optimal else "not proven the cheapest")


def has_plan_below(problem: Problem, total: int, budget: Budget, seed: int = 0) -> bool | None:
    """One Boolean for each slot and class, and none of the search's bounds. None if the budget ends first."""
    from engines.solving.program import Program  # loads CP-SAT

    space, program = Space(problem), Program()
    if any(load.measure == "weight" for load in space.loads):
        kinds, allowed, rows = space.classes, space.allowed[:, :-1], class_rows(space)
    else:  # classes that differ only in weight are then alike
        kinds, allowed = space.shapes, space.allowed[:, [space.class_of[s.members[0]] for s in space.shapes]]
        rows = RowWriter(space, kinds, allowed).all_but_weight()
    holds: dict[Variable, int] = defaultdict(program.variable)
    for row in rows:
        program.require_row(row, holds)
    there = {(slot.stack, port) for slot, c in space.locked_at.items() for port in (c.port, None)}
    flags: dict[tuple[int, int | None], int] = defaultdict(program.variable)
    cost = {}
    for number, kind in zip(*(axis.tolist() for axis in allowed.nonzero()), strict=True):
        slot = space.slots[number]
        if problem.has_plug(slot) and not kinds[kind].reefer:
            cost[holds[number, kind]] = PLUG_PRICE
        for port, price in ((kinds[kind].port, PORT_PRICE), (None, STACK_PRICE)):
            if (slot.stack, port) not in there:
                cost[flags[slot.stack, port]] = price
                program.require({holds[number, kind]: 1, flags[slot.stack, port]: -1}, most=0)
    program.require(cost, most=total - 1 - plan_cost(problem, {}).total)
    solution, finished, _ = program.satisfy(float("inf"), seed, budget)
    return solution is not None if finished else None
