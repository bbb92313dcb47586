"""The words that people put in the cells of a list."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


_BLANK = _words("N/A N.A. N.A NA NONE NULL NIL NAN NOT_APPLICABLE (BLANK) \u65e0")
YES = _words("Y YES TRUE 1 X J JA WAHR OUI VRAI SI ON LIVE \u2713 \u2714 \u221a \u662f")
NO = _words("N NO FALSE 0 0.0 0,0 0.00 0,00 NEIN NEE FALSCH NON FAUX OFF \u5426")
COOLED = YES | _words("R RF REEFER ACTIVE OPERATING RUNNING")
UNCOOLED = NO | _words("NOR DRY AMB AMBIENT INACTIVE NON-OPERATING NON_OPERATING NOT_OPERATING CLOSED")
HARMLESS = NO | _words(
    "NON-DG NON_DG NONDG NOT_DG NO_DG NON-HAZ NON_HAZ NONHAZ NON-HAZARDOUS NON_HAZARDOUS GENERAL"
)
IN_GAUGE = NO | _words("IG IN_GAUGE IN-GAUGE INGAUGE 0/0/0 0/0/0/0/0")
CANCELLED = _words(
    "CANCEL CANCELLED CANCELED CXL CNL DELETE DELETED REMOVE REMOVED ROLL ROLLED ROLLOVER ROLLED_OVER "
    "SHUT_OUT SHUTOUT SHUT-OUT SHORT_SHIPPED SHORT-SHIPPED SHORTSHIPPED NO_SHOW NO-SHOW NOSHOW"
)
STANDING = _words(
    "OK ACTIVE BOOKED CONFIRMED PLANNED LOAD LOADED ON_BOARD ONBOARD GATE_IN GATED_IN IN_YARD RELEASED "
    "EXPORT IMPORT TRANSIT TRANSHIP TRANSSHIP TRANSHIPMENT TRANSSHIPMENT "
    "UPDATE UPDATED CHANGE CHANGED AMENDED"
)
OPEN = _words("? ?? ??? TBA TBC TBD TBN UNKNOWN #N/A #NV #N/B #N/D")
"""A value is still to come, or a look-up has found none."""
# As spreadsheets show errors and save them in CSV, in any language.
ERROR = re.compile(r"#[\w/\u00a1\u00bf]+[!?]|#{3,}|ERR:[0-9]+")


def is_blank(cell: str) -> bool:
    """Empty, or a placeholder for "nothing"."""
    return not cell.strip("-\u2010\u2013\u2014\u2212/\\._ ") or cell.upper() in _BLANK
