"""What differs between two plans, whatever their formats, rotations and locations."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from engines.problem import Container
from engines.problem.naming import slot_label
from stowtui.document import Document
from stowtui.vessel.facts import FACTS, Fact, FactChange, changed_facts
from stowtui.vessel.identifiers import plain_number
from stowtui.vessel.manifest import ManifestEntry, manifest
from stowtui.vessel.on_board import is_on_board
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.records import NO_NUMBER, REPEATED_NUMBER

_Pair = tuple[ManifestEntry | None, ManifestEntry | None]
_MADE_UP_NAME = re.compile(r"C[0-9]+(-[0-9]+)*")
_SUFFIX = re.compile(r"(-[0-9]+)+$")


class Difference(NamedTuple):
    container: str
    """Its name in the earlier plan, if it is there."""
    before: ManifestEntry | None
    after: ManifestEntry | None
    moved: bool
    """Whether it is in both plans, and has another slot or a slot in only one."""
    facts: tuple[FactChange, ...] = ()
    on_board: bool = False
    """Whether the earlier plan has it in a slot, loaded before the port where the ship is."""

    @property
    def origin(self) -> str:
        """ISO bay-row-tier where the bay is known; empty for no slot, as is `target`."""
        return self.before.position if self.before else ""

    @property
    def target(self) -> str:
        return self.after.position if self.after else ""

    @property
    def restow(self) -> bool:
        return self.on_board and self.moved and bool(self.target)

    @property
    def note(self) -> str:
        """All but the move itself."""
        if self.before is None or self.after is None:
            return "added" if self.before is None else "cancelled"
        return "; ".join(["not placed"] * (self.moved and not self.target) + [*map(str, self.facts)])

    @property
    def words(self) -> str:
        """All of it."""
        if self.moved and self.target:
            start = f"{self.origin or 'no slot'} to {self.target}"
        else:
            start = self.origin or self.target
        return "; ".join(filter(None, (start, "restow" * self.restow, self.note)))


class Comparison(NamedTuple):
    differences: tuple[Difference, ...]
    """From the bow aft."""
    uncompared: tuple[str, ...]
    """A sentence for each file that does not give some facts that the other does."""


def compare(before: Document, after: Document) -> Comparison:
    old, new = list(manifest(before)), list(manifest(after))
    if (before.path, before.source.baplie) == (after.path, after.source.baplie):
        found, uncompared = edits(old, new), []
    else:
        lacking = [_lacking(before, old, new), _lacking(after, new, old)]
        facts = [fact for fact in FACTS if not any(fact in own for own in lacking)]
        uncompared = [
            f"Not compared, since {document.path.name} does not give it: {', '.join(f.name for f in own)}."
            for document, own in zip((before, after), lacking, strict=True)
            if own
        ]
        found = _differences(_pairs(old, new, _identity(before, after), facts), facts, before, after)
    here = port_of_change(before, after)
    marked = (
        each._replace(on_board=True)
        if each.before and each.origin and is_on_board(each.before.container, here)
        else each
        for each in found
    )
    return Comparison(tuple(sorted(marked, key=_place)), tuple(uncompared))


def port_of_change(before: Document, after: Document) -> str:
    """Where the one plan becomes the other; empty if neither says."""
    return after.this_port or before.this_port


def edits(before: Iterable[ManifestEntry], after: Iterable[ManifestEntry]) -> Iterator[Difference]:
    """Between two states of one file, where a name is one container. In the file's order."""
    old, new = ({entry.container.id: entry for entry in entries} for entries in (before, after))
    return _differences(((old.get(name), new.get(name)) for name in old | new), FACTS)


def _differences(pairs: Iterable[_Pair], facts: Sequence[Fact], *files: Document) -> Iterator[Difference]:
    # Between files, the only location may have any name.
    named = all(len(document.locations) > 1 for document in files)
    for was, now in pairs:
        if was and now:
            moved = not _same_slot(was, now, named)
            alike = was.port == now.port and (
                was.container is now.container or was.container == now.container
            )
            changed = () if alike else tuple(changed_facts(was, now, facts))
            if moved or changed:
                yield Difference(was.container.id, was, now, moved, changed)
        elif entry := was or now:
            yield Difference(entry.container.id, was, now, False)


