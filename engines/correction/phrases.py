"""Small pieces of English."""

from collections.abc import Sequence
from functools import partial

from engines.problem.words import some

listed = partial(some, shown=6, joint="and")


def rule_names(rules: Sequence[str]) -> str:
    """With no other rule to blame, what is left is support."""
    return f"the {listed(rules or ['support'])} rule{'s' * (len(rules) > 1)}"
