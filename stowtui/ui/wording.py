"""Short names for containers and limits, and messages as sentences."""

from engines.problem import Container, Problem
from engines.problem.naming import tonnes
from engines.ship.segregation import DISCLAIMER

_HIGH_CUBE = 2800


def is_high_cube(container: Container) -> bool:
    return container.height >= _HIGH_CUBE


def size_name(container: Container) -> str:
    return str(container.feet) + ("HC" if is_high_cube(container) else "'")


def describe(problem: Problem, name: str) -> str:
    return describe_container(problem.by_id[name], problem.ports)


def describe_container(container: Container, ports: tuple[str, ...]) -> str:
    port = ports[container.port]
    kind = size_name(container) + " reefer" * container.reefer
    return f"{container.id} {kind} {tonnes(container.weight)} for {'port ' * port.isdecimal()}{port}"


def unlock_warning(container: Container) -> str:
    care = (
        f"It is kept apart from others by {DISCLAIMER}."
        if container.hazards
        else "The rules do not cover all that it needs."
    )
    return f"{container.id} is special cargo: {container.special}.\n{care}"


def sentence(message: str) -> str:
    """Only a plain lower-case word is capitalised: a container's name stays as it is."""
    first = message.partition(" ")[0].rstrip(":")
    return message[:1].upper() + message[1:] if first.isalpha() and first.islower() else message


def unchecked_limits(problem: Problem) -> list[str]:
    """The kinds of limit that some stack lacks."""
    stacks = [problem.stacks[number] for number in {slot.stack for slot in problem.slots}]
    weightless = any({stack.weight_limit, stack.limit_40, *stack.limits_20} == {None} for stack in stacks)
    return ["weight"] * weightless + ["height"] * any(stack.height_limit is None for stack in stacks)
