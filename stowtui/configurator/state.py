"""An immutable snapshot of a configurator. Any thread may read it; nothing here searches."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np

from engines.checker import Breach
from engines.correction import direct_cause
from engines.problem import Plan, Problem, Slot
from engines.quality.cost import Cost, plan_cost
from engines.rules.space import Filling, Mask, Space
from engines.solving.domains import Domains
from engines.solving.survey import Survey
from stowtui.configurator.changes import Change, list_changes
from stowtui.configurator.forcing import forcing_doubts
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.document import Location


class Verdict(Enum):
    VALID = "valid"
    INVALID = "invalid"
    UNDECIDED = "undecided"
    NOT_OFFERED = "not offered"
    """In restricted mode, the slot has no footing yet."""


@dataclass(frozen=True, eq=False)
class State:
    partial_plan: PartialPlan
    domains: Domains
    opened: Location
    """As its file has it."""
    restricted: bool
    engine: str
    """A few words for the status line."""
    can_undo: bool = False
    can_redo: bool = False
    dirty: bool = False
    """It differs from what was opened or last saved."""
    notice: str = ""
    """What went wrong with the engine, if anything."""
    only_rounding: bool | None = None
    """For an infeasible state under weight groups: whether the true weights have a plan."""
    ms: float | None = None
    """How long the answer took; None until `examine` has finished with this state."""
    guide: Filling | None = None
    """A good plan that keeps the choices, once `plan_ahead` has found one."""

    @property
    def problem(self) -> Problem:
        return self.partial_plan.problem

    @property
    def groups(self) -> int | None:
        """The number of classes that the weights are rounded up into."""
        return self.partial_plan.prepared.groups

    @property
    def rounded(self) -> Problem:
        """With the weights that the engines see."""
        return self.partial_plan.prepared.rounded

    @property
    def space(self) -> Space:
        return self.partial_plan.prepared.space

    @property
    def placed(self) -> Plan:
        """The locked included, the forced not."""
        return self.partial_plan.plan

    @property
    def kept_empty(self) -> frozenset[Slot]:
        return self.partial_plan.kept_empty

    @property
    def feasible(self) -> bool | None:
        return self.domains.feasible

    @property
    def plan_count(self) -> int | None:
        return self.domains.plan_count

    @property
    def loss(self) -> int:
        """Grams added by rounding the weights into groups."""
        return self.partial_plan.prepared.loss

    @property
    def breaches(self) -> tuple[Breach, ...]:
        """Tolerated ones too. Of a partial plan, only those that placing the rest cannot cure."""
        return self.partial_plan.breaches

    @cached_property
    def survey(self) -> Survey:
        return Survey.of(self.space, self.partial_plan.choices, self.domains, self.restricted)

    @property
    def decided(self) -> bool:
        return self.survey.decided

    @property
    def forced_decided(self) -> bool:
        """Whether `feasible` and `forced` are final, whatever else is undecided."""
        return self.domains.settles(forcing_doubts(self.survey))

    @cached_property
    def unplaced(self) -> tuple[str, ...]:
        """The forced included."""
        return tuple(name for name in self.problem.by_id if name not in self.partial_plan.plan)

    @cached_property
    def forced(self) -> Plan:
        """Each forced slot, shown with the first unplaced member of its class."""
        forced: dict[str, Slot] = {}
        for number, value in sorted(self.survey.forced.items()):
            members = self.space.classes[value].members
            name = next(name for name in members if name not in self.placed and name not in forced)
            forced[name] = self.space.slots[number]
        return forced

    @cached_property
    def complete(self) -> bool:
        """Whether the placed and the forced together are a plan that the checker passes."""
        if not self.unplaced:
            return not self.partial_plan.broken
        return len(self.forced) == len(self.unplaced) and self.partial_plan.prepared.passes(
            {**self.placed, **self.forced}
        )

    @property
    def plan(self) -> Plan:
        """What is saved: the placed, and the forced too once they complete the plan."""
        return {**self.placed, **self.forced} if self.complete else dict(self.placed)

    @property
    def location(self) -> Location:
        """For saving, with the true weights."""
        return replace(self.opened, problem=self.problem, plan=self.plan, kept_empty=self.kept_empty)

    @property
    def changes(self) -> tuple[Change, ...]:
        return list_changes([self.opened], [self.location])

    @cached_property
    def cost(self) -> Cost:
        """Of `plan`."""
        return plan_cost(self.problem, self.plan)

    def suggested(self, container: str) -> Slot | None:
        """The lowest slot on offer that the guide has for an unplaced container. It is valid."""
        if self.guide is None or container in self.placed:
            return None
        value, offered = self.space.class_of[container], self.survey.offered
        slots = (self.space.slots[n] for n, held in enumerate(self.guide) if held == value and n in offered)
        return min(slots, key=lambda slot: slot.tier, default=None)

    def verdict(self, container: str | None, slot: Slot) -> Verdict:
        """On placing an unplaced container in a slot; with None, on keeping the slot empty."""
        number = self.space.number.get(slot)
        if number is None or container in self.placed:
            return Verdict.INVALID
        if container is None and slot in self.kept_empty:
            return {True: Verdict.VALID, False: Verdict.INVALID, None: Verdict.UNDECIDED}[self.feasible]
        if number not in self.survey.offered:
            taken = number in self.partial_plan.choices or slot in self.space.locked_at
            return Verdict.INVALID if taken else Verdict.NOT_OFFERED
        value = self.space.empty if container is None else self.space.class_of[container]
        if self.domains.valid[number, value]:
            return Verdict.VALID
        return Verdict.INVALID if self.domains.invalid[number, value] else Verdict.UNDECIDED

    def direct_cause(self, container: str | None, slot: Slot) -> str | None:
        """The rule that refuses a placement, where one does so without any search."""
        return direct_cause(
            self.partial_plan.prepared.rounded, self.placed, container, slot, kept_empty=self.kept_empty
        )

    @cached_property
    def valid(self) -> Mapping[str, tuple[Slot, ...]]:
        """For each unplaced container, the offered slots that are known to be valid."""
        return self._by_container(self.domains.valid)

    @cached_property
    def undecided(self) -> Mapping[str, tuple[Slot, ...]]:
        return self._by_container(self.domains.undecided)

    @cached_property
    def may_stay_empty(self) -> tuple[Slot, ...]:
        listed = self.offered & self.domains.valid[:, self.space.empty]
        listed[[self.space.number[slot] for slot in self.kept_empty]] = bool(self.feasible)
        return tuple(self.space.slots[number] for number in listed.nonzero()[0].tolist())

    @cached_property
    def offered(self) -> Mask:
        """One flag for each slot number."""
        offered = np.zeros(len(self.space.slots), dtype=bool)
        offered[list(self.survey.offered)] = True
        return offered

    def focus(self, target: str | Iterable[Slot]) -> Mask:
        """The pairs on offer of one container, or of some slots."""
        space = self.space
        if isinstance(target, str):
            mask = space.mask()
            if target in space.class_of:
                mask[:, space.class_of[target]] = True
        else:
            mask = space.mask(space.number[slot] for slot in target if slot in space.number)
        return mask & self.offered[:, None]

    def _by_container(self, mask: Mask) -> dict[str, tuple[Slot, ...]]:
        space = self.space
        by_class = {
            value: tuple(map(space.slots.__getitem__, (mask[:, value] & self.offered).nonzero()[0].tolist()))
            for value in {space.class_of[name] for name in self.unplaced}
        }
        return {name: by_class[space.class_of[name]] for name in self.unplaced}
