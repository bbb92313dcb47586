"""Reads an OpenVesselDefinition. It has grams, and millimetres forward, to starboard and up."""

import re

from engines.errors import InputError
from engines.problem import Part
from stowtui.formats import bay_levels
from stowtui.formats.bay_levels import LENGTHS, OTHER_LENGTHS, BayLevel, BayRow, build_profile, check_position
from stowtui.formats.ovd.json_object import JsonObject, is_iso
from stowtui.formats.text import at, quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.positions import Position
from stowtui.vessel.profile import Profile

_ABOVE, _BELOW, _TWEEN = 1, 2, 3
_FORWARD, _AFT = 1, 2
_ESTIMATED, _KNOWN = 1, 2
_BY_LENGTH, _HALF_OF_20S = 1, 2
_BAYS_KEY = re.compile(r'"baysData"\s*:')
_SLOT = re.compile(r"([0-9]{2})([0-9]{2,3})")
_SIZES = [str(feet) for feet in (*LENGTHS, *OTHER_LENGTHS)]

# The keys of each kind of object. Those that are not read bear on no rule.
_FILE = {
    *("$schema", "$schemaId", "version", "shipData", "baysData", "lidData"),
    *("sizeSummary", "positionLabels", "vesselPartsData"),
}
_SHIP = {
    *("lcgOptions", "tcgOptions", "vcgOptions", "masterCGs", "rowWeightCalculation", "containersLengths"),
    *(
        "shipClass",
        "shipName",
        "shipNameAkas",
        "callSign",
        "imoCode",
        "lineOperator",
        "yearBuilt",
        "metaInfo",
    ),
    *("loa", "sternToAftPp", "positionFormat", "featuresAllowed", "bay40sLocation"),
}
_BAY = {
    *("isoBay", "level", "pairedBay", "infoByContLength", "perRowInfo", "perSlotInfo", "bulkhead", "label40"),
    *("athwartShip", "reeferPlugLimit", "label20", "meta", "centerLineRow", "doors", "reeferPlugs"),
    *("lashingBridges", "telescoping", "foreHatch", "ventilated"),
    *("engineRmBulkFore", "heatSrcFore", "ignitionSrcFore", "quartersFore"),
}
_ROW = {"isoRow", "label", "tcg", "bottomBase", "maxHeight", "rowInfoByLength"}
_LENGTH = {"size", "lcg", "rowWeight", "bottomWeight"}
_CELL = {"pos", "sizes", "reefer", "restricted", "coolStowProhibited", "hazardousProhibited"}
_LID = {
    *("startIsoBay", "endIsoBay", "portIsoRow", "starboardIsoRow"),
    *("overlapPort", "overlapStarboard", "label", "weight"),
}


def is_ovd(text: str) -> bool:
    return bool(_BAYS_KEY.search(text)) or (text.lstrip().startswith("{") and "OpenVesselDefinition" in text)


def read_ovd(text: str) -> Profile:
    return _OvdReader(text).profile()


