"""Ports as a message holds them: UN/LOCODEs."""

from stowtui.formats.baplie.edifact import Segment
from stowtui.vessel.identifiers import plain_port

UNKNOWN_PORT = "ZZUNK"  # no country has the code ZZ


def port_of(loc: Segment | None) -> str:
    """Its name stands in for a code that is not given."""
    if loc is None:
        return ""
    return plain_port(loc.value(2, 3) if loc.value(2) in ("", UNKNOWN_PORT) else loc.value(2))
