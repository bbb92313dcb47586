"""What a plan costs, after the aims of Delgado et al. It shares no code with the search."""

from typing import NamedTuple

from engines.problem import Part, Plan, Problem, Slot
from engines.problem.words import counted

PORT_PRICE = 20
STACK_PRICE = 10
PLUG_PRICE = 5
HEAVIER = 5_000_000
"""Grams by which a container may outweigh the one that it stands on, and not count as heavy over light."""


class Cost(NamedTuple):
    """Counts over all placed containers, the locked too."""

    stack_ports: int
    """The ports of each stack, added up."""
    stacks: int
    plugs: int
    """Containers that are no reefers, in slots with a plug."""
    heavy_over_light: int
    """Pairs. They have no price, and only decide between plans of equal `total`."""

    @property
    def total(self) -> int:
        return PORT_PRICE * self.stack_ports + STACK_PRICE * self.stacks + PLUG_PRICE * self.plugs

    @property
    def rank(self) -> tuple[int, int]:
        """Lower is better."""
        return self.total, self.heavy_over_light

    def as_dict(self) -> dict[str, int]:
        return {"total": self.total, **self._asdict()}

    def __str__(self) -> str:
        return f"cost {self.total}: {self.parts}"

    @property
    def parts(self) -> str:
        return (
            f"{counted(self.stack_ports, 'port')} in {counted(self.stacks, 'stack')}, "
            f"{counted(self.plugs, 'plug')} wasted; {self.heavy_over_light} heavy over light"
        )


def plan_cost(problem: Problem, plan: Plan) -> Cost:
    """The plan may be partial, or break any rule."""
    stowed = [(slot, problem.by_id[name]) for name, slot in {**problem.locked, **plan}.items()]
    weights = {slot: container.weight for slot, container in stowed}
    return Cost(
        len({(slot.stack, container.port) for slot, container in stowed}),
        len({slot.stack for slot in weights}),
        sum(problem.has_plug(slot) and not container.reefer for slot, container in stowed),
        sum(
            weight - weights.get(below, weight) > HEAVIER
            for slot, weight in weights.items()
            for below in slots_under(slot)
        ),
    )


def slots_under(slot: Slot) -> list[Slot]:
    """Those that a container in this slot may stand directly on, whether or not the cell has them."""
    return [Slot(slot.stack, slot.tier - 1, part) for part in (*slot.part.columns, Part.FORTY)]


def cost_change(before: Cost, after: Cost) -> str:
    return f"{after.total} ({after.total - before.total:+}): {after.parts}"


def total_cost(costs: list[Cost]) -> Cost:
    """Of several locations together."""
    return Cost(*map(sum, zip(Cost(0, 0, 0, 0), *costs, strict=True)))