class _OvdReader:
    def __init__(self, text: str) -> None:
        self._warnings = FileWarnings()
        self._file = JsonObject.parse(text, self._warnings).knowing(_FILE)
        if not (version := str(self._file.get("version") or 1)).startswith(("1.", "0.")) and version != "1":
            self._warnings.add(f"the profile has version {quoted(version)}, and is read as version 1")
        ship = self._file.child("shipData").knowing(_SHIP)
        self._known = {
            axis: ship.child(f"{axis}Options").choice("values", _ESTIMATED, _KNOWN) != _ESTIMATED
            for axis in ("lcg", "tcg", "vcg")
        }
        self._usual = ship.child("masterCGs")
        if ship.choice("rowWeightCalculation", _BY_LENGTH, _HALF_OF_20S) == _BY_LENGTH:
            self._warnings.add("despite rowWeightCalculation 1, half of the 20's count against a 40' limit")

    def profile(self) -> Profile:
        if self._file.get("baysData") is None:
            self._file.refuse("baysData", "a list")
        levels: dict[tuple[int, int], BayLevel] = {}
        for bay in self._file.children("baysData"):
            if (level := bay.knowing(_BAY).choice("level", _ABOVE, _BELOW, _TWEEN)) is None:
                bay.refuse("level", "1 (on deck) or 2 (below)")
            if (key := (bay.iso("isoBay"), level)) in levels:
                raise InputError(f"{bay.place}: bay {key[0]:02d} has level {level} twice")
            levels[key] = self._read_level(bay, *key)
        for lid in self._file.children("lidData"):
            self._read_lid(lid.knowing(_LID), levels)
        return build_profile(levels.values(), self._warnings)

    def _read_level(self, bay: JsonObject, number: int, code: int) -> BayLevel:
        level, name = BayLevel(number, code == _ABOVE), f"{number:02d}"
        if (side := bay.choice("pairedBay", _FORWARD, _AFT)) and number % 2:
            level.forty_bays.append(number + (1 if side == _AFT else -1))
        level.name_forty(str(bay.get("label40")))
        bulkhead = bay.child("bulkhead").knowing(("fore", "foreLcg", "aft", "aftLcg"))
        level.bulkheads = {end for end in (Part.FORE, Part.AFT) if bulkhead.flag(end.name.lower())}
        rows = self._read_cells(bay.child("perSlotInfo"), level)
        stated = bay.child("perRowInfo").knowing(("common", "each"))
        common, each = stated.child("common").knowing(("bottomBase", "maxHeight")), stated.child("each")
        own = {}
        for key in each:
            if not is_iso(key):
                raise InputError(f"{each.place}: a row must be two digits, not {quoted(key)}")
            own[int(key)] = each.child(key).knowing(_ROW)
        for row_number, row in rows.items():
            given = own.get(row_number) or each.child("none")
            self._read_lengths(row, bay.child("infoByContLength"), given.child("rowInfoByLength"), name)
            row.height_limit = _first(given.amount("maxHeight"), common.amount("maxHeight"))
            self._read_centres(row, row_number, level.on_deck, given, common)
        level.rows = list(rows.items())
        if code == _TWEEN:
            self._warnings.add(bay_levels.TWEEN_DECK, name)
        if bay.flag("athwartShip"):
            self._warnings.add(bay_levels.ATHWARTSHIPS, name)
        if 0 < (bay.amount("reeferPlugLimit") or 0) < sum(len(row.plugs) for row in rows.values()):
            self._warnings.add("the profile's reeferPlugLimit is not checked, in bay", name)
        return level

    def _read_cells(self, cells: JsonObject, level: BayLevel) -> dict[int, BayRow]:
        rows: dict[int, BayRow] = {}
        for key in cells:
            cell = cells.child(key).knowing(_CELL)
            with at(cell.place):
                if not (match := _SLOT.fullmatch(key)):
                    raise InputError("a slot must be named by its row and tier, as 0182 is")
                check_position(position := Position(level.bay, int(match[1]), int(match[2])), level.on_deck)
            if cell.get("pos") not in (None, key):
                cell.refuse("pos", key)
            if cell.get("sizes") is None and not cell.flag("restricted"):
                cell.refuse("sizes", "an object")
            sizes = cell.child("sizes").knowing(_SIZES)
            # An object in place of 1 says which cones the size needs.
            taken = {n for n in LENGTHS if isinstance(sizes.get(str(n)), dict) or sizes.flag(str(n))}
            row = rows.setdefault(position.row, BayRow())
            row.cells[position.tier] = set() if cell.flag("restricted") else taken
            if cell.flag("reefer"):
                row.plugs.add(position.tier)
            for ban in ("hazardousProhibited", "coolStowProhibited"):
                if cell.get(ban):
                    self._warnings.add(f"the profile's {ban} is not checked", str(position))
        return rows

    def _read_lengths(self, row: BayRow, of_bay: JsonObject, of_row: JsonObject, bay: str) -> None:
        for lengths in (of_bay.knowing(_SIZES), of_row.knowing(_SIZES)):
            for feet in LENGTHS:
                stated = lengths.child(str(feet)).knowing(_LENGTH)
                if (weight := stated.amount("rowWeight")) is not None:
                    row.weight_limits[feet] = weight
                if (lcg := stated.amount("lcg", signed=True)) is not None and self._known["lcg"]:
                    row.lcg[feet] = lcg
                if stated.amount("bottomWeight"):
                    self._warnings.add("the profile's bottomWeight is not checked, in bay", bay)

    def _read_centres(
        self, row: BayRow, number: int, on_deck: bool, given: JsonObject, common: JsonObject
    ) -> None:
        """What a row leaves out is as usual for the ship."""
        if self._known["tcg"]:
            usual = self._usual.child("aboveTcgs" if on_deck else "belowTcgs")
            row.tcg = _first(given.amount("tcg", signed=True), usual.amount(f"{number:02d}", signed=True))
        bottom = min((tier for tier, lengths in row.cells.items() if lengths), default=0)
        floor = _first(
            given.amount("bottomBase", signed=True),
            common.amount("bottomBase", signed=True),
            self._usual.child("bottomBases").amount(f"{bottom:02d}", signed=True),
        )
        if floor is not None and self._known["vcg"]:
            row.stand_on(floor, bottom)

    def _read_lid(self, lid: JsonObject, levels: dict[tuple[int, int], BayLevel]) -> None:
        """It has one span of rows for the deck and the hold."""
        first, last = sorted((lid.iso("startIsoBay"), lid.iso("endIsoBay")))
        span = lid.iso("portIsoRow"), lid.iso("starboardIsoRow")
        reach = first == last and first % 2 == 0  # a 40' bay's number stands for its halves
        covered = [level for level in levels.values() if first - reach <= level.bay <= last + reach]
        for level in covered:
            level.lids.append(span)
        if not covered:
            self._warnings.add("a lid over no bay of the profile is left out", lid.place)
        if last - first > 2:
            self._warnings.add(bay_levels.JOINED_LIDS, f"{first:02d}")
        if lid.flag("overlapPort") or lid.flag("overlapStarboard"):
            self._warnings.add(bay_levels.OVERLAPPING_LIDS, f"{first:02d}")


def _first(*amounts: int | None) -> int | None:
    return next((amount for amount in amounts if amount is not None), None)
