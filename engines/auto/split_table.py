"""What branching can split on: a trait of a position's value, or the quota of a sort of cargo in a zone."""

from collections.abc import Sequence

import numpy as np

from engines.auto.layout import Layout
from engines.auto.tuning import Tuning
from engines.rules.space import ContainerClass, Integers, Mask


class SplitTable:
    def __init__(self, layout: Layout, kinds: Sequence[ContainerClass], kind_of: Sequence[int]) -> None:
        firsts = np.searchsorted(kind_of, range(len(kinds)))
        depths = np.array(layout.depths(), dtype=int)[firsts]
        shapes = np.array(layout.space.shape_of, dtype=int)[firsts]
        self.traits = np.pad([depths * 0, depths, depths, shapes], ((0, 0), (0, 1)), constant_values=-1)
        """By trait, then by kind; the last kind is "nothing"."""
        sorts = _sorts(kinds, depths, shapes)
        self.sorts = np.pad(np.array([members for members, _ in sorts]).T, ((0, 1), (0, 0)))
        """By kind, then by sort."""

        stack, offset = np.divmod(np.arange(layout.stacks * layout.span), layout.span)
        part, level = offset % 3, layout.levels()
        families = {
            **layout.zones_across(),
            "stack": stack,
            "stack and length": 2 * stack + part // 2,
            "stack and part": 3 * stack + part,
        }
        sizes = [zones.max(initial=0) + 1 for zones in families.values()]
        self.zones = np.column_stack(list(families.values())) + np.cumsum([0, *sizes[:-1]])
        """For each position, the zones that it is in."""

        coarse = Tuning.position_promise - Tuning.detail_penalty * (part == 2) - Tuning.level_penalty * level
        by_position = np.add.outer(coarse, -Tuning.detail_penalty * np.array([0, 1, 1, 2]))
        by_zone = np.repeat([Tuning.zone_promise[family] for family in families], sizes)
        by_quota = np.add.outer(by_zone, [promise for _, promise in sorts])
        self.promise = np.concatenate([by_position.ravel(), by_quota.ravel()])
        """For each split, its merit before it has been tried."""


def _sorts(kinds: Sequence[ContainerClass], depths: Integers, shapes: Integers) -> list[tuple[Mask, float]]:
    """The kinds of each sort, and its promise. Weights are parted at their widest gaps."""
    promise = Tuning.sort_promise
    heights = np.array([kind.height for kind in kinds], dtype=int)
    weights = np.array([kind.weight for kind in kinds], dtype=int)
    sorts = [(depths >= 0, promise["any"])]
    for trait, name in ((depths, "depth"), (heights, "height")):
        sorts += [(trait > step, promise[name]) for step in sorted(set(trait.tolist()))[:-1][: Tuning.sorts]]
    sorts += [(shapes == shape, promise["shape"]) for shape in sorted(set(shapes.tolist()))[: Tuning.sorts]]
    steps = sorted(set(weights.tolist()))
    gaps = np.diff(steps)
    for gap in np.argsort(-gaps, kind="stable")[: Tuning.weight_sorts]:
        sorts.append((weights > steps[gap], promise["weight"] + Tuning.gap_promise * gaps[gap] / gaps.sum()))
    return sorts
