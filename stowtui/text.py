"""Tables as plain text."""

from collections.abc import Container, Sequence

from rich.cells import cell_len


def padded(rows: Sequence[Sequence[str]], right: Container[int] = (), least: int = 0) -> list[list[str]]:
    """Each cell as wide on a terminal as its column. The columns numbered in `right` are flush right."""
    widths = [max(least, *map(cell_len, column)) for column in zip(*rows, strict=True)]
    return [
        [
            (str.rjust if n in right else str.ljust)(c, widths[n] + len(c) - cell_len(c))
            for n, c in enumerate(row)
        ]
        for row in rows
    ]


def columns(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> str:
    """Aligned lines, each with its line end."""
    cells = [[" ".join(cell.split()) for cell in row] for row in rows]
    return "".join("  ".join(row).rstrip() + "\n" for row in padded(cells, right))
