"""Where the cursor is in the grid, and where it should go."""

from engines.problem import Part, Problem, Slot
from stowtui.configurator import State, Verdict
from stowtui.signs import Sign
from stowtui.ui.location.marked_plan import MarkedPlan


class Cursor:
    def __init__(self, problem: Problem) -> None:
        start = min(problem.slots, key=lambda slot: slot.tier, default=Slot(0, 0))
        self.stack, self.tier = start.stack, start.tier
        self.half = Part.FORE
        """Remembered while it crosses whole cells."""

    def slot(self, marks: MarkedPlan) -> Slot:
        """What it covers on screen."""
        return marks.covered(Slot(self.stack, self.tier, self.half))

    def target(self, marks: MarkedPlan, length: int) -> Slot:
        """The slot here that a container of this length would take."""
        return marks.target(Slot(self.stack, self.tier, self.half), length)

    def go(self, slot: Slot) -> None:
        self.stack, self.tier = slot.stack, slot.tier
        if slot.part is not Part.FORTY:
            self.half = slot.part

    def step(self, action: str, marks: MarkedPlan) -> None:
        """It never rests on the hull: sideways it climbs to the nearest cell of the next stack."""
        problem = marks.state.problem
        tiers: dict[int, list[int]] = {}
        for stack, tier in sorted({slot[:2] for slot in problem.slots}):
            tiers.setdefault(stack, []).append(tier)
        if self.stack not in tiers:
            return
        if action in ("left", "right", "first", "last"):
            nearest = {
                stack: min(own, key=lambda tier: abs(tier - self.tier)) for stack, own in tiers.items()
            }
            stops = [stop for stack, tier in nearest.items() for stop in marks.stops(stack, tier)]
        else:
            stops = [Slot(self.stack, tier) for tier in tiers[self.stack]]
        here = self.slot(marks)
        position = next((n for n, stop in enumerate(stops) if stop.overlaps(here)), 0)
        steps = {"left": -1, "down": -1, "right": 1, "up": 1, "first": -len(stops), "page_down": -len(stops)}
        self.go(stops[max(0, min(len(stops) - 1, position + steps.get(action, len(stops))))])


def next_open_slot(marks: MarkedPlan, here: Slot, backwards: bool) -> Slot | None:
    """The next slot that the container in hand can take, tier by tier from the bottom, going round."""

    def order(slot: Slot) -> tuple[int, int, int]:
        return slot.tier, slot.stack, slot.part

    slots = [s for s in marks.state.problem.slots if marks.sign(s) in (Sign.VALID, Sign.SWAP, Sign.MORE)]
    slots.sort(key=order, reverse=backwards)
    beyond = (slot for slot in slots if slot != here and (order(slot) < order(here)) == backwards)
    return next(beyond, slots[0] if slots else None)


def best_slot(state: State, name: str, near: Slot) -> Slot | None:
    """Where a good plan has a container. Until one is known: low, on a footing, off the plugs, and near.

    Undecided slots count, so that the choice does not depend on the order in which answers arrive.
    """
    if slot := state.suggested(name):
        return slot
    problem = state.problem
    container = problem.by_id[name]
    filled = {(*slot[:2], column) for slot in state.placed.values() for column in slot.part.columns}

    def rank(slot: Slot) -> tuple[bool, int, bool, int]:
        floors = problem.stacks[slot.stack].floors
        afloat = any(
            slot.tier > floors[column] and (slot.stack, slot.tier - 1, column) not in filled
            for column in slot.part.columns
        )
        wastes_plug = problem.has_plug(slot) and not container.reefer
        return afloat, slot.tier, wastes_plug, abs(slot.stack - near.stack)

    hopeful = (Verdict.VALID, Verdict.UNDECIDED)
    slots = (s for s in problem.slots if s.length == container.length and state.verdict(name, s) in hopeful)
    return min(slots, key=rank, default=None)
