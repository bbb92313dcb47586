"""New segments for a container, in the dialect of a message. What they cannot say goes into a warning."""

import unicodedata
from collections.abc import Iterator
from decimal import Decimal

from engines.errors import InputError
from engines.problem import Container, Hazard, Overhang, Unknown
from stowtui.amounts import CENTIMETRE, KILOGRAM
from stowtui.formats.baplie.dangerous_goods import IMDG_CLASS, LABELS
from stowtui.formats.baplie.dimensions import SLACK
from stowtui.formats.baplie.edifact import Elements, Repertoire
from stowtui.formats.baplie.equipment import STATUS_CODES
from stowtui.formats.baplie.handling import LIVE_REEFER
from stowtui.formats.baplie.header import text_fault
from stowtui.formats.baplie.message import Message
from stowtui.formats.baplie.port_codes import UNKNOWN_PORT, port_of
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import is_iso_number, plain_port
from stowtui.vessel.locodes import locode
from stowtui.vessel.manifest import ManifestEntry
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.sizes import STANDARD, ContainerSize, assumed_size, iso_code, parse_size

# The lengths of data elements in D.95B; D.13B allows as much or more.
_NUMBER, _PLACE_NAME, _PARTY, _TEXT_LINE, _TEXT_LINES = 17, 70, 35, 70, 5
_MOST_LABELS, _MOST_ATTACHED = 3, 9
_TENTH = Decimal("0.1")
# The order of a unit's segments: from its position before version 3, and then from its EQD.
_ORDER_2 = ("GID", "GDS", "FTX", "MEA", "DIM", "TMP", "RNG", "LOC", "RFF", "EQD", "EQA", "NAD", "DGS")
_ORDER_3 = ("EQD", "NAD", "MEA", "HAN", "DIM", "RFF", "GDS", "FTX", "LOC", "TMP", "RNG", "EQA", "DGS", "CNT")


def port_elements(qualifier: str, code: str, version: int) -> Elements:
    return [["LOC"], [qualifier], [code, *(("139", "6") if version == 2 else ())]]


def number_fault(number: str, repertoire: Repertoire) -> str:
    fault = text_fault(number.upper(), _NUMBER, repertoire)
    return fault and f"the container number {quoted(number)} {fault}"


def own_ports(message: Message) -> set[str]:
    """The codes that its sender uses, whatever their form."""
    places = (s for s in set(message.interchange.segments) if s.tag == "LOC" and s.value(1) != "147")
    return {port_of(loc) for loc in places if plain_port(loc.value(2))}


