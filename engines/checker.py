"""The plain rule checker. It shares no code with the engines, so that it can catch their faults."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from engines.problem import COLUMNS, Container, Part, Plan, Problem, Slot
from engines.problem.naming import metres, slot_label, stack_label, tonnes
from engines.problem.words import some


@dataclass(frozen=True)
class Breach:
    rule: str
    message: str
    containers: tuple[str, ...]
    slots: tuple[Slot, ...]
    excess: int = 0
    """Grams or millimetres over the limit."""
    tolerated: bool = False
    """It lies among locked containers alone, or within the overstow allowance."""


def check_plan(problem: Problem, plan: Plan, *, partial: bool = False) -> list[Breach]:
    """Every breach of a plan. With `partial`, only those that placing the rest cannot cure."""
    stacks: dict[int, list[tuple[Container, Slot]]] = defaultdict(list)
    for name, slot in sorted(plan.items(), key=lambda entry: entry[1]):
        if name in problem.by_id and problem.has_slot(slot):
            stacks[slot.stack].append((problem.by_id[name], slot))
    breaches = list(_slot_breaches(problem, plan, partial))
    for number, stowed in stacks.items():
        breaches += _StackCheck(problem, number, stowed, partial).breaches()
    if problem.ties and plan.keys() == problem.by_id.keys():
        breaches += tie_breaches(problem, plan)
    breaches = [breach for breach in breaches if problem.rules.enforces(breach.rule)]
    if sum(b.rule == "overstow" and not b.tolerated for b in breaches) <= problem.rules.max_overstows:
        return [replace(b, tolerated=True) if b.rule == "overstow" else b for b in breaches]
    return breaches


def is_valid_plan(problem: Problem, plan: Plan) -> bool:
    """Whether a plan is complete and has no breach beyond the tolerated ones."""
    return all(breach.tolerated for breach in check_plan(problem, plan))


def tie_breaches(problem: Problem, plan: Plan) -> Iterator[Breach]:
    """The limits across stacks that a complete plan exceeds. No part of a plan can show them."""
    for rule, amount, most in problem.ties:
        excess = sum(amount(problem.by_id[name], slot) for name, slot in plan.items()) - most
        if excess > 0:
            yield Breach(rule, f"the plan is {excess:,} over its {rule} limit of {most:,}", (), (), excess)


def _slot_breaches(problem: Problem, plan: Plan, partial: bool) -> Iterator[Breach]:
    missing = tuple(container.id for container in problem.containers if container.id not in plan)
    if missing and not partial:
        yield Breach("slot", f"no slot for {some(missing, 5)}", missing, ())
    for name, slot in plan.items():
        if name not in problem.by_id:
            fault = "is not among the containers"
        elif not problem.has_slot(slot):
            fault = "is in a slot that the location does not have"
        elif slot.length != problem.by_id[name].length:
            fault = f"is a {problem.by_id[name].length}' in a {slot.length}' slot"
        elif problem.is_blocked(slot):
            fault = "is in a blocked cell"
        elif problem.locked.get(name, slot) != slot:
            fault = f"is locked in {slot_label(problem, problem.locked[name])}"
        else:
            continue
        yield Breach("slot", f"{name} in {slot_label(problem, slot)} {fault}", (name,), (slot,))


Stowed = tuple[Container, Slot]


class _StackCheck:
    def __init__(self, problem: Problem, number: int, stowed: list[Stowed], partial: bool) -> None:
        self.problem = problem
        self.number = number
        self.stack = problem.stacks[number]
        self.stowed = stowed
        self.partial = partial
        self.halves = {(s.tier, column): (c, s) for c, s in stowed for column in s.part.columns}

    def breaches(self) -> Iterator[Breach]:
        for position, entry in enumerate(self.stowed):
            earlier = self.stowed[:position]
            for other in earlier:
                if other[1].overlaps(entry[1]):
                    yield self._breach(
                        "slot", f"{self._at(entry)} overlaps {self._at(other)}", [entry, other]
                    )
            yield from self._footing(entry)
            yield from self._overstow(entry, earlier)
            if entry[0].reefer and not self.problem.has_plug(entry[1]):
                yield self._tolerable("reefer", f"reefer {self._at(entry)} has no plug", [entry])
        yield from self._weights()
        yield from self._heights()

    def _footing(self, entry: Stowed) -> Iterator[Breach]:
        slot = entry[1]
        below = {c: self.halves.get((slot.tier - 1, c)) for c in COLUMNS if slot.tier > self.stack.floors[c]}
        gaps = [column for column, carrier in below.items() if carrier is None and not self.partial]
        own_gaps = [column for column in gaps if column in slot.part.columns]
        carrier = below.get(slot.part)
        if own_gaps:
            end = f" its {own_gaps[0].name.lower()} end" if len(own_gaps) < len(slot.part.columns) else " it"
            yield self._breach("support", f"{self._at(entry)} has nothing under{end}", [entry])
        elif carrier is not None and carrier[1].part is Part.FORTY:
            message = f"20' {self._at(entry)} stands on 40' {self._at(carrier)}"
            yield self._breach("support", message, [entry, carrier])
        elif gaps:
            message = f"20' {self._at(entry)} needs the {gaps[0].name.lower()} half of the cell below filled"
            yield self._breach("even", message, [entry])

    def _overstow(self, entry: Stowed, earlier: list[Stowed]) -> Iterator[Breach]:
        container, slot = entry
        across = self.problem.rules.overstow == "cell"
        buried = [
            (other, at)
            for other, at in earlier
            if at.tier < slot.tier
            and other.port < container.port
            and (across or not set(at.part.columns).isdisjoint(slot.part.columns))
        ]
        if buried:
            ports = self.problem.ports
            named = [
                f"{self._at(other)} (port {ports[other[0].port]})" for other in buried[-3:] + buried[:-3]
            ]
            message = f"{self._at(entry)} (port {ports[container.port]}) is above {some(named)}"
            yield self._tolerable("overstow", message, [entry, *buried])

    def _weights(self) -> Iterator[Breach]:
        # Each limit counts this many halves of a fore 20', an aft 20' and a 40'.
        for kind, limit, halves in (
            ("limit", self.stack.weight_limit, (2, 2, 2)),
            ("fore 20' limit", self.stack.limits_20[Part.FORE], (2, 0, 1)),
            ("aft 20' limit", self.stack.limits_20[Part.AFT], (0, 2, 1)),
            ("40' limit", self.stack.limit_40, (1, 1, 2)),
        ):
            doubled = sum(halves[slot.part] * container.weight for container, slot in self.stowed)
            if limit is not None and doubled > 2 * limit:
                excess = (doubled + 1) // 2 - limit
                message = (
                    f"{stack_label(self.problem, self.number)} carries {tonnes(limit + excess)}, "
                    f"{tonnes(excess)} over its {kind} of {tonnes(limit)}"
                )
                counted = [(c, s) for c, s in self.stowed if halves[s.part] * c.weight]
                yield self._tolerable("weight", message, counted, excess)

    def _heights(self) -> Iterator[Breach]:
        limit = self.stack.height_limit
        if limit is None:
            return
        fore, aft = ([entry for entry in self.stowed if c in entry[1].part.columns] for c in COLUMNS)
        for where, column in [("", fore)] if fore == aft else [(" fore", fore), (" aft", aft)]:
            total = sum(container.height for container, _ in column)
            if total > limit:
                message = (
                    f"{stack_label(self.problem, self.number)}{where} is {metres(total)} high, "
                    f"{metres(total - limit)} over its limit of {metres(limit)}"
                )
                yield self._tolerable("height", message, column, total - limit)

    def _at(self, entry: Stowed) -> str:
        return f"{entry[0].id} in {slot_label(self.problem, entry[1])}"

    def _breach(self, rule: str, message: str, entries: list[Stowed]) -> Breach:
        return Breach(rule, message, tuple(c.id for c, _ in entries), tuple(s for _, s in entries))

    def _tolerable(self, rule: str, message: str, entries: list[Stowed], excess: int = 0) -> Breach:
        all_locked = all(container.id in self.problem.locked for container, _ in entries)
        return replace(self._breach(rule, message, entries), excess=excess, tolerated=all_locked)
