"""Small pieces of plain text for reports."""

from collections.abc import Sequence


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Aligned lines, each with its line end."""
    cells = [[" ".join(cell.split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in cells)
