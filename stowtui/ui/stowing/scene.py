"""What the grid shows: a state, seen with a container in hand or through a proposed correction."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engines.correction import Reach
from engines.problem import Plan, Slot, overlapping
from stowtui.configurator import Outcome, State, Verdict

VALID, INVALID, UNDECIDED, NOT_OFFERED = "+", "x", "?", "-"
ALWAYS_EMPTY, KEPT_EMPTY, COVERED, OPEN, BLOCKED, HULL = "·", "o", "~", "_", "/", "▒"
SWAP, MORE, MOVED = "s", "m", "^"
BREACH, SPECIAL, LOCKED, PLUG = "!", "@", "=", "*"

BEST_FIRST = (MOVED, VALID, SWAP, MORE, UNDECIDED, NOT_OFFERED, INVALID)
VERDICT_SIGNS = {
    Verdict.VALID: VALID,
    Verdict.INVALID: INVALID,
    Verdict.UNDECIDED: UNDECIDED,
    Verdict.NOT_OFFERED: NOT_OFFERED,
}
_REACH_SIGNS = {
    Reach.HERE: MOVED,
    Reach.FREE: VALID,
    Reach.SWAP: SWAP,
    Reach.MORE: MORE,
    Reach.UNREACHABLE: INVALID,
    Reach.UNDECIDED: UNDECIDED,
}


@dataclass(frozen=True, eq=False)
class Scene:
    state: State
    hand: str | None = None
    reach: Mapping[Slot, Reach] | None = None
    """Set while the container in hand is a placed one, being moved."""
    preview: Outcome | None = None
    by_weight: bool = False

    @cached_property
    def moved(self) -> Plan:
        return {move.container: move.target for move in (self.preview and self.preview.moves) or ()}

    @cached_property
    def forced(self) -> Plan:
        return {} if self.preview or self.reach is not None else self.state.forced

    @cached_property
    def plan(self) -> Plan:
        return {**self.forced, **self.state.placed, **self.moved}

    @cached_property
    def occupants(self) -> Mapping[Slot, str]:
        return {slot: name for name, slot in self.plan.items()}

    @cached_property
    def breaches(self) -> Mapping[str, list[str]]:
        """The messages of the breaches, tolerated ones aside, in which each container has a part."""
        messages = defaultdict(list)
        for breach in () if self.preview else self.state.breaches:
            for name in () if breach.tolerated else breach.containers:
                messages[name].append(breach.message)
        return dict(messages)

    @cached_property
    def weight_range(self) -> tuple[int, int]:
        weights = [container.weight for container in self.state.problem.containers] or [0]
        return min(weights), max(weights)

    @property
    def is_moving(self) -> bool:
        return self.reach is not None and not self.preview

    @property
    def hand_length(self) -> int | None:
        return self.state.problem.by_id[self.hand].length if self.hand else None

    def occupant(self, slot: Slot) -> str | None:
        """The container in a slot or, failing that, in one that overlaps it."""
        return next((self.occupants[s] for s in (slot, *overlapping(slot)) if s in self.occupants), None)

    def flags(self, name: str) -> str:
        """The most pressing first."""
        problem = self.state.problem
        container = problem.by_id[name]
        return (
            MOVED * (name in self.moved)
            + BREACH * (name in self.breaches)
            + SPECIAL * bool(container.special)
            + LOCKED * (name in problem.locked)
            + PLUG * container.reefer
        )

    def sign(self, slot: Slot) -> str:
        """What the container in hand can do in a slot; empty if it has no bearing on it."""
        if self.hand is None or self.preview or slot.length != self.hand_length:
            return ""
        if self.reach is not None:
            return _REACH_SIGNS[self.reach.get(slot, Reach.UNDECIDED)]
        return VERDICT_SIGNS[self.state.verdict(self.hand, slot)]

    def best_overlap(self, slot: Slot) -> Slot | None:
        """For a slot of the other length: the best place in its space for the container being moved."""
        fitting = (
            s for s in overlapping(slot) if s.length == self.hand_length and self.state.problem.has_slot(s)
        )
        return min(fitting, key=lambda other: BEST_FIRST.index(self.sign(other)), default=None)

    def free_sign(self, slot: Slot) -> str:
        """The sign of a slot that no container overlaps."""
        state = self.state
        if state.problem.is_blocked(slot):
            return BLOCKED
        if slot in state.kept_empty:
            return KEPT_EMPTY
        sign = self.sign(slot)
        if self.reach is None and self.stays_empty(slot):
            return ALWAYS_EMPTY
        if not sign and self.hand and not self.preview:
            return COVERED if self._beside_twenty(slot) else INVALID
        return sign or OPEN

    def stays_empty(self, slot: Slot) -> bool:
        """Whether it is proven that no plan has a container in any of its space."""
        state = self.state
        if self.preview or not state.feasible:
            return False
        numbers = (state.space.number.get(other) for other in overlapping(slot))
        return all(number is None or self._never_filled[number] for number in numbers)

    @cached_property
    def any_stays_empty(self) -> bool:
        return any(self.stays_empty(slot) and not self.occupant(slot) for slot in self.state.problem.slots)

    @cached_property
    def _never_filled(self) -> list[bool]:
        return [bool(flag) for flag in np.ravel(self.state.domains.invalid[:, :-1].all(axis=1))]

    def _beside_twenty(self, slot: Slot) -> bool:
        return slot.length == 20 and self.occupant(Slot(slot.stack, slot.tier)) is not None
