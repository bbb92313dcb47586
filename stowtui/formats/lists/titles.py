"""What the title of a column means, or what it merely looks like."""

import re
from enum import StrEnum
from functools import cache, lru_cache

from stowtui.amounts import WEIGHT_UNIT


class Topic(StrEnum):
    """What must not be overlooked, since it decides where a container may stand."""

    REEFER = "reefer"
    DANGEROUS = "dangerous goods"
    GAUGE = "gauge"
    STOWAGE = "stowage instructions"
    QUANTITY = "quantity"


_BOX = "(container|cntr|ctnr|cont|ctr|unit|equipment|eqp|eq|box)"
_NUMBER = "(no|nr|nbr|num|number|id)"
_KG = f"(in)?({WEIGHT_UNIT})?"
_CM = "(in)?(cm|mm|m|ft|inch|inches|in)?"
_REEFER = "(reefer|reef|rfr|rf|refrigerated)"
_LIVE = "(a?live|active|oper|operating|operation|operational|operated|running|on|plug|plugged|power)"
_DG = "(imo|imco|imdg|dg|dgs|hazard|hazards|haz|hazardous|hazmat|dangerous)(goods|cargo)?"
_OOG = "(oog|outofgauge|over(size|dimensions?|gauge|hang)?)"
_WIDE = f"({_OOG}(width|wide)?|ow)"
_LONG = f"({_OOG}(length|long)?|ol)"
_SUB = f"({_DG})?(sub|subsidiary|secondary)(risk|class|label|hazard|{_DG})(s|es)?[123]?"

# For each field, the patterns of its titles from the most to the least trusted.
_FIELDS = {
    "number": (f"{_BOX}{_NUMBER}s?", f"{_BOX}(s|es)?", "id", "number"),
    "type": (
        f"{_BOX}?(size|type|sizetype)?iso(6346)?(code|type|size|sizetype)?(code)?",
        f"{_BOX}?(sizetype|typesize|sztp|szty|sztype|tpsz|sizeandtype)(code)?|stif(code)?",
        f"{_BOX}?typ(e)?(code)?",
    ),
    "length": (f"{_BOX}?(size|length|len|sz)(ft|feet)?",),
    "height": (f"({_BOX}|type|iso)?(height|hgt){_CM}",),
    "weight": (
        f"(vgm|verified(gross)?(mass|weight))(gross)?(weight|wt)?{_KG}|(weight|wt)vgm{_KG}",
        f"{_BOX}?(gross(weight|wt|wgt|mass)?|gw|gwt|totalweight|weightgross|grweight|grwt){_KG}",
        f"(new|corrected|actual|{_BOX})?(weight|wt|wgt|mass){_KG}|kgs?|tons|tonnes",
    ),
    "weight unit": ("(weight|wt|vgm)(unit|uom)|uom",),
    "verified": ("(weight|vgm|is)?verified|isvgm|vgm(flag|yn)",),
    "port": (
        "new(pod|port)",
        "pod(code)?|portofdischarge|disch(arge)?(port)?|dischargingport|portdisch(arge)?",
        "port",
        "dest(ination)?(port)?",
    ),
    "position": (
        "new(position|slot|cell)",
        "(stow(age)?|slot|cell|vessel)?(position|pos)|slot|cell|stow(age)?(cell|loc|location|slot)?"
        "|bayrowtier|b?bbrrtt",
        "location",
    ),
    "bay": ("bay",),
    "row": ("row",),
    "tier": ("tier",),
    "quantity": (
        f"{_BOX}?(s|es)?(count|qty|quantity)|(no|nr|number|qty|count|quantity)of{_BOX}(s|es)?"
        f"|(qty|num|total){_BOX}(s|es)?",
    ),
    "reefer": (
        f"(is)?({_REEFER}{_LIVE}|{_LIVE}{_REEFER}|a?live|is{_REEFER})(yn|flag)?"
        "|(requires?|reqs?|needs?)(power|plug)",
        f"{_REEFER}(yn|flag|ind|indicator|status)?",
    ),
    "not operating": ("(is)?nor(yn)?|non?operating(reefer)?",),
    "set point": (
        f"{_REEFER}?(set|req|reqd|required|carriage|carrying|transport)?(temp|tmp|temperature|setpoint)"
        "(set|setting|setpoint|req|reqd|required)?(in)?(deg|o)?(c|f|celsius|fahrenheit)?",
    ),
    "temperature unit": (f"{_REEFER}?temp(erature)?(unit|uom|scale)",),
    "load port": ("pol(code)?|portofloading|load(ing)?port|portload(ing)?",),
    "operator": (f"{_BOX}?(operator|opr|oper)(code)?", "carrier(code)?", "(shipping)?line(op|operator)?"),
    "empty": ("(is)?empty", "fe|fm|ef|fullempty|emptyfull|fre?i?gh?tkind"),
    "status": (f"(booking|{_BOX})?status", "action"),
    "cancelled": ("(is)?(cancel|cancell?ed|cancellation|cxl|rolled|shutout)(yn)?",),
    "hazard class": (
        f"({_DG}){{1,2}}(class|classes|cls|code)(no|[1-9])?|(imo|imco|imdg)(dg)?[1-9]?",
        "class",
    ),
    "UN number": (f"({_DG})?(un|undg)({_NUMBER}s?|code)?[1-9]?",),
    "dangerous": (f"(is)?({_DG}){{1,2}}(yn|flag|ind|indicator)?",),
    "subsidiary labels": (_SUB,),
    "limited quantity": (f"({_DG}|is)?(lq|(ltd|limited|lim)(qty|quantity|quantities))(yn|flag)?",),
    "out of gauge": ("(is)?(oog|awkward|outofgauge|over(size|sized|dimensions?|gauge))(yn|flag|cargo)?",),
    "over top": (f"({_OOG}{{1,2}}(height|high|top|h)|oh){_CM}",),
    "over port": (f"({_WIDE}(left|port)|owl){_CM}",),
    "over starboard": (f"({_WIDE}(right|starboard|stbd)|owr){_CM}",),
    "over fore": (f"({_LONG}(front|fore|forward|fwd)|olf){_CM}",),
    "over aft": (f"({_LONG}(back|aft|rear)|ol[ab]){_CM}",),
    "over width": (f"({_OOG}{{1,2}}(width|wide|w)|ow){_CM}",),
    "over length": (f"({_OOG}{{1,2}}(length|long)|ol){_CM}",),
    "do not overstow": ("(donot|no|not|non)(overstow|stack)(able)?|topstow(age)?|toponly",),
    "special": ("special",),
    "locked": ("locked",),
}
# On a title or a remark in lower case, with single spaces between its words.
_TOPICS = {
    Topic.DANGEROUS: r"haz|danger|gefahr|gevaar|peligr|\b(imo|imco|imdg|dg|undg|unno)"
    r"|\b(adr|ems|pg|psn|marpol)\b"
    r"|\bun ?(no|nr|num|[0-9]{4})|flash ?p|pack(ing)? ?gr|shipping name|pollutant|flammab|explosi"
    r"|\u5371\u9669|\u5371\u96aa",
    Topic.REEFER: r"reef|refrig|frigo|k(\u00fc|ue)hl"
    r"|\b(rf|rfr|tmp|temp|vents?|plug(ged|s)?|power|frozen|chilled)\b"
    r"|temperatu|ventilat|humid|genset|set ?point|celsius|fahrenheit|\bcool|\u6e29\u5ea6|\u51b7",
    Topic.GAUGE: r"gauge|awkward|bundle|\boog|\b(ood|odc|o ?[hwl]|dims?|ak|bb)\b|dimension|height|width"
    r"|break ?bulk|excess"
    r"|\bover ?(size|high|wide|long|len|hang)|h(\u00f6|oe)he|hauteur|altura|\u8d85[\u9ad8\u5bbd\u957f\u9650]",
    Topic.STOWAGE: r"(special|spec|spl) ?(stow|handl)|stow(age)? ?(code|instr|req)|handling|overstow"
    r"|top ?(stow|only|tier)|on top|\b(on|under|below) ?deck|deck only",
    Topic.QUANTITY: r"\b(qty|quantity|count|cnt|units|boxes|anzahl|menge|aantal|cantidad)\b"
    r"|\u6570\u91cf|\u7bb1\u91cf",
}
_OTHER_THINGS = re.compile(
    r"\b(vessel|ship|vsl)\b|\b(packages?|pkgs?|cartons?|pallets?|pieces|date|charges?|fee)\b"
    r"|\b(non|not|no) (dg|haz)"
)
_FREE_TEXT = re.compile(
    r"^column [a-z]+$|remark|comment|\bnotes?\b|instruction|bemerk|cargo ?(type|kind)|category|\u5907\u6ce8"
)
_MAY_COUNT = re.compile(r"\b(pcs|pieces|amount|number|total|moves|teus?)$")
_UNIT_IN_TITLE = re.compile(rf"(?:weight|wt|wgt|mass|vgm|gross|gw|^)(?:in)?({WEIGHT_UNIT})$")


