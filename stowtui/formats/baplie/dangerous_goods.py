"""Each DGS segment with those that follow it: class, subsidiary labels and limited quantity."""

import re
from collections.abc import Sequence

from engines.problem import Hazard
from stowtui.formats.baplie.edifact import Segment

IMDG_CLASS = re.compile(r"(?<![\w.])0?([1-9](?:\.[1-6][A-S]?)?)(?:\.0)?(?![\w.])")
LABELS = 10  # the element of DGS
_FOLLOWERS = ("ATT", "MEA", "FTX", "CTA", "COM")
_SUBSIDIARY = re.compile(r"\bSUB(?:SIDIARY|\.)?[ -]?(?:RISK|HAZARD|LABEL|CLASS)?S?\b([ :=(),/&.0-9]+)")
_LIMITED = r"\b(?:T?LQ|L\.Q|(?:LTD|LIM|LIMITED)\.? ?(?:QTY|QUANTITY|QUANTITIES))\b"
# A limited quantity is exempt from segregation, so any doubt counts against it. LQ 5 L only states the limit.
_DENIED = re.compile(
    rf"\b(?:NO|NOT|NON|EXCEEDS?)\b[ A-Z-]{{0,6}}{_LIMITED}|{_LIMITED}\W*(?:NO?|NONE|FALSE|0)\b"
)
_CLAIMED = re.compile(rf"{_LIMITED}(?!\W*[0-9.,]+ ?(?:M?L|K?G)\b)")


def goods_items(segments: Sequence[Segment]) -> list[list[Segment]]:
    items: list[list[Segment]] = []
    inside = False
    for segment in segments:
        if segment.tag == "DGS":
            items.append([])
        if inside := segment.tag == "DGS" or (inside and segment.tag in _FOLLOWERS):
            items[-1].append(segment)
    return items


def read_hazard(item: Sequence[Segment]) -> Hazard:
    """A class that is not understood stays as it is written."""
    dgs, *others = item
    written = dgs.code(2).replace(",", ".")
    main, *labels = IMDG_CLASS.findall(written) or [written]
    # After the class comes a second one in version 3, but a page number of four digits before.
    labels += IMDG_CLASS.findall(
        " ".join([dgs.value(2, 1), *dgs.components(LABELS)]).upper().replace(",", ".")
    )
    texts = [other.text(1) for other in others if other.tag in ("ATT", "FTX")]
    for text in texts:
        for listed in _SUBSIDIARY.findall(text.replace("DGATT 306", "")):
            labels += IMDG_CLASS.findall(listed.rstrip(". "))
    denied, claimed = (any(map(pattern.search, texts)) for pattern in (_DENIED, _CLAIMED))
    own = (main, main[:3], main[:1])
    return Hazard(
        "" if main == "UNKNOWN" else main,
        dgs.code(3).removeprefix("UN").strip(),
        tuple(label for label in dict.fromkeys(labels) if label not in own),
        False if denied else claimed or None,
    )
