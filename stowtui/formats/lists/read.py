"""Reads the containers of a list. What is not understood is named, and locks its container."""

from collections.abc import Iterator
from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container, Overhang, Unknown
from engines.problem.words import some
from stowtui.formats.lists.cell_words import OPEN, YES
from stowtui.formats.lists.rows import FIELD_TOPICS, HAZARD_FIELDS, ListRow
from stowtui.formats.lists.sheet_choice import file_sheets, list_tables, within
from stowtui.formats.lists.table import ListTable
from stowtui.formats.lists.titles import Topic, topic_of
from stowtui.formats.size_limits import check_count
from stowtui.formats.special_words import with_special
from stowtui.formats.text import at, quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import plain_port
from stowtui.vessel.records import BayPlan, CargoRecord, make_record
from stowtui.vessel.sizes import assumed_size, iso_code

FORMAT = "list"
_NEEDED = {"Type": {"type", "length"}, "Weight": {"weight"}, "POD": {"port"}}
# No container can be made without these, so a fault in them is an error.
_MUST_BE = {
    **dict.fromkeys(("weight", "quantity"), "a number"),
    **dict.fromkeys(("position", "bay", "row", "tier"), "readable"),
    "weight unit": "kg, t or lb",
}

Hints = dict[str, dict[Topic, str]]
"""By container number: where a sheet that is not read says something about it."""


def read_list(data: bytes) -> BayPlan | None:
    """None if no sheet has the header of a container list."""
    warnings = FileWarnings()
    tables, others = list_tables(file_sheets(data, warnings), list(_NEEDED.values()), warnings)
    if not tables or (
        len(tables[0].header.read) < 2 and not any(r.name for r in tables[0].rows(FileWarnings()))
    ):
        return None
    records: list[CargoRecord] = []
    hints = _hints(others)
    for table in tables:
        with within(table.sheet):
            _check_columns(table)
            for row in table.rows(warnings):
                with at(row.place):
                    _add(row, records, table, hints, warnings)
    columns = dict.fromkeys(use for table in tables for use in table.header.uses())
    return BayPlan(FORMAT, records, warnings, columns=tuple(columns))


def _check_columns(table: ListTable) -> None:
    fields = table.header.fields
    if missing := [title for title, either in _NEEDED.items() if not either & fields]:
        names = some([{"POD": "port"}.get(title, title.lower()) for title in missing], joint="or")
        advice = "; to correct containers that are on board, apply it with the command 'update FILE'"
        examples = some([quoted(title) for title in missing], joint="and")
        raise InputError(
            f"row {table.header.rows[0]}: the header has no column for the {names}, such as {examples}"
            + advice * ("number" in fields)
        )


def _add(
    row: ListRow, records: list[CargoRecord], table: ListTable, hints: Hints, warnings: FileWarnings
) -> None:
    if row.cancelled() or not (count := row.quantity()):
        warnings.add("Rows that are cancelled or have a quantity of 0, left out", row.place)
        return
    if row.is_struck_out():
        warnings.add(
            "Rows with struck-out cells, read like the others; delete what no longer holds", row.place
        )
    if count > 1 and row.name:
        warnings.add("Quantities beside a container number, taken as one container", row.place)
        count = 1
    if count > 1 and row.position():
        raise InputError(f"{count} containers cannot have one position")
    record = _record(row, count, table, warnings)
    record = record._replace(container=_with_doubts(record.container, row, hints, warnings))
    if records and _continues(row, record, records[-1]):
        hazards = records[-1].container.hazards + record.container.hazards
        container = replace(records[-1].container, hazards=tuple(dict.fromkeys(hazards)))
        records[-1] = records[-1]._replace(container=container)
        warnings.add("Rows that add dangerous goods to the container above", row.place)
        return
    if count > 1:
        warnings.add("Rows that stand for several containers", f"{row.place} ({count})")
    check_count(len(records) + count, "containers")
    records += [record] * count


def _continues(row: ListRow, record: CargoRecord, last: CargoRecord) -> bool:
    """Lists of dangerous goods have a row for each item."""
    if not record.container.hazards:
        return False
    if row.name and row.name != last.container.id:
        return False
    same = record._replace(container=replace(record.container, hazards=last.container.hazards)) == last
    return (bool(row.name) and same) or row.fields() <= {"number", *HAZARD_FIELDS}


