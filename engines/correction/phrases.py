"""Small pieces of English."""

from collections.abc import Sequence


def only(count: int) -> str:
    return f"only {count}" if count else "none"


def listed(items: Sequence[str], most: int = 6, joint: str = "and") -> str:
    shown = [*items[: most - 1], f"{len(items) - most + 1} more"] if len(items) > most else list(items)
    return f"{', '.join(shown[:-1])} {joint} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def rule_names(rules: Sequence[str]) -> str:
    """With no relaxable rule to blame, what is left is support."""
    return f"the {listed(rules or ['support'])} rule{'s' * (len(rules) > 1)}"
