"""The numbers behind a conflict that no single count proves."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engines.correction.free_room import FreeRoom
from engines.correction.phrases import listed
from engines.problem.naming import metres, stack_label, tonnes
from engines.problem.words import counted


def figures(room: FreeRoom, rules: Sequence[str]) -> Iterator[str]:
    """One line for the space, and one for each rule that has figures."""
    lengths = Counter(container.length for container in room.waiting)
    halves = Counter(length for kinds in room.takers.values() for length in {kind.length for kind in kinds})
    sizes = [
        f"{count} x {n}' for {counted(halves[n] * 20 // n, 'slot')}" for n, count in sorted(lengths.items())
    ]
    gaps = f", of which {len(room.gaps)} must be filled to carry others" if room.gaps else ""
    teu = lengths[20] + 2 * lengths[40]
    yield f"space: {listed(sizes)}; {teu} TEU in {len(room.takers)} usable{gaps}"
    yield from (f"{rule}: {_FIGURES[rule](room)}" for rule in rules if rule in _FIGURES)


def _even(room: FreeRoom) -> str:
    twenties = sum(container.length == 20 for container in room.waiting)
    return f"{twenties} x 20' left, and each needs both halves of the cell below filled"


def _weight(room: FreeRoom) -> str:
    weights = [container.weight for container in room.waiting] or [0]
    parts = [
        f"{tonnes(sum(weights))} to stow, in containers of {tonnes(min(weights))} to {tonnes(max(weights))}"
    ]
    stacks = {half.stack for half in room.takers}
    lefts = {stack: left for stack in stacks if (left := room.left("weight", stack)) is not None}
    if lefts and len(lefts) == len(stacks):
        parts.append(f"{tonnes(sum(lefts.values()))} left in {counted(len(lefts), 'stack')} with room")
    for stack, gaps in Counter(gap.stack for gap in room.gaps if gap.stack in lefts).most_common(1):
        label, least = stack_label(room.problem, stack), tonnes(sum(room.half_weights[:gaps]) // 2)
        parts.append(f"the gaps in {label} take at least {least} of its {tonnes(lefts[stack])}")
    return "; ".join(parts)


def _overstow(room: FreeRoom) -> str:
    ports = Counter(container.port for container in room.waiting)
    calls = [f"{count} for port {room.problem.ports[port]}" for port, count in sorted(ports.items())]
    return f"{listed(calls)} to stow, with {counted(room.problem.rules.max_overstows, 'overstow')} allowed"


def _reefer(room: FreeRoom) -> str:
    reefers = [container for container in room.waiting if container.reefer]
    ports = [room.problem.ports[port] for port in sorted({container.port for container in reefers})]
    bound = f" (port {listed(ports)})" if ports and len(room.problem.ports) > 1 else ""
    cells = {half[:2] for half, kinds in room.takers.items() if any(kind.needs_plug for kind in kinds)}
    depth = min((tier - min(room.problem.stacks[stack].floors) for stack, tier in cells), default=0)
    raised = f", each at least {counted(depth, 'tier')} above the floor" if depth else ""
    if depth and ports and room.problem.rules.enforces("overstow"):
        first = min(container.port for container in reefers)
        carriers = sum(not container.reefer and container.port >= first for container in room.waiting)
        raised += (
            f"; {counted(carriers, 'dry container')} still to stow could go under them without an overstow"
        )
    plugs = f"{counted(len(cells), 'usable cell')} with a plug{raised}"
    return f"{counted(len(reefers), 'reefer')}{bound} for {plugs}"


def _height(room: FreeRoom) -> str:
    heights = Counter(container.full_height for container in room.waiting)
    sizes = listed([f"{count} of {metres(height)}" for height, count in sorted(heights.items())])
    lefts = [left for half in room.takers if (left := room.left("height", half.stack, half.part)) is not None]
    span = " to ".join(metres(left) for left in sorted({min(lefts), max(lefts)})) if lefts else ""
    return f"{sizes} to stow" + (f", in columns with {span} left" if span else "")


_FIGURES = {"even": _even, "weight": _weight, "overstow": _overstow, "reefer": _reefer, "height": _height}