class Composer:
    def __init__(self, message: Message, warnings: FileWarnings) -> None:
        self._message, self._warnings = message, warnings
        self._version, self._repertoire = message.version, message.interchange.repertoire
        self._own_ports: set[str] | None = None
        self.order = _ORDER_3 if self._version == 3 else _ORDER_2
        self.unverified = ["AAE", "AET"] if self._version == 3 else ["WT", ""]
        self.verified = ["AAE", "VGM"] if self._version == 3 else ["VGM", ""]

    def group(self, entry: ManifestEntry) -> list[Elements]:
        container, modern = entry.container, self._version == 3
        code = self.size_code(container)
        register = ["6346", "5"] if modern and not container.break_bulk else []
        status = STATUS_CODES[container.full] if container.full is not None else ""
        kind = "BB" if container.break_bulk else container.other_equipment or "CN"
        kind = kind if kind.isalpha() and len(kind) <= 3 else "ZZZ"
        number = [self._number(container.id), *(register if is_iso_number(container.id.upper()) else ())]
        segments = [
            [["EQD"], [kind], number, [code, *register], [], [], [status]],
            self.operator(container.operator),
            self.weight(container, container.weight),
            *self.height(container, code),
            *self.overhang(container.overhang),
            *self.handling(container),
            *self._remark(container),
            *([self.cooling(container)] if container.reefer else []),
            *([self.port(container.load_port, loading=True)] if container.load_port else []),
            *([self.port(entry.port)] if container.has_real_port(entry.port) else []),
            *([["EQA"], ["CN"], [self._number(other)]] for other in container.bundled[:_MOST_ATTACHED]),
            *([] if modern else [[["RFF"], ["BM", "1"]]]),
        ]
        self._name_gaps(entry)
        return [
            [["LOC"], ["147"], [str(parse_iso(entry.position)), "9711" if modern else "", "5"]],
            *sorted(segments, key=lambda elements: self.order.index(elements[0][0])),
            *(elements for hazard in container.hazards for elements in self.goods(hazard, container.id)),
            *([[["CNT"], ["8", "1"]]] if modern else []),
        ]

    def _name_gaps(self, entry: ManifestEntry) -> None:
        container = entry.container
        given = {
            "weight": container.weight,
            "discharge port": container.has_real_port(entry.port),
            "operator": container.operator,
            "load port": container.load_port,
            "full or empty": container.full is not None,
        }
        if lacking := [what for what, value in given.items() if not value]:
            self._warnings.add(
                f"Written without {', '.join(lacking)} (a list has a column for each)", container.id
            )
        if container.id[0] == "C" and container.id[1:].isdecimal():
            self._warnings.add("Names that are no container numbers, written as they are", container.id)
        if len(container.bundled) > _MOST_ATTACHED:
            self._warnings.add(
                f"Bundles of which only {_MOST_ATTACHED} attached units are listed", container.id
            )

    def _number(self, name: str) -> str:
        if fault := number_fault(name, self._repertoire):
            raise InputError(f"{fault}; rename it, or save the work as .toml")
        return name.upper()

    def size_code(self, container: Container) -> str:
        if container.break_bulk and not container.size_type:
            return ""
        code = iso_code(container)
        if len(code) == 4 and code.isascii() and code.isalnum():
            return code
        self._warnings.add(
            "Sizes that are not known, written with the length of their slot only", container.id
        )
        return f"{container.length // 10}999"

    def height(self, container: Container, code: str) -> list[Elements]:
        """Where the size code does not tell it."""
        size, guessed = parse_size(code), Unknown.SIZE in container.unknown
        if container.break_bulk:
            return [self._dimension("1", 2, container.height)] if container.height != STANDARD else []
        told = (assumed_size(code) or ContainerSize(0, STANDARD)) if guessed else size
        if told and abs(told.height - container.height) <= SLACK:
            return []
        if not size and not guessed:  # the length makes the size whole
            length, height = round(container.feet * Decimal("30.48")), -(-container.height // CENTIMETRE)
            return [[["DIM"], ["10"], ["CMT", str(length), "", str(height)]]]
        return [self._dimension("18" if self._version == 3 else "10", 2, container.height)]

    def overhang(self, overhang: Overhang) -> Iterator[Elements]:
        for qualifier, place, millimetres in (
            ("5", 0, overhang.fore),
            ("6", 0, overhang.aft),
            ("7", 1, overhang.starboard),
            ("8", 1, overhang.port),
            ("13" if self._version == 3 else "9", 2, overhang.top),
        ):
            if millimetres:
                yield self._dimension(qualifier, place, millimetres)

    def _dimension(self, qualifier: str, place: int, millimetres: int) -> Elements:
        """Length, width and height each have their own place."""
        centimetres = self._decimal(f"{Decimal(millimetres) / CENTIMETRE:f}")
        return [["DIM"], [qualifier], ["CMT", *[""] * place, centimetres]]

    def weight(self, container: Container, grams: int, *, has_vgm: bool = False) -> Elements:
        """`has_vgm` says that the sender uses VGM although its version lacks it."""
        if grams % KILOGRAM:
            self._warnings.add("Weights rounded up to whole kilograms", container.id)
        verified = container.vgm and (has_vgm or self._message.release >= "2.2")
        if container.vgm and not verified:
            self._warnings.add(f"Version {self._message.release} cannot mark a weight as VGM", container.id)
        purpose, kind = self.verified if verified else self.unverified
        return [["MEA"], [purpose], [kind], ["KGM", str(-(-grams // KILOGRAM))]]

    def cooling(self, container: Container) -> Elements:
        """TMP needs a value, so a reefer without one gets an instruction in words."""
        point = container.set_point
        if point is None or abs(point.degrees) >= 1000:
            self._warnings.add(
                "Live reefers without a temperature, marked only by a handling note; "
                "with `reefer NUMBER -18C` or a Temperature column, give each its set point",
                container.id,
            )
            return self._instruction("ZZZ", f"{LIVE_REEFER} SET POINT NOT KNOWN")
        degrees = point.degrees.quantize(_TENTH)
        degrees = degrees if abs(degrees) < 100 else point.degrees.quantize(Decimal(1))
        if degrees != point.degrees:
            self._warnings.add("Set points rounded to three digits", container.id)
        digits = "-" * (degrees < 0) + f"{abs(degrees):f}".zfill(4 if abs(degrees) < 100 else 3)
        return [["TMP"], ["2"], [self._decimal(digits), "FAH" if point.unit == "F" else "CEL"]]

    def handling(self, container: Container) -> Iterator[Elements]:
        if container.do_not_overstow:
            yield self._instruction("NO")
        if container.on_deck is not None:
            yield self._instruction("OD" if container.on_deck else "UD")
        if Unknown.OVERHANG in container.unknown:
            self._warnings.add(
                "Out of gauge by an unknown amount, marked only by a handling note", container.id
            )
            yield self._instruction("ZZZ", "OUT OF GAUGE")

    def _instruction(self, code: str, words: str = "") -> Elements:
        if self._version == 3:
            return [["HAN"], [code, "HANDLING", "306", words]]
        return [["FTX"], ["HAN"], [], [], [words or code]]

    def _remark(self, container: Container) -> Iterator[Elements]:
        """The reasons for special cargo that no segment expresses."""
        size = parse_size(container.size_type)
        wide = "over 2.5 m wide" if container.too_wide and not (size and size.too_wide) else ""
        if text := self._text("; ".join(filter(None, (container.remark, wide))), _TEXT_LINE * _TEXT_LINES):
            self._warnings.add("Special cargo written with its reason as a remark only", container.id)
            lines = [text[start : start + _TEXT_LINE] for start in range(0, len(text), _TEXT_LINE)]
            yield [["FTX"], ["AAA"], [], [], lines]

    def operator(self, operator: str) -> Elements:
        code = self._text(operator, _NUMBER if self._version == 1 else _PARTY) or "UNKNOWN"
        if self._version == 3:
            return [["NAD"], ["CF"], [code, "LINES", "306"]]
        return [["NAD"], ["CA"], [code, "172", "20" if operator else "ZZZ"]]

    def port(self, port: str, *, loading: bool = False) -> Elements:
        load, discharge = ("6", "12") if self._version == 1 else ("9", "11")
        qualifier, name = load if loading else discharge, port.upper()
        if self._own_ports is None:
            self._own_ports = own_ports(self._message)
        if not (code := name if name in self._own_ports else locode(name)):
            self._warnings.add(
                f"Ports without a UN/LOCODE, written as {UNKNOWN_PORT}; use codes like NLRTM", port
            )
            return [["LOC"], [qualifier], [UNKNOWN_PORT, "", "", self._text(name, _PLACE_NAME)]]
        if code != name:
            self._warnings.add("Ports written as their UN/LOCODE", f"{port} as {code}")
        return port_elements(qualifier, code, self._version)

    def goods(self, hazard: Hazard, name: str) -> list[Elements]:
        """Without its DGS a container would pass as harmless, so an unknown class is marked as such."""
        imdg_class = hazard.imdg_class.upper()
        if not IMDG_CLASS.fullmatch(imdg_class):
            self._warnings.add(
                "Dangerous goods written with class UNKNOWN; in a list, give each its IMDG class", name
            )
            imdg_class = "UNKNOWN"
        number = hazard.un_number if len(hazard.un_number) == 4 and hazard.un_number.isdecimal() else ""
        if number != hazard.un_number or len(hazard.subsidiary) > _MOST_LABELS:
            self._warnings.add("Dangerous goods without a UN number or label that DGS cannot hold", name)
        dgs: Elements = [["DGS"], ["IMD"], [imdg_class], [number]]
        dgs += [*([] for _ in range(LABELS - len(dgs))), list(hazard.subsidiary[:_MOST_LABELS])]
        if not hazard.limited_quantity:
            return [dgs]
        if self._version == 3:
            return [dgs, [["ATT"], ["26"], ["QTY", "DGATT", "306"], ["TLQ", "DGQTY", "306"]]]
        return [dgs, [["FTX"], ["AAC"], [], [], ["LTD QTY"]]]

    def _decimal(self, number: str) -> str:
        return number.replace(".", ",") if self._repertoire.syntax.decimal == "," else number

    def _text(self, text: str, length: int) -> str:
        """Without accents, and with a space for any other character that the message lacks."""
        bare = (c for c in unicodedata.normalize("NFKD", text.upper()) if not unicodedata.combining(c))
        return " ".join("".join(" " if self._repertoire.lacks(c) else c for c in bare).split())[:length]
