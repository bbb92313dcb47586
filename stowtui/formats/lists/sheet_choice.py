"""Which sheets of a file are read as one list."""

from contextlib import AbstractContextManager, nullcontext

from stowtui.formats.lists.header import recognised
from stowtui.formats.lists.sheets import Worksheet, csv_sheet, is_workbook
from stowtui.formats.lists.table import ListTable
from stowtui.formats.lists.workbooks import workbook_sheets
from stowtui.formats.text import at, decode_text, encoding_warnings, quoted
from stowtui.vessel.file_warnings import FileWarnings


def file_sheets(data: bytes, warnings: FileWarnings) -> list[Worksheet]:
    """Those that are not hidden."""
    if not is_workbook(data):
        for warning in encoding_warnings(data, "The list"):
            warnings.add(warning)
        return [csv_sheet(decode_text(data, "this"), recognised)]
    sheets = workbook_sheets(data)
    for sheet in sheets:
        if sheet.hidden and recognised(sheet):
            warnings.add("Hidden sheets that are not read", quoted(sheet.name))
    return [sheet for sheet in sheets if not sheet.hidden]


def within(sheet: Worksheet) -> AbstractContextManager[None]:
    """Puts the name of a workbook's sheet before any error."""
    return at(f"sheet {quoted(sheet.name)}") if sheet.name else nullcontext()


def list_tables(
    sheets: list[Worksheet], needed: list[set[str]], warnings: FileWarnings
) -> tuple[list[ListTable], list[ListTable]]:
    """The tables to read and those left out. A complete table has a field of each set in `needed`.

    The longest complete one is read, and with it each that has the same fields and other containers.
    """
    tables = []
    for sheet in filter(recognised, sheets):
        with within(sheet):
            tables.append(ListTable(sheet))
    if len(tables) < 2:
        return tables, []
    main = max(tables, key=lambda t: (sum(bool(t.header.fields & n) for n in needed), len(t.sheet.rows)))
    read, seen = [main], _names(main)
    for table in tables:
        names = _names(table)
        if table.header.fields >= main.header.fields and names and seen and not names & seen:
            read.append(table)
            seen |= names
    others = [table for table in tables if table not in read]
    for table in tables:
        kind = "Sheets that are not read" if table in others else "Sheets that are read as one list"
        if table in others or len(read) > 1:
            warnings.add(kind, quoted(table.sheet.name))
    return [table for table in tables if table in read], others


def _names(table: ListTable) -> set[str]:
    return {row.name for row in table.rows(FileWarnings())} - {""}
