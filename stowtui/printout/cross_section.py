"""A location as rows and columns of boxes, each told by letters and signs and never by colour alone."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from engines.problem import COLUMNS, Container, Part, Slot
from engines.problem.naming import row_label
from engines.rules.loads import stack_sums
from stowtui.document import Location
from stowtui.signs import Sign


class Box(NamedTuple):
    part: Part
    signs: str
    """In ASCII."""
    container: Container | None = None


class Column(NamedTuple):
    heading: str
    cells: list[list[Box]]
    """Top down. Boxes overlap only where the plan is broken."""
    totals: dict[str, str]


class CrossSection:
    def __init__(self, location: Location, marks: Mapping[str, str]) -> None:
        """`marks` has the signs of each container."""
        self._location, self._problem = location, location.problem
        self._cargo: dict[tuple[int, int], list[Box]] = defaultdict(list)
        for name, slot in location.plan.items():
            self._cargo[slot.stack, slot.tier].append(Box(slot.part, marks[name], self._problem.by_id[name]))
        stacks = self._problem.stacks
        iso = all(stack.address for stack in stacks)
        numbers = [s.address.tiers if iso and s.address else range(1, len(s.cells) + 1) for s in stacks]
        tiers = sorted({tier for stack in numbers for tier in stack}, reverse=True)
        self.tiers = [f"{tier:02d}" if iso else str(tier) for tier in tiers]
        self.columns = []
        hull = [Box(Part.FORTY, Sign.HULL.ascii)]
        for n, own in enumerate(numbers):
            cells = [self._boxes(n, own.index(tier)) if tier in own else hull for tier in tiers]
            self.columns.append(Column(row_label(self._problem, n), cells, self._totals(n)))
        names = self.columns[0].totals if self.columns else {}
        self.total_names = [name for name in names if any(column.totals[name] for column in self.columns)]
        """The totals and limits that any stack has."""

    def _boxes(self, stack: int, tier: int) -> list[Box]:
        cargo = self._cargo[stack, tier]
        taken = {column for box in cargo for column in box.part.columns}
        spare = [Box(c, self._free_signs(Slot(stack, tier, c))) for c in COLUMNS if c not in taken]
        if len(spare) == 2 and spare[0].signs == spare[1].signs:
            return [Box(Part.FORTY, spare[0].signs)]
        return sorted(cargo + spare, key=lambda box: (box.part is not Part.FORTY, box.part))

    def _free_signs(self, half: Slot) -> str:
        slots = [slot for slot in (half, half._replace(part=Part.FORTY)) if self._problem.has_slot(slot)]
        if not slots:
            return Sign.HULL.ascii
        if self._problem.is_blocked(half):
            return Sign.BLOCKED.ascii
        if not self._location.kept_empty.isdisjoint(slots):
            return Sign.KEPT_EMPTY.ascii
        return Sign.OPEN.ascii + Sign.PLUG.ascii * self._problem.has_plug(slots[0])

    def _totals(self, stack: int) -> dict[str, str]:
        sums = stack_sums(self._problem, self._location.plan, stack)
        used = {limit.name: amount for limit, amount in sums}
        most = {limit.name: limit.most for limit, _ in sums}
        totals = {"weight t": _amounts(1e6, used["limit"]), "limit t": _amounts(1e6, most["limit"])}
        # A profile's limits do not apply to the total, so each is shown under the load that it bounds.
        for length in ("20'", "40'"):
            names = [name for name in used if length in name]
            totals[f"{length} load t"] = _amounts(1e6, *(None if most[n] is None else used[n] for n in names))
            totals[f"{length} lim t"] = _amounts(1e6, *(most[n] for n in names))
        heights = [limit.name for limit, _ in sums if limit.measure == "height"]
        totals["height m"] = _amounts(1e3, max(used[name] for name in heights))
        return totals | {"limit m": _amounts(1e3, *(most[name] for name in heights))}


def _amounts(unit: float, *values: float | None) -> str:
    """One figure, or `fore:aft` where they differ."""
    return ":".join(dict.fromkeys("" if value is None else f"{value / unit:.1f}" for value in values))
