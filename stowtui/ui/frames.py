"""Cuts each frame that Textual draws down to the cells that the terminal does not show yet.

A stock widget repaints all of itself when its cursor moves, which a slow link cannot take.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from rich.cells import cell_len

_MOVE = re.compile(r"\x1b\[(\d+);(\d+)H")
_TOKEN = re.compile(rf"({_MOVE.pattern})|\x1b\[([\d;]*)m|([^\x1b\n]+)")
_ATTRIBUTE = re.compile(r"[34]8;5;\d+|[34]8(?:;\d+){4}|\d+")
_SHOWS_ON_BLANKS = re.compile(r"4.*|10\d|7|9|21")  # underlines, backgrounds, reverse and strike
_NEW_SCREEN = "\x1b[?1049h"
_SHORT_GAP = 4
"""Writing so many cells again takes no more bytes than jumping over them."""
_LONG_FRAME = 1000
"""Characters from which it is worth trying to paint in another order, to scroll or to wipe."""

_Cell = tuple[str, str]
"""A character and its style. The second half of a wide character is empty."""
_BLANK = " ", ""


class FrameCutter:
    def __init__(self) -> None:
        self._shown: defaultdict[int, dict[int, _Cell]] = defaultdict(dict)

    def forget(self) -> None:
        """The terminal may show anything, so the next frame is sent whole."""
        self._shown.clear()

    def changes(self, output: str) -> str:
        """A frame begins by moving the cursor. Any other output passes as it is."""
        if not _MOVE.match(output):
            if _NEW_SCREEN in output:
                self.forget()
            return output
        changed: defaultdict[int, list[int]] = defaultdict(list)
        before: dict[int, dict[int, _Cell]] = {}
        x, y, style, parking = 0, 0, "", ""
        for move, row, column, attributes, text in _TOKEN.findall(output):
            if move:
                x, y, parking = int(column), int(row), move
            elif text:
                shown = self._shown[y]
                if y not in before:
                    before[y] = shown.copy()
                for cell in _cells(text, style):
                    if shown.get(x) != cell:
                        shown[x] = cell
                        changed[y].append(x)
                    x += 1
            else:
                style = attributes
        if not changed:
            return ""
        painted = self._paint(changed.items())
        if len(painted) > _LONG_FRAME:
            ways = ("", changed), *self._scrolled(before, changed), *self._wiped(changed)
            others = (
                scroll + self._paint(order)
                for scroll, rest in ways
                for order in (rest.items(), self._by_style(rest))
            )
            painted = min(others, key=len)
        return painted + parking

    def _scrolled(
        self, before: dict[int, dict[int, _Cell]], changed: dict[int, list[int]]
    ) -> Iterator[tuple[str, dict[int, list[int]]]]:
        """If lines have moved up or down together: what has the terminal move them, and what is left."""
        origins = {tuple(before[y].values()): y for y in changed}
        moved = {y: origins[line] for y in changed if (line := tuple(self._shown[y].values())) in origins}
        for step, _ in Counter(origin - y for y, origin in moved.items()).most_common(1):
            ends = [end for y, origin in moved.items() if origin - y == step for end in (y, origin)]
            lines, count = range(min(ends), max(ends) + 1), abs(step)
            old = {y: before.get(y, self._shown[y]) for y in lines}
            if not step or len({len(cells) for cells in (*old.values(), *self._shown.values())}) > 1:
                return  # Some line is only partly known.
            rest = dict(changed)
            for y in lines:
                under = old.get(y + step, {})
                rest[y] = [x for x, cell in self._shown[y].items() if cell != under.get(x, _BLANK)]
            deleted, inserted = (lines[0], lines[-count]) if step > 0 else (lines[-count], lines[0])
            yield f"\x1b[{deleted}H\x1b[{count}M\x1b[{inserted}H\x1b[{count}L", rest

    def _wiped(self, changed: dict[int, list[int]]) -> Iterator[tuple[str, dict[int, list[int]]]]:
        """What has the terminal clear the lines that get blanks, so that none is sent, and what is left."""
        blanked = [y for y, columns in changed.items() if any(self._shown[y][x] == _BLANK for x in columns)]
        lines = range(min(blanked, default=1), max(blanked, default=0) + 1)
        if lines and all(y in self._shown for y in lines) and len({*map(len, self._shown.values())}) == 1:
            rest = {y: [x for x, cell in self._shown[y].items() if cell != _BLANK] for y in lines}
            yield f"\x1b[{lines[0]}H\x1b[{len(lines)}M\x1b[{len(lines)}L", changed | rest

    def _by_style(self, changed: dict[int, list[int]]) -> Iterator[tuple[int, list[int]]]:
        """Where shades alternate, as in a bay, a jump takes fewer bytes than a change of colour."""
        styles: defaultdict[str, defaultdict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for y, columns in changed.items():
            pen = ""
            for x in columns:
                pen = pen if _suits(pen, self._shown[y][x]) else self._shown[y][x][1]
                styles[pen][y].append(x)
        return (line for lines in styles.values() for line in lines.items())

    def _paint(self, changed: Iterable[tuple[int, list[int]]]) -> str:
        parts, pen = [], ""
        for y, columns in changed:
            shown, end = self._shown[y], -1
            second_halves = (x + 1 for x in columns if not shown.get(x + 1, _BLANK)[0])
            for x in sorted({*columns, *second_halves}):
                gap = [shown.get(n) for n in range(end, x)] if 0 <= x - end <= _SHORT_GAP else [None]
                if all(cell and len(cell[0].encode()) == 1 and _suits(pen, cell) for cell in gap):
                    parts += [cell[0] for cell in gap if cell]
                else:
                    parts.append(f"\x1b[{y};{x}H" if end < 0 else f"\x1b[{x - end}C")
                if not _suits(pen, shown[x]):
                    parts.append(_restyle(pen, shown[x][1]))
                    pen = shown[x][1]
                parts.append(shown[x][0])
                end = x + 1
        return "".join(parts) + "\x1b[m" * bool(pen)


@lru_cache(maxsize=4096)
def _cells(text: str, attributes: str) -> list[_Cell]:
    style = ";".join(a for a in _ATTRIBUTE.findall(attributes) if a not in ("0", "39", "49"))
    cells: list[str] = []
    for character in text:
        if width := cell_len(character):
            cells += [character, ""][:width]
        elif cells:
            cells[-1 if cells[-1] else -2] += character  # an accent
    return [_BLANK if cell == " " and _hides_on_blanks(style) else (cell, style) for cell in cells]


@lru_cache(maxsize=1024)
def _restyle(pen: str, style: str) -> str:
    """From one shade to another, only the background is sent."""
    old, new = set(_ATTRIBUTE.findall(pen)), set(_ATTRIBUTE.findall(style))
    if new - old and all(attribute.startswith("48;") for attribute in old ^ new):
        return f"\x1b[{';'.join(new - old)}m"
    return f"\x1b[{'0;' * bool(pen and style)}{style}m"


def _suits(pen: str, cell: _Cell) -> bool:
    return cell[1] == pen or (cell == _BLANK and _hides_on_blanks(pen))


@lru_cache
def _hides_on_blanks(style: str) -> bool:
    return not any(map(_SHOWS_ON_BLANKS.fullmatch, _ATTRIBUTE.findall(style)))
