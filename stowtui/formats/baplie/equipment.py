"""What the segments of one unit mean."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile
from typing import Any

from engines.errors import InputError
from stowtui.amounts import KILOGRAM, POUND, TONNE, UnitSizes, parse_amount
from stowtui.formats.baplie.dangerous_goods import IMDG_CLASS, goods_items, read_hazard
from stowtui.formats.baplie.dimensions import FOLDED, read_dimensions
from stowtui.formats.baplie.edifact import Segment
from stowtui.formats.baplie.handling import Demand, read_handling
from stowtui.formats.baplie.message import Equipment
from stowtui.formats.baplie.port_codes import port_of
from stowtui.formats.cargo_text import parse_set_point
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_number
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.records import CargoRecord, make_record
from stowtui.vessel.sizes import parse_size

STATUS_CODES = {False: "4", True: "5"}
_IS_FULL = {"4": False, "5": True, "7": True, "8": True}
_WEIGHT_UNITS: UnitSizes = {
    **dict.fromkeys(("", "KGM", "KG", "KGS"), KILOGRAM),
    **dict.fromkeys(("LBR", "LB", "LBS"), POUND),
    "TNE": TONNE,
    "STN": 2000 * POUND,
    "LTN": 2240 * POUND,
    "GRM": Decimal(1),
}
_GROSS_WEIGHTS = ("VGM", "WT", "AET", "EGW", "G")  # the best first
# Nearly every weight has this form, which is much quicker to read.
_PLAIN = re.compile(r"MEA\+(?:AAE\+)?(VGM|WT|AET)\+\+?KGM:([1-9][0-9]{0,6})")
# Tare, net and greatest weights, volume, centres of gravity, and a reefer's air.
_OTHER_MEASURES = ("T", "N", "AAA", "AAL", "MW", "AAW", "ABJ", "VOL", "VCG", "LCG", "TCG", "AAO", "AAS")
_READ = ("LOC", "MEA", "EQD", "EQA", "NAD", "DIM", "TMP", "RNG", "HAN", "FTX", "DGS", "ATT")
_NO_BEARING = ("RFF", "CNT", "GID", "GDS", "DTM", "TSR", "TDT", "TMD", "SEL", "CTA", "COM", "DOC", "PCD")
_SCALES = ("", "CEL", "FAH", "C", "F")
_OPEN_TYPES = ("U", "P", "5", "6")  # the third character of an ISO code


class UnitReader:
    """Units that differ only in position, number and weight are described once: a ship has few kinds."""

    def __init__(self, version: int, warnings: FileWarnings) -> None:
        self._version, self._warnings = version, warnings
        self._described: dict[tuple[object, ...], _Description] = {}

    def records(self, units: Sequence[Equipment]) -> list[CargoRecord]:
        records = list(map(self._record, units))
        lead = 0
        for index, unit in enumerate(units):
            if unit.group is not units[lead].group:
                lead = index
            elif index != lead and any(s.tag == "DIM" and s.value(1) == FOLDED for s in unit.segments):
                records[lead] = self._piled(records[lead], records[index], units[lead])
        return records

    @staticmethod
    def _piled(lead: CargoRecord, other: CargoRecord, unit: Equipment) -> CargoRecord:
        """Folded flats lie on each other, unless the first one states the height of all."""
        if any(segment.tag == "DIM" and segment.value(1) == "17" for segment in unit.segments):
            return lead
        height = lead.container.height + other.container.height
        return lead._replace(container=replace(lead.container, height=height))

    def _record(self, unit: Equipment) -> CargoRecord:
        loc: Segment | None = unit.group[0] if unit.group[0].tag == "LOC" else None
        eqd, measures, rest = None, [], []
        for segment in unit.segments:
            tag = segment.tag
            if tag == "EQD":
                eqd = segment
            elif tag == "MEA":
                measures.append(segment)
            elif loc is None and tag == "LOC" and segment.value(1) == "147":
                loc = segment
            elif segment is not loc and tag != "RFF":
                rest.append(segment)
        position = loc.value(2) if loc else ""
        kind, number, code, status = (
            (eqd.code(1), eqd.value(2), eqd.value(3), eqd.value(6)) if eqd else ("BB", "", "", "")
        )
        at = None if parse_size(code) else parse_iso(position)
        slot_feet = 20 if at and at.bay % 2 else 40
        key = (kind, code, status, slot_feet, *[segment.body for segment in rest])
        if (like := self._described.get(key)) is None:
            like = self._described[key] = _Description(rest, kind, code, status, slot_feet, self._version)
        weight, vgm = self._weight(unit, measures, like, position or number)
        fields = like.fields
        if like.attached or like.on_deck is not None or like.doubts:
            name = plain_number(number) or position
            fields = {**fields, **self._own_fields(like, name, position)}
            for doubt, example in like.doubts:
                self._warnings.add(doubt, example.replace("{}", name))
        record = make_record(number, position, like.size, weight, like.port, vgm=vgm, **fields)
        if like.height:
            return record._replace(container=replace(record.container, height=like.height))
        return record

    def _own_fields(self, like: "_Description", name: str, position: str) -> dict[str, Any]:
        on_deck, at = like.on_deck, parse_iso(position)
        if at and on_deck is not None and at.on_deck != on_deck:
            asked, stands = ("on deck", "below") if on_deck else ("below deck", "on deck")
            self._warnings.add(f"Asked for {asked} but stowed {stands}, so free to go to either", name)
            on_deck = None
        # Some senders repeat the container's own number in EQA.
        return {"on_deck": on_deck, "bundled": tuple(other for other in like.attached if other != name)}

    def _gross_weights(self, unit: Equipment) -> list[Segment]:
        for mea in _own_measures(unit, self._version):
            if weight_kind(mea) not in (*_GROSS_WEIGHTS, *_OTHER_MEASURES):
                self._warnings.add("Measures that are not understood, and not applied", quoted(mea.body))
        return weight_segments(unit, self._version)

    def _weight(
        self, unit: Equipment, measures: list[Segment], like: "_Description", place: str
    ) -> tuple[int | None, bool]:
        """With whether it is verified."""
        if (
            len(measures) == 1
            and not like.fields["hazards"]
            and (plain := _PLAIN.fullmatch(measures[0].body))
        ):
            return int(plain[2]) * KILOGRAM, plain[1] == "VGM"
        for mea in self._gross_weights(unit):
            grams_each, amount = _WEIGHT_UNITS.get(mea.code(3)), mea.value(3, 1)
            if grams_each is None:
                self._warnings.add("Weights in an unknown unit", f"{mea.value(3)} at {place}")
            elif amount:
                try:
                    if grams := parse_amount(amount, grams_each, "the weight"):
                        return grams, weight_kind(mea) == "VGM"
                except InputError:
                    self._warnings.add("Weights that are not numbers", f"{amount[:20]} at {place}")
        return None, False


class _Description:
    """All that a unit's segments say, but for its position, number and weight."""

    def __init__(
        self, segments: list[Segment], kind: str, code: str, status: str, slot_feet: int, version: int
    ) -> None:
        self._tagged: dict[str, list[Segment]] = defaultdict(list)
        for segment in segments:
            self._tagged[segment.tag].append(segment)
        self._remarks: list[str] = []
        self.doubts: list[tuple[str, str]] = []
        """Warnings, each with an example in which {} stands for the unit."""
        places = _by_qualifier(self._tagged["LOC"])
        self.port = port_of(_discharge(places, version))
        # A generator set is no bundle.
        attached = (eqa for eqa in self._tagged["EQA"] if eqa.code(1) != "RG")
        self.attached = [n for eqa in attached if (n := plain_number(eqa.value(2)) or _unnumbered(eqa))]
        operator = next((nad.value(2) for nad in self._tagged["NAD"] if nad.code(1) in ("CA", "CF")), "")
        self.fields: dict[str, Any] = {
            "size_type": code,
            "break_bulk": kind == "BB",
            "other_equipment": "" if kind in ("CN", "BB") else kind or "?",
            "load_port": port_of(places.get("9")) or port_of(places.get("6")),
            "operator": "" if operator == "UNKNOWN" else operator,
            "full": _IS_FULL.get(status),
        }
        if self.fields["other_equipment"]:
            self.doubts.append(("Equipment that is not a container, locked", f"{kind or '?'} ({{}})"))
        self._read_size(code, slot_feet)
        self._read_cooling()
        self._read_handling(code)
        self._read_hazards(segments)
        for tag in self._tagged:
            if tag not in _READ and tag not in _NO_BEARING and (tag != "EQN" or unit_count(segments) != 1):
                self.doubts.append(("Segments that are not understood, so locked", f"{tag} ({{}})"))
                self._remarks.append(f"{tag} segment not understood")
        self.fields["remark"] = "; ".join(self._remarks)

    def _read_size(self, code: str, slot_feet: int) -> None:
        self.size, self.height = parse_size(code), 0
        if self._tagged["DIM"]:
            stated = read_dimensions(self._tagged["DIM"], code, self.fields["break_bulk"], slot_feet)
            self.size, self.height = stated.size, stated.height
            self.fields.update(overhang=stated.overhang, unmeasured_overhang=bool(stated.unread))
            doubt = "Dimensions that are not understood, so locked as out of gauge"
            self.doubts += [(doubt, f"{quoted(body)} ({{}})") for body in stated.unread]

    def _read_cooling(self) -> None:
        settings, ranges = self._tagged["TMP"], self._tagged["RNG"]
        self.fields["reefer"] = bool(settings or ranges)
        if settings:
            degrees, scale = settings[0].value(2), settings[0].code(2, 1)
            self.fields["set_point"] = parse_set_point(degrees, scale) if scale in _SCALES else None
            if not self.fields["set_point"]:
                self.doubts.append(("Temperatures that cannot be read, taken as live reefers", "{}"))
        elif ranges:
            self.doubts.append(("A temperature range (RNG) but no set point, taken as live reefers", "{}"))

    def _read_handling(self, code: str) -> None:
        self.on_deck: bool | None = None
        if not (segments := self._tagged["HAN"] + self._tagged["FTX"]):
            return
        closed = self.size is not None and code[2:3].upper() not in _OPEN_TYPES and not self._tagged["DIM"]
        demands, unread = read_handling(segments, not closed)
        self.doubts += [
            ("Handling notes that are not understood, and not applied", quoted(u)) for u in unread
        ]
        self.fields["do_not_overstow"] = Demand.NOTHING_ON_TOP in demands
        self.fields["reefer"] |= Demand.PLUG in demands
        if (Demand.DECK in demands) != (Demand.HOLD in demands):
            self.on_deck = Demand.DECK in demands
        if Demand.GAUGE in demands and not self._tagged["DIM"]:
            self.fields["unmeasured_overhang"] = True
            self.doubts.append(("Marked as out of gauge but without dimensions, so locked", "{}"))
        if words := demands.get(Demand.PLACE):
            self._remarks.append(f"handling {quoted(words)}")
            self.doubts.append(("Handling that cannot be checked, so locked", f"{quoted(words)} ({{}})"))

    def _read_hazards(self, segments: list[Segment]) -> None:
        hazards = tuple(map(read_hazard, goods_items(segments))) if self._tagged["DGS"] else ()
        self.fields["hazards"] = hazards
        if not all(IMDG_CLASS.fullmatch(hazard.imdg_class) for hazard in hazards):
            self.doubts.append(("Dangerous goods without a known class", "{}"))


