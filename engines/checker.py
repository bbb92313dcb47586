"""The plain rule checker. It shares no code with the engines, so that it can catch their faults."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from engines.problem import COLUMNS, Berth, Container, Excuse, Part, Plan, Problem, Slot
from engines.problem.breach import Breach as Breach
from engines.problem.naming import metres, slot_label, stack_label, tonnes
from engines.problem.words import some

Stowed = tuple[Container, Slot]

_FORTY = Part.FORTY
_COLUMNS_OF = tuple(part.columns for part in Part)
_ENDS = ("fore", "aft")


def check_plan(problem: Problem, plan: Plan, *, partial: bool = False) -> list[Breach]:
    """Every breach of a plan. With `partial`, only those that placing the rest cannot cure."""
    breaches, containers = [], problem.by_id
    if not partial and (missing := tuple(name for name in containers if name not in plan)):
        breaches.append(Breach("slot", f"no slot for {some(missing, 5)}", missing, ()))
    stowed: list[Stowed] = []
    for name, slot in plan.items():
        container, exists = containers.get(name), problem.has_slot(slot)
        if container and exists:
            stowed.append((container, slot))
        if fault := _misplaced(problem, container, slot, exists):
            breaches.append(
                Breach("slot", f"{name} in {slot_label(problem, slot)} {fault}", (name,), (slot,))
            )
    stacks: dict[int, list[Stowed]] = defaultdict(list)
    for entry in sorted(stowed, key=itemgetter(1)):
        stacks[entry[1].stack].append(entry)
    for number, entries in stacks.items():
        breaches += _StackCheck(problem, number, entries, partial).breaches()
    if problem.ties and plan.keys() == containers.keys():
        breaches += tie_breaches(problem, plan)
    breaches = [breach for breach in breaches if problem.rules.enforces(breach.rule)]
    counted = [breach for breach in breaches if breach.rule == "overstow" and not breach.tolerated]
    if 0 < len(counted) <= problem.rules.max_overstows:
        return [replace(b, tolerated=True, excuses=()) if b in counted else b for b in breaches]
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


def _misplaced(problem: Problem, container: Container | None, slot: Slot, exists: bool) -> str:
    if container is None:
        return "is not among the containers"
    if not exists:
        return "is in a slot that the location does not have"
    if slot.length != container.length:
        return f"is a {container.length}' in a {slot.length}' slot"
    if problem.locked and problem.locked.get(container.id, slot) != slot:
        return f"is locked in {slot_label(problem, problem.locked[container.id])}"
    return ""


class _StackCheck:
    """Goes up one stack. `stowed` is in the order of its slots."""

    def __init__(self, problem: Problem, number: int, stowed: list[Stowed], partial: bool) -> None:
        self.problem = problem
        self.number = number
        self.stack = problem.stacks[number]
        self.stowed = stowed
        self.partial = partial
        self.halves = {(entry[1].tier, c): entry for entry in stowed for c in _COLUMNS_OF[entry[1].part]}

    def breaches(self) -> Iterator[Breach]:
        # These spare an ordinary container the comparison with each one below it.
        last_tier, earliest_port, topped = -1, len(self.problem.ports), False
        for position, entry in enumerate(self.stowed):
            container, slot = entry
            if slot.tier == last_tier:
                yield from self._overlaps(entry, self.stowed[:position])
            yield from self._footing(entry)
            if container.port > earliest_port:
                yield from self._overstow(entry)
            else:
                earliest_port = container.port
            if topped:
                yield from self._top(entry)
            yield from self._refusals(entry)
            last_tier, topped = slot.tier, topped or container.top_only
        yield from self._weights()
        yield from self._heights()

    def _overlaps(self, entry: Stowed, earlier: list[Stowed]) -> Iterator[Breach]:
        for other in earlier:
            if other[1].overlaps(entry[1]):
                yield self._breach("slot", f"{self._at(entry)} overlaps {self._at(other)}", [entry, other])

    def _refusals(self, entry: Stowed) -> Iterator[Breach]:
        """What is wrong with a container in its slot, whatever else is stowed."""
        problem, (container, slot) = self.problem, entry
        if problem.blocked and problem.is_blocked(slot):
            yield self._refused("slot", "blocked", f"{self._at(entry)} is in a blocked cell", entry)
        if container.feet > 40 and not self.stack.cells[slot.tier].forty_five:
            message = f"{self._at(entry)} is {container.feet}' long, and its cell takes nothing over 40'"
            yield self._refused("slot", "45'", message, entry)
        if container.on_deck not in (None, self.stack.on_deck):
            message = f"{self._at(entry)} is to be stowed {'on' if container.on_deck else 'below'} deck"
            yield self._refused("slot", "handling", message, entry)
        if container.reefer and not problem.has_plug(slot):
            yield self._refused("reefer", "reefer", f"reefer {self._at(entry)} has no plug", entry)
        if self.stack.on_deck:
            cap = problem.tier_cap(slot)
            if cap is not None and container.weight > cap:
                message = (
                    f"{self._at(entry)} weighs {tonnes(container.weight)}, {tonnes(container.weight - cap)} "
                    f"over the cap of {tonnes(cap)} for level {self.stack.level(slot)}"
                )
                breach = self._refused("tier", "tier", message, entry, container.weight)
                yield replace(breach, excess=container.weight - cap)
        elif container.deck_only:
            message = f"{self._at(entry)} is below deck, and may stand only on deck"
            yield self._refused("segregation", "deck only", message, entry)
        if problem.barred and (why := problem.barred.get(container.id, {}).get(slot)):
            yield self._refused("segregation", "barred", f"{self._at(entry)} {why}", entry)
        if problem.lid_barred and (why := problem.lid_barred.get(container.id, {}).get(slot)):
            yield self._refused("lid", "lid", f"{self._at(entry)} {why}", entry)

    def _footing(self, entry: Stowed) -> Iterator[Breach]:
        """At most one breach: the first fault that is not excused, if there is one."""
        _, tier, part = entry[1]
        gaps, faults = [], []
        for column, floor in zip(COLUMNS, self.stack.floors, strict=True):
            carrier = self.halves.get((tier - 1, column))
            if tier <= floor or (carrier is None and self.partial):
                continue
            if carrier is None:
                gaps.append(column)
            elif column == part and carrier[1].part is _FORTY:
                # Leave to stand on nothing is leave to stand on a 40'.
                excuse = self._excuse(f"{_ENDS[column]} support", entry)
                excuse = excuse if self._is_excused(excuse) else self._excuse("on 40'", entry)
                message = f"20' {self._at(entry)} stands on 40' {self._at(carrier)}"
                faults.append(self._excusable("support", message, [entry, carrier], [excuse]))
        if not gaps and not faults:
            return
        if own := [column for column in gaps if column in _COLUMNS_OF[part]]:
            end = f"its {_ENDS[own[0]]} end" if len(own) < len(_COLUMNS_OF[part]) else "it"
            needed = [self._excuse(f"{_ENDS[column]} support", entry) for column in own]
            faults.append(
                self._excusable("support", f"{self._at(entry)} has nothing under {end}", [entry], needed)
            )
        if gaps != own and not self.stack.on_deck and self.problem.rules.enforces("even"):
            message = f"20' {self._at(entry)} needs the {_ENDS[1 - part]} half of the cell below filled"
            faults.append(self._excusable("even", message, [entry], [self._excuse("even", entry)]))
        if faults:
            first = min(faults, key=lambda breach: breach.tolerated)
            yield replace(first, excuses=tuple(excuse for breach in faults for excuse in breach.excuses))

    def _overstow(self, entry: Stowed) -> Iterator[Breach]:
        port, ports = entry[0].port, self.problem.ports
        buried = [o for o in self._below(entry[1], self.problem.rules.overstow == "cell") if o[0].port < port]
        if buried:
            buried, breach = self._burial("overstow", entry, buried)
            named = [
                f"{self._at(other)} (port {ports[other[0].port]})" for other in buried[-3:] + buried[:-3]
            ]
            yield replace(breach, message=f"{self._at(entry)} (port {ports[port]}) is above {some(named)}")

    def _top(self, entry: Stowed) -> Iterator[Breach]:
        if buried := [other for other in self._below(entry[1], False) if other[0].top_only]:
            buried, breach = self._burial("top", entry, buried)
            named = [f"{self._at(other)} ({_why_on_top(other[0])})" for other in buried]
            yield replace(breach, message=f"{self._at(entry)} is above {some(named)}")

    def _below(self, slot: Slot, across: bool) -> list[Stowed]:
        return [
            (other, at)
            for other, at in self.stowed
            if at.tier < slot.tier and (across or at.part == slot.part or _FORTY in (at.part, slot.part))
        ]

    def _burial(self, rule: str, entry: Stowed, buried: list[Stowed]) -> tuple[list[Stowed], Breach]:
        """Those to name, and the breach without its message. Excused pairs are named only if all is well."""
        needed = tuple(self._excuse(rule, entry, other) for other in buried)
        new = [other for other, excuse in zip(buried, needed, strict=True) if not self._is_excused(excuse)]
        tolerated = not new or self._all_locked([entry, *new])
        named = buried if tolerated else new
        return named, replace(self._breach(rule, "", [entry, *named]), tolerated=tolerated, excuses=needed)

    def _weights(self) -> Iterator[Breach]:
        stack, carried = self.stack, [0, 0, 0]
        for container, slot in self.stowed:
            carried[slot.part] += container.weight
        shared = int(self.problem.rules.stack_weights == "shared")
        # Each limit counts this many halves of a fore 20', an aft 20' and a 40'.
        for kind, limit, halves in (
            ("limit", stack.weight_limit, (2, 2, 2)),
            ("fore 20' limit", stack.limits_20[0], (2, 0, shared)),
            ("aft 20' limit", stack.limits_20[1], (0, 2, shared)),
            ("40' limit", stack.limit_40, (1, 1, 2)),
        ):
            total = (halves[0] * carried[0] + halves[1] * carried[1] + halves[2] * carried[2] + 1) // 2
            if limit is not None and total > limit:
                message = (
                    f"{stack_label(self.problem, self.number)} carries {tonnes(total)}, "
                    f"{tonnes(total - limit)} over its {kind} of {tonnes(limit)}"
                )
                counted = [(c, s) for c, s in self.stowed if halves[s.part] * c.weight]
                yield self._exceeded("weight", message, counted, [Excuse(kind, (), total, limit)])

    def _heights(self) -> Iterator[Breach]:
        heights = [0, 0, 0]
        for container, slot in self.stowed:
            heights[slot.part] += container.full_height
        over = {
            column: Excuse(f"{_ENDS[column]} height limit", (), heights[column] + heights[_FORTY], limit)
            for column, limit in zip(COLUMNS, self.stack.height_limits, strict=True)
            if limit is not None and heights[column] + heights[_FORTY] > limit
        }
        if over and heights[0] == heights[1] == 0:  # 40's alone make one breach
            groups = [("", _FORTY, list(over.values()))]
        else:
            groups = [(f" {_ENDS[column]}", column, [excuse]) for column, excuse in over.items()]
        for where, part, needed in groups:
            total, limit = needed[0].amount, min(excuse.limit for excuse in needed)
            message = (
                f"{stack_label(self.problem, self.number)}{where} is {metres(total)} high, "
                f"{metres(total - limit)} over its limit of {metres(limit)}"
            )
            counted = [entry for entry in self.stowed if entry[1].part in (part, _FORTY)]
            yield self._exceeded("height", message, counted, needed)

    def _at(self, entry: Stowed) -> str:
        return f"{entry[0].id} in {slot_label(self.problem, entry[1])}"

    def _excuse(self, fault: str, *entries: Stowed) -> Excuse:
        return Excuse(fault, tuple(Berth(c.id, slot.tier, slot.part) for c, slot in entries))

    def _is_excused(self, needed: Excuse) -> bool:
        return any(
            given[:2] == needed[:2] and needed.amount <= given.amount and needed.limit >= given.limit
            for given in self.stack.excuses
        )

    def _all_locked(self, entries: list[Stowed]) -> bool:
        return all(container.id in self.problem.locked for container, _ in entries)

    def _breach(self, rule: str, message: str, entries: list[Stowed]) -> Breach:
        return Breach(rule, message, tuple(c.id for c, _ in entries), tuple(s for _, s in entries))

    def _excusable(self, rule: str, message: str, entries: list[Stowed], needed: list[Excuse]) -> Breach:
        tolerated = all(map(self._is_excused, needed))
        return replace(self._breach(rule, message, entries), tolerated=tolerated, excuses=tuple(needed))

    def _tolerable(self, rule: str, message: str, entries: list[Stowed], needed: list[Excuse]) -> Breach:
        """It needs no excuse among locked containers alone."""
        breach = self._excusable(rule, message, entries, needed)
        return replace(breach, tolerated=True) if self._all_locked(entries) else breach

    def _refused(self, rule: str, fault: str, message: str, entry: Stowed, weight: int = 0) -> Breach:
        return self._tolerable(rule, message, [entry], [self._excuse(fault, entry)._replace(amount=weight)])

    def _exceeded(self, rule: str, message: str, entries: list[Stowed], needed: list[Excuse]) -> Breach:
        excess = max(excuse.amount - excuse.limit for excuse in needed)
        return replace(self._tolerable(rule, message, entries, needed), excess=excess)


def _why_on_top(container: Container) -> str:
    if container.overhang.top:
        return f"{container.overhang.top / 10:g} cm of over-height"
    if container.break_bulk:
        return "break bulk"
    return "do not overstow" if container.do_not_overstow else "out of gauge, perhaps in height"
