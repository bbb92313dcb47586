"""Warnings about values that are allowed, but look like a slip of the hand or of the unit."""

from collections.abc import Sequence

from engines.problem import Container, Stack
from stowtui.amounts import HEAVIEST, LIGHTEST, METRE, TONNE
from stowtui.document import Location
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.records import IMPLAUSIBLE_WEIGHTS
from stowtui.vessel.sizes import TALLEST, parse_size

_STRONGEST_STACK, _DEEPEST_HOLD = 5000 * TONNE, 200 * METRE


def implausible_values(locations: Sequence[Location], waiting: Sequence[Container]) -> tuple[str, ...]:
    warnings, seen = FileWarnings(), set()
    for container in (*(c for location in locations for c in location.problem.containers), *waiting):
        _check_container(container, warnings)
        if container.id in seen:
            warnings.add("Names that several locations use; a step on the ship takes the first", container.id)
        seen.add(container.id)
    for location in locations:
        for number, stack in enumerate(location.problem.stacks, 1):
            _check_stack(stack, f"stack {number} of location {location.name}", warnings)
    return warnings.summary()


def _check_container(container: Container, warnings: FileWarnings) -> None:
    if container.weight and not LIGHTEST <= container.weight <= HEAVIEST:
        warnings.add(IMPLAUSIBLE_WEIGHTS, container.id)
    if container.height > TALLEST:
        warnings.add("Heights that look like feet or centimetres, but are read as metres", container.id)
    size = parse_size(container.size_type)
    if size and size.feet != container.feet and not container.special:
        warnings.add("Lengths that differ from their type's; 'length' counts", container.id)


def _check_stack(stack: Stack, name: str, warnings: FileWarnings) -> None:
    if any(
        (limit or 0) > _STRONGEST_STACK for limit in (stack.weight_limit, *stack.limits_20, stack.limit_40)
    ):
        warnings.add("Limits that look like kilograms, but are read as tonnes", name)
    if any((limit or 0) > _DEEPEST_HOLD for limit in (stack.height_limit, *stack.column_heights)):
        warnings.add("Limits that look like centimetres, but are read as metres", name)
