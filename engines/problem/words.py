"""Counts and lists in words."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def some(names: Sequence[str], shown: int = 3, joint: str = "") -> str:
    """The first few of a list, and how many more there are. A `joint`, such as "or", precedes the last."""
    if len(names) > shown:
        return f"{', '.join(names[:shown])} {joint or 'and'} {len(names) - shown:,} more"
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if joint and len(names) > 1 else ", ".join(names)
