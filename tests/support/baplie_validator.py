"""Checks a BAPLIE against its version's segment table. It shares no code with the writer: pydifact parses.

The tables and element sizes are those of the UN/EDIFACT directories D.95B and D.13B. SMDG 1.5 is checked
against the D.95B table, with its own TDT and port qualifiers. `_usage` has what SMDG asks beyond that.
"""

import re
import warnings
from datetime import datetime

from pydifact.exceptions import MissingImplementationWarning
from pydifact.parser import Parser

# A tag or a bracketed group, then M for mandatory or C for conditional, then the most repeats.
_TABLE_95B = """UNH M1 BGM M1 DTM M1 RFF C1 NAD C3 [ TDT M1 LOC M2 DTM M99 RFF C1 FTX C1 ] M3
    [ LOC M1 GID C1 GDS C1 FTX C9 MEA M9 DIM C9 TMP C1 RNG C1 LOC C9 RFF M1
      [ EQD M1 EQA C9 NAD C1 ] C3 [ DGS M1 FTX C1 ] C999 ] C9999 UNT M1"""
_TABLE_13B = """UNH M1 BGM M1 DTM C9 [ RFF M1 DTM C9 ] C9 [ NAD M1 [ CTA M1 COM C9 ] C9 ] C9
    [ TDT M1 RFF C9 FTX C9 [ LOC M1 DTM C9 ] C9 ] M9 UNS M1
    [ LOC M1 FTX C9 RFF C9
      [ EQD M1 NAD C9 MEA C9 HAN C99 DIM C9 RFF C9 GDS C99 FTX C9 [ LOC M1 TSR C1 TDT C1 ] C9
        [ TMP M1 RNG C1 DTM C1 ] C9 [ EQA M1 NAD C1 ] C9 [ DGS M1 ATT C9 MEA C9 FTX C9
        [ CTA M1 COM C9 ] C9 ] C999
      ] C9 CNT M1 ] C999999 UNT M1"""

# Elements are parted by + and components by :. Each is a greatest length; n marks a number and ! a must.
_ELEMENTS = {
    "UNB": "!4:!n1+!35:4:14+!35:4:14+!n6:!n4+!14",
    "UNH": "!14+!6:!3:!3:!2:!6",
    "BGM": "3:3:3:35+!35+3+3",
    "DTM": "!3:35:3",
    "TDT": "!3+!17+3+8:17+!17:3:3:35+3+3+!9:3:3:35:3",
    "LOC": "!3+!25:3:3:70+25:3:3:70",
    "GDS": "!3:3:3",
    "FTX": "!3+3+3:3:3+70:70:70:70:70",
    "MEA": "!3+3+!3:!n18",
    "DIM": "!3+!3:n15:n15:n15",
    "TMP": "!3+!n3:!3",
    "RNG": "!3+!3:n18:n18",
    "RFF": "!3:35",
    "EQD": "!3+17:3:3+10:3:3+3+3+3",
    "EQA": "!3+!17",
    "NAD": "!3+!35:3:3",
    "DGS": "!3+!7:7:10+n4+n3:3+3+6+4+10+4:4+4:4:4",
    "UNT": "!n6+!14",
    "UNZ": "!n6+!14",
}
_ELEMENTS_15 = {"TDT": "!3+!17+3+!9:3:3:35:3+8+!17:3:3:35"}
_ELEMENTS_13B = {
    "BGM": "!3:17:3:35+!70+3+3+3",
    "TDT": "!3+17+3+8+17:17:3:35+3+3+35:17:3:70",
    "LOC": "!3+!35:17:3:256+35:17:3:70",
    "EQD": "!3+17:17:3+10:17:3+3+3+3",
    "NAD": "!3+!35:17:3",
    "FTX": "!3+3+17:17:3+512:512:512:512:512",
    "HAN": "!3:17:3:512",
    "TMP": "!3+!n15:!8",
    "ATT": "!3+17:17:3+17:17:3:256",
    "UNS": "!1",
    "CNT": "!3:!n18",
}
_LEVEL_A = re.compile(r"""[A-Z0-9 .,\-()/='+:?!"%&*;<>]*""")
_TIMES = {"101": "%y%m%d", "201": "%y%m%d%H%M", "203": "%Y%m%d%H%M"}


