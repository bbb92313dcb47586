"""Brings the segments of one container up to date, and removes those that an edit makes stale."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile

from engines.errors import InputError
from engines.problem import Container, Hazard
from stowtui.formats.baplie.compose import Composer
from stowtui.formats.baplie.dangerous_goods import LABELS, goods_items, read_hazard
from stowtui.formats.baplie.dimensions import OVERHANGS, OWN_SIZE
from stowtui.formats.baplie.edifact import Elements, Segment
from stowtui.formats.baplie.equipment import STATUS_CODES, port_segment, weight_kind, weight_segments
from stowtui.formats.baplie.handling import LIVE_REEFER
from stowtui.formats.baplie.message import Equipment, first_tagged
from stowtui.formats.baplie.patch import Patch
from stowtui.vessel.file_warnings import FileWarnings

# Who verified a gross mass, how and when.
_VGM_PAPERS = {
    "FTX": ("AAY", "ABS"),
    "NAD": ("SPC", "AM", "WPA"),
    "RFF": ("VGR", "VOR"),
    "DTM": ("798", "WAT"),
    "DOC": ("SM1", "SM2", "DRF", "SHP"),
}


class UnitEditor:
    """A container is one unit, or the units of a bundle with its own first."""

    def __init__(self, patch: Patch, composer: Composer, version: int, warnings: FileWarnings) -> None:
        self._patch, self._composer, self._version, self._warnings = patch, composer, version, warnings

    def move(self, units: Sequence[Equipment], position: str) -> None:
        for unit in units:
            old = unit.group[0].value(2)
            written = position[1:] if len(old) == 6 and position.startswith("0") else position
            self._patch.change(unit.group[0], {(2, 0): written})
            for rff in _tagged([unit], "RFF"):
                if old and rff.value(1) == "ET" and rff.value(1, 1) == old:  # break bulk names its own cell
                    self._patch.change(rff, {(1, 1): written})

    def redirect(self, units: Sequence[Equipment], port: str) -> None:
        """The old port's name, terminal and on-carriage go with it."""
        new = self._composer.port(port)
        for unit in units:
            if loc := port_segment(unit, self._version):
                place = new[2] if new[2][3:] else [new[2][0], *loc.components(2)[1:3]]
                self._patch.replace(loc, [["LOC"], [loc.value(1)], place])
                after = unit.segments[unit.segments.index(loc) + 1 :]
                self._patch.remove(takewhile(lambda segment: segment.tag in ("TSR", "TDT"), after))
            elif self._version == 3 or unit.segments[0] is unit.group[0]:
                self._insert(unit, [new])

    def weigh(self, lead: Equipment, container: Container, others: int) -> None:
        """`others` is the weight of a bundle's other units."""
        if container.weight < others:
            raise InputError(
                f"{container.id} is a bundle whose other units alone weigh more than its new weight"
            )
        old = weight_segments(lead, self._version)
        verified = [mea for mea in old if weight_kind(mea) == "VGM"]
        new = self._composer.weight(container, container.weight - others, has_vgm=bool(verified))
        plain = [mea for mea in old if mea not in verified]
        for mea in plain:
            self._patch.change(mea, {(3, 0): new[3][0], (3, 1): new[3][1]})
        if not old:
            self._insert(lead, [new])
        elif [new[1][0], new[2][0]] == self._composer.verified or not plain:
            self._patch.replace(old[0], new)
            verified = verified[1:]
        self._patch.remove(verified)
        self._patch.remove(s for s in lead.segments if s.code(1) in _VGM_PAPERS.get(s.tag, ()))

    def describe(self, units: Sequence[Equipment], old: Container, new: Container) -> None:
        """Type, cooling, dangerous goods and the other details."""
        if new.renumbered(old.port) == old:
            return
        lead, eqd = units[0], first_tagged(units[0].segments, "EQD")
        if eqd and (
            old.size_type != new.size_type or (old.height != new.height and not _tagged(units, "DIM"))
        ):
            code = self._composer.size_code(new)
            self._patch.change(eqd, {(3, 0): code})
            self._patch.remove(dim for dim in _tagged([lead], "DIM") if dim.value(1) in OWN_SIZE)
            self._insert(lead, self._composer.height(new, code))
        if any(new.overhang) and new.overhang != old.overhang:
            self._patch.remove(dim for dim in _tagged(units, "DIM") if dim.value(1) in OVERHANGS)
            self._insert(lead, list(self._composer.overhang(new.overhang)))
        if eqd and new.full is not None and new.full != old.full:
            self._patch.change(eqd, {(6, 0): STATUS_CODES[new.full]})
        if new.operator and new.operator != old.operator:
            carriers = (nad for nad in _tagged([lead], "NAD") if nad.code(1) in ("CA", "CF"))
            self._put(lead, carriers, self._composer.operator(new.operator))
        if new.load_port and new.load_port != old.load_port:
            ports = (loc for loc in _tagged([lead], "LOC") if loc.value(1) in ("9", "6"))
            self._put(lead, ports, self._composer.port(new.load_port, loading=True))
        if new.reefer != old.reefer or (new.reefer and new.set_point not in (None, old.set_point)):
            self._cool(units, new)
        if new.hazards != old.hazards:
            self._declare(units, new)
        said = list(self._composer.handling(replace(old, unknown=frozenset())))
        if added := [s for s in self._composer.handling(replace(new, unknown=frozenset())) if s not in said]:
            self._insert(lead, added)
        if any(was and not now for was, now in zip(_precautions(old), _precautions(new), strict=True)):
            self._warnings.add("Gauge, bundle or handling that the plan lacks, kept in the message", new.id)

    def _cool(self, units: Sequence[Equipment], container: Container) -> None:
        """A range belongs to the old set point, and a note that the reefer is on or off to the old state."""
        self._patch.remove(_tagged(units, "RNG"))
        for note in _tagged(units, "FTX", "HAN"):
            if LIVE_REEFER in note.text(1) or (container.reefer and "NOR" in (note.code(1), note.code(4))):
                self._patch.remove([note])
        for unit in units:
            for before, dtm in zip(unit.segments, unit.segments[1:], strict=False):
                if dtm.tag == "DTM" and before.tag in ("TMP", "RNG"):
                    self._patch.remove([dtm])
        settings = _tagged(units, "TMP")
        if container.reefer:
            self._put(units[0], settings[:1], self._composer.cooling(container))
        self._patch.remove(settings[container.reefer :])

    def _declare(self, units: Sequence[Equipment], container: Container) -> None:
        """An item that stays keeps all that the message says of it."""
        wanted = list(container.hazards)
        stale: list[tuple[list[Segment], Hazard]] = []
        for item in (item for unit in units for item in goods_items(unit.segments)):
            old = read_hazard(item)
            if same := next((hazard for hazard in wanted if _says_no_more(hazard, old)), None):
                wanted.remove(same)
            else:
                stale.append((item, old))
        for item, old in stale:
            substance = (h for h in wanted if h.un_number == old.un_number and h[2:] == old[2:])
            if old.un_number and (same := next(substance, None)):
                wanted.remove(same)
                dgs = self._composer.goods(same, container.id)[0]
                labels = [*dgs[LABELS], *[""] * len(item[0].components(LABELS))]
                self._patch.change(
                    item[0], {(2, 0): dgs[2][0], **{(LABELS, n): v for n, v in enumerate(labels)}}
                )
            else:
                self._patch.remove(item)
        if not container.hazards:
            self._warnings.add("No longer declared as dangerous goods", container.id)
        self._insert(
            units[0], [new for hazard in wanted for new in self._composer.goods(hazard, container.id)]
        )

    def _put(self, unit: Equipment, old: Iterable[Segment], new: Elements) -> None:
        if (segment := next(iter(old), None)) and segment.tag == new[0][0]:
            self._patch.replace(segment, new)
        else:
            self._patch.remove([segment] if segment else [])
            self._insert(unit, [new])

    def _insert(self, unit: Equipment, new: Sequence[Elements]) -> None:
        """Before the first of the unit's segments that the standard puts after the new ones."""
        if not new:
            return
        order = self._composer.order
        rank = order.index(new[0][0][0])
        own = unit.group[1:]
        if self._version == 3:
            own = unit.segments[
                unit.segments.index(first_tagged(unit.segments, "EQD") or unit.segments[0]) + 1 :
            ]
        if following := next((segment for segment in own if segment.tag in order[rank + 1 :]), None):
            self._patch.insert_before(following, new, rank)
        else:
            self._patch.insert_after((own or unit.segments)[-1], new, rank)


def _tagged(units: Iterable[Equipment], *tags: str) -> list[Segment]:
    return [segment for unit in units for segment in unit.segments if segment.tag in tags]


def _precautions(container: Container) -> tuple[object, ...]:
    return any(container.overhang), container.bundled, container.do_not_overstow, container.break_bulk


def _says_no_more(new: Hazard, old: Hazard) -> bool:
    """A list or an older native file may know less of the same goods than the message does."""
    return new.imdg_class == old.imdg_class and all(
        mine in ("", (), None, theirs) for mine, theirs in zip(new[1:], old[1:], strict=True)
    )