@cache  # on first use, since every start would wait for them
def _patterns() -> list[tuple[str, int, re.Pattern[str]]]:
    return [
        (field, rank, re.compile(pattern))
        for field, ranked in _FIELDS.items()
        for rank, pattern in enumerate(ranked)
    ]


def squeezed(title: str) -> str:
    return re.sub(r"[^a-z0-9]", "", title.lower().replace("#", "no").replace("n\u00b0", "no"))


@lru_cache(maxsize=4096)
def field_of(title: str) -> tuple[str, int] | None:
    """The field, and how little the title is trusted."""
    # A remark in brackets, as in "Reefer (Y/N)", is tried with and then without.
    for name in (squeezed(title), squeezed(re.split(r"[(\[]", title)[0])):
        for field, rank, pattern in _patterns() if len(name) < 50 else ():
            if pattern.fullmatch(name):
                return field, rank
    return None


@lru_cache(maxsize=4096)
def topic_of(text: str) -> Topic | None:
    words = _words(text)
    if _OTHER_THINGS.search(words):
        return None
    return next((topic for topic, pattern in _TOPICS.items() if re.search(pattern, words)), None)


def is_free_text(title: str) -> bool:
    """Whether the cells under this title may say anything."""
    return bool(_FREE_TEXT.search(_words(title)))


def may_count(title: str) -> bool:
    """Whether it may be a number of containers, in a row that names none."""
    return bool(_MAY_COUNT.search(_words(title).strip()))


def weight_unit(title: str) -> str:
    """Empty if the title names none."""
    names = (squeezed(title), *map(squeezed, re.findall(r"[(\[](.*?)[)\]]", title)))
    return next((match[1] for name in names if name != "gwt" and (match := _UNIT_IN_TITLE.search(name))), "")


def _words(text: str) -> str:
    return re.sub(r"[\W_]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])", " ", text)).lower()
