"""The UN/LOCODE of a port that is given by its code or its name."""

import re
from collections.abc import Collection

from stowtui.vessel.identifiers import plain_port

_LOCODE = re.compile(r"[A-Z]{2}[A-Z2-9]{3}")
# Large ports that lists often name. Left out: a name that two ports share, and a port with two codes in use.
_NAMED = """
    AEJEA JEBELALI, AUMEL MELBOURNE, BEANR ANTWERP ANTWERPEN, BEZEE ZEEBRUGGE, BRSSZ SANTOS, CNXMN XIAMEN,
    CNYTN YANTIAN, DEBRV BREMERHAVEN, DEHAM HAMBURG, DEWVN WILHELMSHAVEN, DKAAR AARHUS, ESALG ALGECIRAS,
    ESBCN BARCELONA, ESVLC VALENCIA, FIHEL HELSINKI, FRLEH LEHAVRE, GBFXT FELIXSTOWE, GBLGP LONDONGATEWAY,
    GBSOU SOUTHAMPTON, GRPIR PIRAEUS, HKHKG HONGKONG, INMUN MUNDRA, INNSA NHAVASHEVA, ITGIT GIOIATAURO,
    ITGOA GENOA GENOVA, ITSPE LASPEZIA, JPTYO TOKYO, JPUKB KOBE, JPOSA OSAKA, JPYOK YOKOHAMA,
    KRPUS BUSAN PUSAN, LKCMB COLOMBO, MAPTM TANGERMED, MYPKG PORTKLANG, MYTPP TANJUNGPELEPAS,
    NLRTM ROTTERDAM, OMSLL SALALAH, PLGDN GDANSK, PLGDY GDYNIA, PTSIE SINES, SAJED JEDDAH,
    SEGOT GOTHENBURG, SGSIN SINGAPORE, SIKOP KOPER, THLCH LAEMCHABANG, TWKHH KAOHSIUNG, USHOU HOUSTON,
    USLAX LOSANGELES, USLGB LONGBEACH, USMIA MIAMI, USNYC NEWYORK, USOAK OAKLAND, USORF NORFOLK,
    USSAV SAVANNAH, USSEA SEATTLE, ZADUR DURBAN
"""
_CODES = {name: code for code, *names in map(str.split, _NAMED.split(",")) for name in names}


def locode(port: str) -> str:
    """Empty if the port is neither in the form of a code nor a name that is known."""
    plain = plain_port(port)
    return _CODES.get(plain.replace(" ", "")) or (plain if _LOCODE.fullmatch(plain) else "")


def port_identity(port: str) -> str:
    """The same for Hamburg, DE HAM and DEHAM."""
    return locode(port) or plain_port(port) or port.strip().upper()


def as_called(port: str, calls: Collection[str]) -> str:
    """The port as it is written among `calls`; in capitals if it is none of them."""
    if (name := port.strip()) in calls:
        return name
    alike = [call for call in calls if call.casefold() == name.casefold()]
    alike = alike or [call for call in calls if port_identity(call) == port_identity(name)]
    return alike[0] if alike else name.upper()
