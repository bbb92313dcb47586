"""What the grid shows: a plan, marked for the container in hand or for a proposed correction."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

from engines.correction import Reach
from engines.problem import Plan, Problem, Slot, overlapping
from stowtui.configurator import Outcome, State, Verdict
from stowtui.signs import Sign
from stowtui.ui.location.marks import BEST_FIRST, Marks

_VERDICT_SIGNS = {
    Verdict.VALID: Sign.VALID,
    Verdict.INVALID: Sign.INVALID,
    Verdict.UNDECIDED: Sign.UNDECIDED,
    Verdict.NOT_OFFERED: Sign.NOT_OFFERED,
}
_REACH_SIGNS = {
    Reach.HERE: Sign.MOVED,
    Reach.FREE: Sign.VALID,
    Reach.SWAP: Sign.SWAP,
    Reach.MORE: Sign.MORE,
    Reach.UNREACHABLE: Sign.INVALID,
    Reach.UNDECIDED: Sign.UNDECIDED,
}


@dataclass(frozen=True, eq=False)
class MarkedPlan(Marks):
    state: State
    hand: str | None = None
    reach: Mapping[Slot, Reach] | None = None
    """Set while the container in hand is a placed one, being moved."""
    preview: Outcome | None = None
    by_weight: bool = False

    @property
    def problem(self) -> Problem:
        return self.state.problem

    @property
    def kept_empty(self) -> frozenset[Slot]:
        return self.state.kept_empty

    @property
    def is_preview(self) -> bool:
        return self.preview is not None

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
    def breaches(self) -> Mapping[str, list[str]]:
        messages = defaultdict(list)
        for breach in () if self.preview else self.state.breaches:
            for name in () if breach.tolerated else breach.containers:
                messages[name].append(breach.message)
        return dict(messages)

    @cached_property
    def weight_range(self) -> tuple[int, int]:
        weights = [container.weight for container in self.state.problem.containers] or [0]
        return min(weights), max(weights)

    @cached_property
    def tiers(self) -> range:
        """Without those at the bottom that are all hull."""
        problem = self.state.problem
        lowest = min((slot.tier for slot in (*problem.slots, *self.plan.values())), default=0)
        return range(lowest, max((len(stack.cells) for stack in problem.stacks), default=0))

    @property
    def is_moving(self) -> bool:
        return self.reach is not None and not self.preview

    @property
    def hand_length(self) -> int | None:
        return self.state.problem.by_id[self.hand].length if self.hand else None

    def sign(self, slot: Slot) -> str:
        if self.hand is None or self.preview or slot.length != self.hand_length:
            return ""
        if self.reach is not None:
            return _REACH_SIGNS[self.reach.get(slot, Reach.UNDECIDED)]
        return _VERDICT_SIGNS[self.state.verdict(self.hand, slot)]

    def free_sign(self, slot: Slot) -> str:
        state = self.state
        if state.problem.is_blocked(slot):
            return Sign.BLOCKED
        if slot in state.kept_empty:
            return Sign.KEPT_EMPTY
        sign = self.sign(slot)
        if self.reach is None and self.stays_empty(slot):
            return Sign.ALWAYS_EMPTY
        if not sign and self.hand and not self.preview:
            return Sign.COVERED if self._beside_twenty(slot) else Sign.INVALID
        return sign or Sign.OPEN

    def class_sign(self, name: str, cursor: Slot) -> str:
        """The best that a container still to place can do under the cursor."""
        length = self.state.problem.by_id[name].length
        found = (self.state.verdict(name, slot) for slot in overlapping(cursor) if slot.length == length)
        return min((_VERDICT_SIGNS[verdict] for verdict in found), key=BEST_FIRST.index)

    @cached_property
    def legend_signs(self) -> tuple[Sign, ...]:
        """Those that a newcomer needs now; help has them all."""
        state, problem = self.state, self.state.problem
        if self.preview:
            return (Sign.MOVED,)
        if self.is_moving:
            return Sign.VALID, Sign.SWAP, Sign.MORE, Sign.INVALID, Sign.UNDECIDED
        wanted = {
            Sign.VALID: self.hand,
            Sign.INVALID: self.hand,
            Sign.UNDECIDED: state.unplaced and not state.decided,
            Sign.NOT_OFFERED: self.hand and state.restricted,
            Sign.FORCED: state.forced,
            Sign.BREACH: self.breaches,
            Sign.DANGEROUS: any(container.hazards for container in problem.containers),
            Sign.SPECIAL: any(c.special and not c.hazards for c in problem.containers),
            Sign.LONG: any(container.feet > 40 for container in problem.containers),
            Sign.LOCKED: any(not problem.by_id[name].special for name in problem.locked),
            Sign.PLUG: any(c.reefer for c in problem.containers) or any(map(problem.has_plug, problem.slots)),
            Sign.ALWAYS_EMPTY: any(self.stays_empty(s) and not self.occupant(s) for s in self._never_filled),
            Sign.KEPT_EMPTY: state.kept_empty,
            Sign.OPEN: not self.hand and not state.complete,
        }
        return tuple(sign for sign, applies in wanted.items() if applies)

    def stays_empty(self, slot: Slot) -> bool:
        """Whether it is proven that no plan has a container in any of its space."""
        state = self.state
        if self.preview or not state.feasible:
            return False
        return all(s in self._never_filled or s not in state.space.number for s in overlapping(slot))

    @cached_property
    def _never_filled(self) -> set[Slot]:
        return set(compress(self.state.space.slots, self.state.domains.invalid[:, :-1].all(axis=1).flat))

    def _beside_twenty(self, slot: Slot) -> bool:
        return slot.length == 20 and self.occupant(Slot(slot.stack, slot.tier)) is not None
