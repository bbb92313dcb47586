"""The disruptions that change the cargo. They are accepted even if they break the plan."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container, Problem
from engines.problem.naming import tonnes
from stowtui.amounts import parse_weight
from stowtui.configurator import commands
from stowtui.configurator.lookup import find_container, find_port
from stowtui.configurator.outcome import Outcome, Rejection, Step
from stowtui.configurator.step_builder import StepBuilder
from stowtui.configurator.syntax import keyword
from stowtui.vessel.sizes import parse_size


def lock(builder: StepBuilder, command: commands.Lock) -> Outcome:
    container, problem = builder.placed(builder.unlocked(command.container)), builder.problem
    slot = builder.partial_plan.plan[container]
    for breach in builder.partial_plan.breaches:
        if breach.rule == "slot" and container in breach.containers:
            raise Rejection(f"{container} cannot be locked: {breach.message}")
    message = f"locked {container} in {builder.label(slot)}"
    return builder.changed(message, replace(problem, locked={**problem.locked, container: slot}))


def unlock(builder: StepBuilder, command: commands.Unlock) -> Outcome:
    container, problem = find_container(builder.problem, command.container), builder.problem
    if container not in problem.locked:
        raise Rejection(f"{container} is not locked")
    outcome = builder.changed(f"unlocked {container}", _unlocked(problem, container))
    if special := problem.by_id[container].special:
        return replace(
            outcome, warning=f"{container} is special cargo ({special}): segregation is not checked"
        )
    return outcome


def weight(builder: StepBuilder, command: commands.Weight) -> Outcome:
    container = builder.problem.by_id[find_container(builder.problem, command.container)]
    container = container.with_weight(parse_weight(command.weight))
    return builder.changed(
        f"{container.id} weighs {tonnes(container.weight)}", _corrected(builder.problem, container)
    )


def port(builder: StepBuilder, command: commands.Port) -> Outcome:
    problem = builder.problem
    container = problem.by_id[find_container(problem, command.container)]
    container = container.with_port(find_port(problem, command.port))
    return builder.changed(
        f"{container.id} is for port {problem.ports[container.port]}", _corrected(problem, container)
    )


def cancel(builder: StepBuilder, command: commands.Cancel) -> Outcome:
    container = find_container(builder.problem, command.container)
    problem = _unlocked(builder.problem, container)
    problem = replace(problem, containers=tuple(c for c in problem.containers if c.id != container))
    after = builder.partial_plan.without([container]).with_problem(problem)
    return Outcome(f"cancelled {container}", step=Step(after))


def add(builder: StepBuilder, command: commands.Add) -> Outcome:
    problem, name = builder.problem, command.name.strip()
    if not name or not name.isprintable():
        raise InputError("a container needs a name of printable characters")
    size = parse_size(command.type)
    if size is None or size.feet not in (20, 40) or size.too_wide:
        raise InputError(f"'{command.type}' is not a 20' or 40' type: write it like 20DV, 40HC or 45G1")
    reefer = command.reefer is not None and bool(keyword("reefer", command.reefer))
    container = Container(
        name,
        size.feet,
        size.height,
        parse_weight(command.weight),
        find_port(problem, command.port),
        reefer,
        command.type.upper(),
    )
    if name in problem.by_id:
        raise Rejection(f"there is already a container {name}")
    return builder.changed(f"added {name}", replace(problem, containers=(*problem.containers, container)))


def _unlocked(problem: Problem, container: str) -> Problem:
    return replace(problem, locked={name: slot for name, slot in problem.locked.items() if name != container})


def _corrected(problem: Problem, container: Container) -> Problem:
    return replace(
        problem, containers=tuple(container if c.id == container.id else c for c in problem.containers)
    )
