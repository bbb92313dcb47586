"""Edits to the segments of a message that leave every other byte as it was."""

from collections.abc import Mapping, Sequence

from engines.errors import InputError
from stowtui.formats.baplie.edifact import LINE_BREAK, Elements, Segment
from stowtui.formats.baplie.message import Message
from stowtui.formats.text import quoted


class Patch:
    def __init__(self, message: Message) -> None:
        self._message = message
        self._text = message.interchange.text
        self._edits: list[tuple[int, int, str]] = []
        self._segments_added = 0
        self._line_end = self._gap_after(message.header[0])

    def change(self, segment: Segment, values: Mapping[tuple[int, int], str]) -> None:
        """Set components, each named by its element and its place in it."""
        elements = segment.elements
        for (element, component), value in values.items():
            elements += [[""] for _ in range(element + 1 - len(elements))]
            elements[element] += [""] * (component + 1 - len(elements[element]))
            elements[element][component] = value
        written = segment.syntax.join(elements)
        # A file that is wrapped at a fixed width keeps its line breaks where they are.
        for wrap in LINE_BREAK.finditer(self._text[segment.start : segment.end - 1]):
            written = written[: wrap.start()] + wrap[0] + written[wrap.start() :]
        self._edits.append((segment.start, segment.end, written))

    def insert_before(self, segment: Segment, new: Sequence[Elements]) -> None:
        written = "".join(segment.syntax.join(elements) + self._line_end for elements in new)
        self._edits.append((segment.start, segment.start, written))
        self._segments_added += len(new)

    def remove(self, segments: Sequence[Segment]) -> None:
        self._edits += [(s.start, s.end + len(self._gap_after(s)), "") for s in segments]
        self._segments_added -= len(segments)

    def finish(self, units_added: int) -> bytes:
        """The edited message, with its control counts brought up to date."""
        *totals, unt = self._message.trailer
        for total in totals:
            if units_added and total.value(1) == "16" and total.value(1, 1).isdecimal():
                self.change(total, {(1, 1): str(int(total.value(1, 1)[-9:]) + units_added)})
        if self._segments_added:
            width = len(unt.value(1)) if unt.value(1).startswith("0") else 0
            self.change(unt, {(1, 0): str(self._message.segment_count + self._segments_added).zfill(width)})
        pieces, done = [], 0
        for start, end, written in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [self._text[done:start], written]
            done = end
        encoding = self._message.interchange.encoding
        try:
            return "".join([*pieces, self._text[done:]]).encode(encoding)
        except UnicodeEncodeError as error:
            character = quoted(error.object[error.start])
            raise InputError(f"the message's character set ({encoding}) has no {character}") from error

    def _gap_after(self, segment: Segment) -> str:
        gap = LINE_BREAK.match(self._text, segment.end)
        return gap[0] if gap else ""
