"""Warnings about values that are allowed, but look like a slip of the hand or of the unit."""

from collections.abc import Sequence

from engines.problem import Container, Stack
from stowtui.amounts import METRE, TONNE
from stowtui.document import Location
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.sizes import TALLEST, parse_size
from stowtui.vessel.units import IMPLAUSIBLE_WEIGHTS, is_plausible

_STRONGEST_STACK, _DEEPEST_HOLD = 5000 * TONNE, 200 * METRE


def likely_slips(locations: Sequence[Location]) -> tuple[str, ...]:
    doubts = Doubts()
    for location in locations:
        for container in location.problem.containers:
            _doubt_container(container, doubts)
        for number, stack in enumerate(location.problem.stacks, 1):
            _doubt_stack(stack, f"stack {number} of location {location.name}", doubts)
    return doubts.summary()


def _doubt_container(container: Container, doubts: Doubts) -> None:
    if container.weight and not is_plausible(container.weight):
        doubts.add(IMPLAUSIBLE_WEIGHTS, container.id)
    if container.height > TALLEST:
        doubts.add("Heights that look like feet or centimetres, but are read as metres", container.id)
    size = parse_size(container.size_type)
    if size and size.feet != container.length and not container.special:
        doubts.add("Lengths that differ from their type's; 'length' counts", container.id)


def _doubt_stack(stack: Stack, name: str, doubts: Doubts) -> None:
    if any(
        (limit or 0) > _STRONGEST_STACK for limit in (stack.weight_limit, *stack.limits_20, stack.limit_40)
    ):
        doubts.add("Limits that look like kilograms, but are read as tonnes", name)
    if (stack.height_limit or 0) > _DEEPEST_HOLD:
        doubts.add("Limits that look like centimetres, but are read as metres", name)
