"""Brute force: tries every filling that has no unexcused container in mid-air, and asks the checker.

A pile is not built on once the checker finds it beyond cure.
"""

from functools import cache

from engines.checker import check_plan, is_valid_plan
from engines.problem import Part, Slot, overlapping


def all_fillings(space):
    """Every valid plan, as a tuple with one class number, or `space.empty`, for each slot."""
    problem = space.problem
    left = [len(kind.members) for kind in space.classes]
    filling = [space.empty] * len(space.slots)
    taken = set(problem.locked.values())
    found = []

    def has_footing(slot):
        return all(
            slot.tier == problem.stacks[slot.stack].floors[column]
            or any(Slot(slot.stack, slot.tier - 1, part) in taken for part in (column, Part.FORTY))
            for column in slot.part.columns
        )

    def is_excused(kind, slot):
        return slot in problem.excused_slots.get(kind.members[0], ())

    @cache
    def is_beyond_cure(*pile):
        """The checker on one stack's slots and classes, which many fillings share."""
        members = {value: iter(space.classes[value].members) for _, value in pile}
        plan = {**problem.locked, **{next(members[value]): slot for slot, value in pile}}
        return not all(breach.tolerated for breach in check_plan(problem, plan, partial=True))

    def extend(start, pile=()):
        if not any(left):
            if is_valid_plan(problem, space.plan(filling, {})):
                found.append(tuple(filling))
            return
        for number in range(start, len(space.slots)):
            slot = space.slots[number]
            footed = has_footing(slot)
            if not taken.isdisjoint(overlapping(slot)) or not (footed or problem.excused):
                continue
            taken.add(slot)
            for value, kind in enumerate(space.classes):
                if left[value] and kind.length == slot.length and (footed or is_excused(kind, slot)):
                    higher = (*(pile if pile and pile[0][0].stack == slot.stack else ()), (slot, value))
                    if is_beyond_cure(*higher):
                        continue
                    left[value] -= 1
                    filling[number] = value
                    extend(number + 1, higher)
                    left[value] += 1
            filling[number] = space.empty
            taken.remove(slot)

    extend(0)
    return found


def keeping(fillings, choices):
    return [filling for filling in fillings if all(filling[slot] == v for slot, v in choices.items())]


def valid_mask(space, fillings):
    mask = space.mask()
    for filling in fillings:
        mask[range(len(filling)), filling] = True
    return mask