def _same_slot(was: ManifestEntry, now: ManifestEntry, named: bool) -> bool:
    """A position that a file spells oddly is also the slot that it is read as."""
    if was.position != now.position:
        return not _spellings(was).isdisjoint(_spellings(now))
    if named and was.location and now.location and was.position and was.location.name != now.location.name:
        return parse_iso(was.position) is not None
    return True


def _spellings(entry: ManifestEntry) -> set[Position | str]:
    texts = [entry.position]
    if entry.location and (slot := entry.location.plan.get(entry.container.id)) is not None:
        texts.append(slot_label(entry.location.problem, slot))
    return {parse_iso(text) or text for text in texts}


def _lacking(document: Document, own: list[ManifestEntry], other: list[ManifestEntry]) -> list[Fact]:
    """The facts on which this file is silent, and the other is not."""

    def could_say(fact: Fact) -> bool:
        if document.format == "list":
            return any(field.startswith(fact.columns) for _, field in document.columns)
        return bool(fact.columns)

    def says(fact: Fact, entries: list[ManifestEntry]) -> bool:
        return any(map(fact.words, entries))

    return [f for f in FACTS if own and not could_say(f) and not says(f, own) and says(f, other)]


def _identity(*documents: Document) -> Callable[[Container], str]:
    """What tells a container in another file. A name that a reader made up does not: it counts records."""
    warnings = [warning for document in documents for warning in document.warnings]
    repeats = any(warning.startswith(REPEATED_NUMBER) for warning in warnings)
    nameless = any(warning.startswith(NO_NUMBER) for warning in warnings) or any(
        re.search(rb"EQD\+[A-Z]+\+[+']", document.source.baplie or b"") for document in documents
    )

    def identity(container: Container) -> str:
        number = min(map(plain_number, (container.id, *container.bundled)))
        if nameless and _MADE_UP_NAME.fullmatch(container.id):
            return ""
        return _SUFFIX.sub("", number) if repeats else number

    return identity


def _pairs(
    old: list[ManifestEntry],
    new: list[ManifestEntry],
    identity: Callable[[Container], str],
    facts: Sequence[Fact],
) -> Iterator[_Pair]:
    """The same container in both files. Where a number does not settle it, the likeliest match does."""

    def slot(entry: ManifestEntry) -> Hashable:
        return identity(entry.container), parse_iso(entry.position) or entry.position

    def cargo(entry: ManifestEntry) -> Hashable:
        return identity(entry.container), *(fact.words(entry) for fact in facts if fact.name != "type")

    def number(entry: ManifestEntry) -> Hashable:
        return identity(entry.container) or object()

    def lead(entry: ManifestEntry) -> Hashable:
        return plain_number(entry.container.id) if identity(entry.container) else object()

    counts = [Counter(identity(entry.container) for entry in entries) for entries in (old, new)]

    def sole(entry: ManifestEntry) -> Hashable:
        name = identity(entry.container)
        return name if name and counts[0][name] == counts[1][name] == 1 else object()

    for key in (sole, lambda entry: (slot(entry), cargo(entry)), cargo, slot, number, lead):
        waiting: dict[Hashable, list[ManifestEntry]] = defaultdict(list)
        for entry in reversed(new):
            waiting[key(entry)].append(entry)
        left = []
        for entry in old:
            if matches := waiting.get(key(entry)):
                yield entry, matches.pop()
            else:
                left.append(entry)
        old, new = left, [entry for entries in waiting.values() for entry in entries][::-1]
    yield from ((entry, None) for entry in old)
    yield from ((None, entry) for entry in new)


def _place(difference: Difference) -> tuple[bool, Position | tuple[()], str, str]:
    position = difference.target or difference.origin
    return not position, parse_iso(position) or (), position, difference.container
