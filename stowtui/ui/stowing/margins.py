"""The figures below each stack: the weight and height left."""

from engines.problem import COLUMNS
from stowtui.ui.lines import Piece
from stowtui.ui.palette import Palette
from stowtui.ui.stowing.scene import Scene


def room_left(scene: Scene, number: int, width: int, palette: Palette) -> tuple[Piece, Piece]:
    """Tonnes and metres under the tightest limit, with the forced containers counted."""
    problem = scene.state.problem
    stack = problem.stacks[number]
    stowed = [(problem.by_id[name], slot.part) for name, slot in scene.plan.items() if slot.stack == number]
    fore, aft, forty = (sum(c.weight for c, part in stowed if part == wanted) for wanted in range(3))
    loads = (
        (stack.weight_limit, fore + aft + forty),
        (stack.limits_20[0], fore + forty / 2),
        (stack.limits_20[1], aft + forty / 2),
        (stack.limit_40, forty + (fore + aft) / 2),
    )
    grams = min((limit - load for limit, load in loads if limit is not None), default=None)
    height = max(sum(c.height for c, part in stowed if column in part.columns) for column in COLUMNS)
    millimetres = None if stack.height_limit is None else stack.height_limit - height
    return _figure(grams, 1e6, width, palette), _figure(millimetres, 1e3, width, palette)


def _figure(amount: float | None, unit: float, width: int, palette: Palette) -> Piece:
    if amount is None:
        return "n/a", palette.faint
    text = f"{amount / unit:.1f}"
    if len(text) > width:
        text = f"{amount // unit:.0f}"
    return text, palette.warning if amount < 0 else None