def faults(data):
    """Each way in which the interchange does not conform."""
    with warnings.catch_warnings(action="ignore", category=MissingImplementationWarning):
        parsed = [segment for segment in Parser().parse(data.decode("latin-1")) if segment.tag != "UNA"]
    segments = [(s.tag, [e if isinstance(e, list) else [e or ""] for e in s.elements]) for s in parsed]
    (_, unb), *message, (_, unz) = segments
    unh, unt = message[0][1], message[-1][1]
    release = unh[1][4].removeprefix("SMDG")
    layouts = _ELEMENTS | {"1": _ELEMENTS_15, "2": {}, "3": _ELEMENTS_13B}[release[0]]
    found = _structure(message, _TABLE_13B if release[0] == "3" else _TABLE_95B)
    if unh[1][:3] != ["BAPLIE", *{"1": ("1", "911"), "2": ("D", "95B"), "3": ("D", "13B")}[release[0]]]:
        found.append("UNH: the directory is not that of the version")
    if (int(unt[0][0]), unt[1], unz) != (len(message), unh[0], [["1"], unb[4]]):
        found.append("UNT or UNZ: a count or reference is wrong")
    if re.search(rb"[^?][+:]'|[^?]:\+", data):
        found.append("a separator has nothing after it")
    for tag, elements in segments:
        own = [*_sizes(elements, layouts[tag]), *_usage(tag, elements, release)]
        if unb[0][0] == "UNOA" and not all(_LEVEL_A.fullmatch(value) for e in elements for value in e):
            own.append("a character outside level A")
        found += [f"{tag}+{'+'.join(map(':'.join, elements))}: {fault}" for fault in own]
    places = {elements[0][0] for tag, elements in message if tag == "LOC"}
    return found + [f"no LOC+{qualifier}" for qualifier in ("5", "61") if qualifier not in places]


def _read_table(words):
    entries = []
    while words and (word := words.pop(0)) != "]":
        entry = _read_table(words) if word == "[" else word
        status = words.pop(0)
        entries.append((entry, status[0] == "M", int(status[1:])))
    return entries


def _structure(message, table):
    # LOC+147 begins a position, so no other LOC of the table takes it.
    tags = ["147" if tag == "LOC" and elements[0] == ["147"] else tag for tag, elements in message]
    table = re.sub(r"\[ LOC( M1 (?:GID|FTX))", r"[ 147\1", table)
    found = []

    def walk(entries, at):
        for entry, mandatory, most in entries:
            first, count = entry if isinstance(entry, str) else entry[0][0], 0
            while count < most and tags[at : at + 1] == [first]:
                at, count = at + 1 if isinstance(entry, str) else walk(entry, at), count + 1
            if mandatory and not count:
                found.append(f"segment {at + 1}: {first} is missing")
        return at

    end = walk(_read_table(table.split()), 0)
    return found + [f"segment {end + 1}: {tag} is out of place" for tag in tags[end : end + 1]]


def _value(elements, element, component=0):
    return (elements[element][component : component + 1] or [""])[0] if element < len(elements) else ""


def _sizes(elements, layout):
    sizes = [element.split(":") for element in layout.split("+")]
    if len(elements) > len(sizes) or any(len(e) > len(own) for e, own in zip(elements, sizes, strict=False)):
        yield "too many elements or components"
    for element, own in enumerate(sizes):
        for component, size in enumerate(own):
            value = _value(elements, element, component)
            if not value and "!" in size:
                yield f"element {element + 1}.{component + 1} is missing"
            if value and "n" in size and not re.fullmatch(r"-?[0-9]+([.,][0-9]+)?", value):
                yield f"{value} is not a number"
            if len(re.sub("[-.,]", "", value) if "n" in size else value) > int(size.lstrip("!n")):
                yield f"{value} is too long"


def _usage(tag, elements, release):
    qualifier, second = _value(elements, 0), _value(elements, 1)
    if tag == "LOC":
        if not re.fullmatch("[0-9]{7}" if qualifier == "147" else "[A-Z]{2}[A-Z2-9]{3}", second):
            yield "not a position or UN/LOCODE"
        if qualifier in (("9",) if release == "15" else ("6", "12")):
            yield "a qualifier of another version"
    if tag == "MEA":
        kinds = {"22": ("WT+", "VGM+"), "31": ("AAE+AET", "AAE+VGM", "AAE+AAA")}.get(release, ("WT+",))
        if f"{qualifier}+{second}" not in kinds or not _value(elements, 2, 1).isdigit():
            yield "not a weight of this version in whole units"
    if tag == "TMP" and release != "31" and len(re.sub("[^0-9]", "", second)) != 3:
        yield "not three digits"
    if tag == "DGS" and not re.fullmatch(r"[1-9](\.[1-6][A-S]?)?|UNKNOWN", second):
        yield "not a class"
    if tag == "EQD" and qualifier == "CN" and len(_value(elements, 2)) != 4:
        yield "not a size-type code"
    if tag == "DTM" and (stamp := _value(elements, 0, 1)):
        form = _TIMES[_value(elements, 0, 2)]
        if datetime.strptime(stamp, form).strftime(form) != stamp:
            yield "not a time in its stated form"
