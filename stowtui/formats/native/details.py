"""The details of containers, to and from their tables."""

from collections.abc import Iterator, Mapping

from engines.errors import InputError
from stowtui.amounts import METRE, in_units
from stowtui.formats.native.table import Table
from stowtui.formats.text import at, quoted
from stowtui.vessel.details import Details, Overhang, set_point

_TEXTS = Details._fields[:-1]
_SIDES = tuple(f"over_{side}_m" for side in Overhang._fields)


def read_details(top: Table) -> dict[str, Details]:
    found = {}
    for place, content in top.numbered("details", "details entry"):
        with at(place):
            table = Table(content, ("id", *_TEXTS, *_SIDES))
            texts = {key: table.text(key, "") for key in _TEXTS}
            written = texts.pop("temperature")
            if written and not set_point(written):
                raise InputError(f"'temperature' must be like -18C or 0F, not {quoted(written)}")
            overhang = Overhang(*(table.amount(side) or 0 for side in _SIDES))
            found[table.text("id")] = Details(set_point(written), **texts, overhang=overhang)
    return found


def details_tables(details: Mapping[str, Details]) -> Iterator[dict[str, object]]:
    for name, own in details.items():
        sides = {side: in_units(mm, METRE) for side, mm in zip(_SIDES, own.overhang, strict=True) if mm}
        yield {"id": name, **{key: getattr(own, key) for key in _TEXTS}, **sides}