def _record(row: ListRow, count: int, table: ListTable, warnings: FileWarnings) -> CargoRecord:
    (code, size), (weight, vgm), full = row.size(), row.weight(count), row.full()
    (live, set_point), (overhang, unmeasured) = row.reefer(), row.overhang()
    told = live is not None or table.header.fields & {"reefer", "set point"}
    if not told and size and size.refrigerated and full is not False:
        kind = "Reefer types taken as live, since no column such as 'Reefer' or 'Temperature' says"
        warnings.add(kind, row.name or row.place)
        live = True
    record = make_record(
        row.name,
        row.position(),
        size,
        weight,
        row.text("port"),
        unmeasured_overhang=unmeasured,
        size_type=code,
        reefer=bool(live),
        set_point=set_point,
        overhang=overhang,
        hazards=row.hazards() or (),
        do_not_overstow=bool(row.flag("do not overstow")),
        load_port=plain_port(row.text("load port")),
        operator=row.text("operator"),
        full=full,
        vgm=vgm,
    )
    container = with_special(record.container, row.text("special"), "")
    return record._replace(container=container, locked=bool(row.flag("locked")))


def _with_doubts(container: Container, row: ListRow, hints: Hints, warnings: FileWarnings) -> Container:
    """A remark makes cargo special, and so locks it. A reefer type in doubt keeps its plug."""
    doubts = dict(_doubts(container, row, warnings))
    for topic, sheet in hints.get(row.name, {}).items():
        if not _explains(container, topic):
            warnings.add(f"Containers that a sheet which is not read lists under {topic}", row.name)
            doubts[topic] = f"sheet {sheet}"
    if not doubts:
        return container
    size = assumed_size(container.size_type)
    remarks = [container.remark, *(f"doubt about {topic} ({where})" for topic, where in doubts.items())]
    return replace(
        container,
        remark="; ".join(filter(None, remarks)),
        reefer=container.reefer or (Topic.REEFER in doubts and (not size or size.refrigerated)),
        unknown=container.unknown
        | ({Unknown.OVERHANG} if Topic.GAUGE in doubts and _is_open(container) else set()),
    )


def _doubts(container: Container, row: ListRow, warnings: FileWarnings) -> Iterator[tuple[Topic, str]]:
    for column, text, said in sorted(row.unread):
        if column.field in _MUST_BE and (text.upper() not in OPEN or column.field == "quantity"):
            raise InputError(f"the {column.field} must be {_MUST_BE[column.field]}, but {said}")
        topic = FIELD_TOPICS.get(column.field)
        warnings.add(
            "Cells that are not understood" + ", so their containers are special cargo" * bool(topic), said
        )
        if topic:
            yield topic, quoted(column.title)
    for column, topic, text in row.suspicious():
        if topic is Topic.QUANTITY and not row.name:
            raise InputError(
                f"{quoted(column.title)} is {quoted(text)}: if that counts containers, name the column "
                "'Quantity'; otherwise delete it"
            )
        in_doubt = topic is not Topic.QUANTITY and not _explains(container, topic)
        if topic is Topic.STOWAGE:  # most handling codes, such as "away from the boiler", are not about space
            in_doubt = topic_of(text) is not None or text.upper() in YES
        kind = f"Columns that seem to tell of {topic} and are not read"
        warnings.add(kind + ", so their containers are special cargo" * in_doubt, quoted(column.title))
        if in_doubt:
            yield topic, quoted(column.title)


def _explains(container: Container, topic: Topic) -> bool:
    """Whether the container is already treated as what a cell hints at."""
    return {
        Topic.REEFER: container.reefer,
        Topic.DANGEROUS: bool(container.hazards),
        Topic.GAUGE: container.overhang != Overhang() or Unknown.OVERHANG in container.unknown,
    }.get(topic, False)


def _is_open(container: Container) -> bool:
    """Whether cargo can stand out of it: its type is none of the closed ones, new or old."""
    return iso_code(container)[2:3] not in tuple("GVRHTBK0123478")


def _hints(tables: list[ListTable]) -> Hints:
    hints: Hints = {}
    for table in tables:
        named = topic_of(table.sheet.name)
        for row in table.rows(FileWarnings()):
            stated = row.special_columns(besides=("height", "temperature unit", "locked"))
            topics = [named, *(FIELD_TOPICS[c.field] for c in stated), *(t for _, t, _ in row.suspicious())]
            for topic in topics:
                if row.name and topic and topic is not Topic.QUANTITY:
                    hints.setdefault(row.name, {})[topic] = quoted(table.sheet.name)
    return hints
