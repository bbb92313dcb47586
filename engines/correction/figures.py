"""The numbers behind a conflict that no single count proves."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engines.correction.phrases import counted, listed
from engines.correction.room import Room
from engines.naming import metres, tonnes


def figures(room: Room, rules: Sequence[str]) -> Iterator[str]:
    """One line for the space, and one for each rule."""
    lengths = Counter(container.length for container in room.waiting)
    halves = Counter(length for kinds in room.takers.values() for length in {kind.length for kind in kinds})
    sizes = [
        f"{count} x {n}' for {counted(halves[n] * 20 // n, 'slot')}" for n, count in sorted(lengths.items())
    ]
    gaps = f", of which {len(room.gaps)} must be filled to carry others" if room.gaps else ""
    teu = lengths[20] + 2 * lengths[40]
    yield f"space: {listed(sizes)}; {teu} TEU in {len(room.takers)} usable{gaps}"
    for rule in rules:
        yield f"{rule}: {_FIGURES[rule](room)}"


def _even(room: Room) -> str:
    twenties = sum(container.length == 20 for container in room.waiting)
    return f"{twenties} x 20' left, and each needs both halves of the cell below filled"


def _weight(room: Room) -> str:
    weights = [container.weight for container in room.waiting] or [0]
    cargo = (
        f"{tonnes(sum(weights))} to stow, in containers of {tonnes(min(weights))} to {tonnes(max(weights))}"
    )
    lefts = [room.weight_left(stack) for stack in {half.stack for half in room.takers}]
    known = [left for left in lefts if left is not None]
    if not known or len(known) < len(lefts):
        return cargo
    return f"{cargo}; {tonnes(sum(known))} left in {counted(len(known), 'stack')} with room"


def _overstow(room: Room) -> str:
    ports = Counter(container.port for container in room.waiting)
    calls = [f"{count} for port {room.problem.ports[port]}" for port, count in sorted(ports.items())]
    return f"{listed(calls)} to stow, with {counted(room.problem.rules.max_overstows, 'overstow')} allowed"


def _reefer(room: Room) -> str:
    reefers = sum(container.reefer for container in room.waiting)
    cells = {half[:2] for half, kinds in room.takers.items() if any(kind.needs_plug for kind in kinds)}
    return f"{counted(reefers, 'reefer')} for {counted(len(cells), 'usable cell')} with a plug"


def _height(room: Room) -> str:
    heights = Counter(container.height for container in room.waiting)
    sizes = listed([f"{count} of {metres(height)}" for height, count in sorted(heights.items())])
    lefts = [left for half in room.takers if (left := room.height_left(half.stack, half.part)) is not None]
    span = " to ".join(metres(left) for left in sorted({min(lefts), max(lefts)})) if lefts else ""
    return f"{sizes} to stow" + (f", in columns with {span} left" if span else "")


_FIGURES = {"even": _even, "weight": _weight, "overstow": _overstow, "reefer": _reefer, "height": _height}
