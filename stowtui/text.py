"""Tables as plain text."""

from collections.abc import Container, Sequence


def padded(rows: Sequence[Sequence[str]], right: Container[int] = (), least: int = 0) -> list[list[str]]:
    """Each cell as wide on a terminal as its column. The columns numbered in `right` are flush right."""
    from rich.cells import cell_len  # not at the top, where it would slow --help

    def pad(number: int, cell: str) -> str:
        spaces = " " * (widths[number] - cell_len(cell))
        return spaces + cell if number in right else cell + spaces

    widths = [max(least, *map(cell_len, column)) for column in zip(*rows, strict=True)]
    return [[pad(number, cell) for number, cell in enumerate(row)] for row in rows]


def columns(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> str:
    """Aligned lines, each with its line end."""
    cells = [[" ".join(cell.split()) for cell in row] for row in rows]
    return "".join("  ".join(row).rstrip() + "\n" for row in padded(cells, right))