def _unnumbered(eqa: Segment) -> str:
    """Some senders put a bare EQA+CN in every group."""
    return "" if eqa.code(1) in ("", "CN") else eqa.code(1)


def unit_count(segments: Sequence[Segment]) -> int | None:
    """How many like units an order stands for; None if that cannot be read."""
    text = next((segment.value(1) for segment in segments if segment.tag == "EQN"), "1")
    return int(text) if text.isdecimal() and len(text) < 10 else None


def port_segment(unit: Equipment, version: int) -> Segment | None:
    return _discharge(_by_qualifier([s for s in unit.segments if s.tag == "LOC"]), version)


def _by_qualifier(segments: list[Segment]) -> dict[str, Segment]:
    return {segment.value(1): segment for segment in reversed(segments)}


def _discharge(places: dict[str, Segment], version: int) -> Segment | None:
    """Version 1.5 has the discharge port in LOC+12 and later ones in LOC+11, but senders mix them up."""
    usual, other = ("12", "11") if version == 1 else ("11", "12")
    return places.get(usual) or places.get(other)


def weight_segments(unit: Equipment, version: int) -> list[Segment]:
    """The verified mass first."""
    own = _own_measures(unit, version)
    return [mea for wanted in _GROSS_WEIGHTS for mea in own if weight_kind(mea) == wanted]


def _own_measures(unit: Equipment, version: int) -> list[Segment]:
    """From version 3, a weight after DGS is that of the goods."""
    own = takewhile(lambda segment: version < 3 or segment.tag != "DGS", unit.segments)
    return [segment for segment in own if segment.tag == "MEA"]


def weight_kind(mea: Segment) -> str:
    return (mea.value(2) or mea.value(1)).upper()
