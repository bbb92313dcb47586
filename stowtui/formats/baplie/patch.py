"""Edits to the segments of a message that leave every other byte as it was."""

from collections.abc import Iterable, Mapping, Sequence

from engines.errors import InputError
from stowtui.formats.baplie.edifact import LINE_BREAK, Elements, Segment
from stowtui.formats.baplie.message import Message
from stowtui.formats.text import quoted

Values = Mapping[tuple[int, int], str]
"""Components, each named by its element and its place in it."""


class Patch:
    """The message must have been parsed as `located`."""

    def __init__(self, message: Message) -> None:
        self._message = message
        self._text = message.interchange.text
        self._syntax, self._encoding, _ = message.interchange.repertoire
        self._changed: dict[Segment, Elements] = {}
        self._removed: set[Segment] = set()
        self._inserted: list[tuple[int, int, Sequence[Elements]]] = []
        self._line_end = self._gap_after(message.header[0])

    def change(self, segment: Segment, values: Values) -> None:
        if segment not in self._changed and all(segment.value(*at) == value for at, value in values.items()):
            return
        elements = self._changed.setdefault(segment, self._syntax.split(segment.body))
        for (element, component), value in values.items():
            elements += [[""] for _ in range(element + 1 - len(elements))]
            elements[element] += [""] * (component + 1 - len(elements[element]))
            elements[element][component] = value

    def replace(self, segment: Segment, elements: Elements) -> None:
        self._changed[segment] = elements

    def insert_before(self, segment: Segment, new: Sequence[Elements], rank: int) -> None:
        """Of several insertions at one place, the lowest rank comes first."""
        self._inserted.append((segment.start, rank, new))

    def insert_after(self, segment: Segment, new: Sequence[Elements], rank: int) -> None:
        self._inserted.append((segment.end + len(self._gap_after(segment)), rank, new))

    def remove(self, segments: Iterable[Segment]) -> None:
        self._removed.update(segments)

    def finish(self, units_added: int) -> bytes:
        """The edited message, with its control counts brought up to date."""
        self._recount(units_added)
        edits = [
            (at, at, "".join(self._syntax.join(elements) + self._line_end for elements in new))
            for at, _, new in sorted(self._inserted, key=lambda insertion: insertion[:2])
        ]
        edits += [(s.start, s.end + len(self._gap_after(s)), "") for s in self._removed]
        edits += [(s.start, s.end, self._rewritten(s)) for s in self._changed if s not in self._removed]
        pieces, done = [], 0
        for start, end, written in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [self._text[done:start], written]
            done = end
        try:
            return "".join([*pieces, self._text[done:]]).encode(self._encoding)
        except UnicodeEncodeError as error:
            character = quoted(error.object[error.start])
            raise InputError(f"the message's character set ({self._encoding}) has no {character}") from error

    def _recount(self, units_added: int) -> None:
        *totals, unt = self._message.trailer
        for total in totals:
            if units_added and total.value(1) == "16" and total.value(1, 1).isdecimal():
                self.change(total, {(1, 1): str(max(0, int(total.value(1, 1)[-9:]) + units_added))})
        added = sum(len(new) for _, _, new in self._inserted) - len(self._removed)
        # A count that came wrong is kept only as long as nothing is edited but positions and values.
        if self._inserted or self._removed:
            width = len(unt.value(1)) if unt.value(1).startswith("0") else 0
            self.change(unt, {(1, 0): str(self._message.segment_count + added).zfill(width)})

    def _rewritten(self, segment: Segment) -> str:
        written = self._syntax.join(self._changed[segment])
        # A file that is wrapped at a fixed width keeps its line breaks where they are.
        for wrap in LINE_BREAK.finditer(self._text[segment.start : segment.end - 1]):
            written = written[: wrap.start()] + wrap[0] + written[wrap.start() :]
        return written

    def _gap_after(self, segment: Segment) -> str:
        gap = LINE_BREAK.match(self._text, segment.end)
        return gap[0] if gap else ""
