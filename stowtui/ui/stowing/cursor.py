"""Where the cursor is in the grid, and where it should go."""

from __future__ import annotations

from collections.abc import Iterable

from engines.problem import COLUMNS, Part, Problem, Slot
from stowtui.configurator import State, Verdict
from stowtui.ui.stowing.cells import is_split
from stowtui.ui.stowing.scene import INVALID, MORE, SWAP, VALID, Scene


class Cursor:
    def __init__(self, problem: Problem) -> None:
        start = min(problem.slots, key=lambda slot: slot.tier, default=Slot(0, 0))
        self.stack, self.tier = start.stack, start.tier
        self.half = Part.FORE
        """Remembered while it crosses whole cells."""

    def slot(self, scene: Scene) -> Slot:
        """What it covers on screen."""
        if not is_split(scene, self.stack, self.tier):
            return Slot(self.stack, self.tier)
        halves = _stops(scene, self.stack, self.tier)
        return next((half for half in halves if half.part is self.half), halves[0])

    def target(self, scene: Scene, length: int) -> Slot:
        """The slot here that a container of this length would take."""
        here = self.slot(scene)
        if length == 40 or here.length == 20:
            return here._replace(part=Part.FORTY) if length == 40 else here
        half = here._replace(part=self.half)
        if scene.is_moving and (scene.sign(half) == INVALID or not scene.state.problem.has_slot(half)):
            return scene.best_overlap(here) or half  # the one whose sign the 40' shows
        return half

    def go(self, slot: Slot) -> None:
        self.stack, self.tier = slot.stack, slot.tier
        if slot.part is not Part.FORTY:
            self.half = slot.part

    def step(self, action: str, scene: Scene) -> None:
        """It never rests on the hull: sideways it climbs to the nearest cell of the next stack."""
        problem = scene.state.problem
        tiers: dict[int, list[int]] = {}
        for stack, tier in sorted({slot[:2] for slot in problem.slots}):
            tiers.setdefault(stack, []).append(tier)
        if self.stack not in tiers:
            return
        if action in ("left", "right", "first", "last"):
            nearest = {
                stack: min(own, key=lambda tier: abs(tier - self.tier)) for stack, own in tiers.items()
            }
            stops = [stop for stack, tier in nearest.items() for stop in _stops(scene, stack, tier)]
        else:
            stops = [Slot(self.stack, tier) for tier in tiers[self.stack]]
        here = self.slot(scene)
        position = next((n for n, stop in enumerate(stops) if stop.overlaps(here)), 0)
        steps = {"left": -1, "down": -1, "right": 1, "up": 1, "first": -len(stops), "page_down": -len(stops)}
        self.go(stops[max(0, min(len(stops) - 1, position + steps.get(action, len(stops))))])


def next_open_slot(scene: Scene, here: Slot, backwards: bool) -> Slot | None:
    """The next slot that the container in hand can take, tier by tier from the bottom, going round."""

    def order(slot: Slot) -> tuple[int, int, int]:
        return slot.tier, slot.stack, slot.part

    slots = sorted(
        (slot for slot in scene.state.problem.slots if scene.sign(slot) in (VALID, SWAP, MORE)),
        key=order,
        reverse=backwards,
    )
    beyond = (slot for slot in slots if slot != here and (order(slot) < order(here)) == backwards)
    return next(beyond, slots[0] if slots else None)


def best_slot(state: State, name: str, near: Slot) -> Slot | None:
    """Where a planner would put a container: low, on a footing, off the plugs, and near the last one.

    Undecided slots count, so that the choice does not depend on the order in which answers arrive.
    """
    problem = state.problem
    container = problem.by_id[name]
    filled = _halves(state.placed.values())

    def rank(slot: Slot) -> tuple[bool, int, bool, int]:
        floors = problem.stacks[slot.stack].floors
        afloat = any(
            slot.tier > floors[column] and (slot.stack, slot.tier - 1, column) not in filled
            for column in slot.part.columns
        )
        return (
            afloat,
            slot.tier,
            problem.has_plug(slot) and not container.reefer,
            abs(slot.stack - near.stack),
        )

    hopeful = (Verdict.VALID, Verdict.UNDECIDED)
    slots = (s for s in problem.slots if s.length == container.length and state.verdict(name, s) in hopeful)
    return min(slots, key=rank, default=None)


def _halves(slots: Iterable[Slot]) -> set[tuple[int, int, Part]]:
    return {(slot.stack, slot.tier, column) for slot in slots for column in slot.part.columns}


def _stops(scene: Scene, stack: int, tier: int) -> list[Slot]:
    if not is_split(scene, stack, tier):
        return [Slot(stack, tier)]
    cell = scene.state.problem.cell(Slot(stack, tier))
    return [Slot(stack, tier, column) for column in COLUMNS if cell.forty or cell.takes(column)]
