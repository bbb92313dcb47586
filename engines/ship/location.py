"""A location with its plan."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from engines.checker import Breach, check_plan
from engines.problem import Container, Part, Plan, Problem, Slot
from engines.quality.cost import Cost, plan_cost

T = TypeVar("T")


class Moments(NamedTuple):
    """Forward, to starboard and upward: millimetres for a point, gram-millimetres for a moment."""

    lcg: int = 0
    tcg: int = 0
    vcg: int = 0


@dataclass(frozen=True)
class Location:
    """One bay section, on deck or below, with its cargo and its partial or complete plan."""

    name: str
    """Short, without spaces and unique in its ship: what `--location` takes."""
    problem: Problem
    plan: Plan = field(default_factory=dict)
    """Locked containers included. It may break any rule."""
    kept_empty: frozenset[Slot] = frozenset()
    title: str = ""
    """For people, such as "Bay 14 hold, centre"."""
    notes: tuple[str, ...] = ()
    """What is assumed or not checked here."""
    closed: bool = False
    """Under cargo that is already on board, so that no step on the ship may change it."""

    @cached_property
    def on_deck(self) -> bool:
        return self.problem.stacks[0].on_deck

    @cached_property
    def bay(self) -> int:
        """The number of its 40' bay; 0 where that is not known."""
        address = self.problem.stacks[0].address
        return address.bays[Part.FORTY] if address else 0

    @cached_property
    def unplaced(self) -> tuple[str, ...]:
        return tuple(name for name in self.problem.by_id if name not in self.plan)

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """Tolerated ones too. Of a partial plan, only those that placing the rest cannot cure."""
        return tuple(check_plan(self.problem, self.plan, partial=bool(self.unplaced)))

    @cached_property
    def broken(self) -> bool:
        return not all(breach.tolerated for breach in self.breaches)

    @cached_property
    def dangerous(self) -> tuple[tuple[Container, Slot], ...]:
        """The dangerous goods that have a slot."""
        return tuple((c, self.plan[c.id]) for c in self.problem.containers if c.hazards and c.id in self.plan)

    @cached_property
    def weight(self) -> int:
        """Of the cargo that has a slot, as are the moments."""
        return sum(self.problem.by_id[name].weight for name in self.plan)

    @cached_property
    def moments(self) -> Moments:
        loads = [(self.problem.by_id[name].weight, self.centre(slot)) for name, slot in self.plan.items()]
        return Moments(*(sum(weight * centre[axis] for weight, centre in loads) for axis in range(3)))

    @cached_property
    def cost(self) -> Cost:
        return plan_cost(self.problem, self.plan)

    def centre(self, slot: Slot) -> Moments:
        address = self.problem.stacks[slot.stack].address if self.problem.has_slot(slot) else None
        if address is None or address.centres is None:
            return Moments()
        return Moments(address.centres.lcg[slot.part], address.centres.tcg, address.centres.vcg[slot.tier])

    def derived(self, build: Callable[[Location], T]) -> T:
        """`build(self)`, worked out once. A step leaves most locations, and so this, as they are."""
        if build not in self._derived:
            self._derived[build] = build(self)
        return self._derived[build]  # type: ignore[return-value]

    def without_choices(self) -> Location:
        """With only the locked containers placed, and no slot kept empty."""
        return replace(self, plan=dict(self.problem.locked), kept_empty=frozenset())

    def changed(
        self, slots: Plan, leaving: Collection[str] = (), arriving: Iterable[Container] = ()
    ) -> Location:
        """With these containers in these slots, and with some gone and others new."""
        problem = self.problem
        if (arriving := tuple(arriving)) or leaving:
            problem = replace(
                problem,
                containers=(*(c for c in problem.containers if c.id not in leaving), *arriving),
                locked={name: slot for name, slot in problem.locked.items() if name not in leaving},
            )
        staying = {name: slot for name, slot in self.plan.items() if name not in leaving}
        return replace(self, problem=problem, plan=staying | dict(slots))

    @cached_property
    def _derived(self) -> dict[object, object]:
        return {}
