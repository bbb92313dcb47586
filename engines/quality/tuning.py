"""The numbers that steer the search for a good plan. None can make a plan invalid or a proof wrong."""

from typing import NamedTuple


class FillTuning(NamedTuple):
    piles: int = 150_000
    """How many piles are tried in listing the patterns, before the search does without them."""
    glance_piles: int = 15_000
    """The same at a glance, which each location of a ship has first."""
    table_size: int = 300_000
    """The most entries in a table of counts. One is kept for each stack."""
    table_steps: int = 150_000_000
    """The most entries times patterns. Beyond it, CP-SAT is quicker even if it has to be loaded."""
    weighed_steps: int = 5
    """The factor on that where weight limits bind, which only the table takes into account."""
    ranges: int = 10_000
    """The most ranges of patterns that CP-SAT is given."""
    hopeless_load: float = 1.5
    """The share of a weight limit, with average containers, beyond which one pattern is as bad as another."""

    patience: int = 6
    """Exchanges without a gain, for each free container, before the shuffle gives up."""
    least_patience: int = 150
    """The same in all, for a small location."""
    pricing_patience: int = 3
    """The factor on both when the aim is a lower price."""
    shift_share: float = 0.15
    """Of the exchanges, those with an empty slot."""
    unsorted_share: float = 0.2
    """Of the exchanges, those after which the stacks are not sorted by weight."""

    outline_effort: float = 0.3
    """For the counts of the whole location, in CP-SAT's deterministic seconds, as are the next three."""
    pattern_effort: float = 0.15
    """For each try at choosing among patterns."""
    proof_effort: float = 0.5
    """For the exact model."""
    part_effort: float = 0.012
    """For re-stowing a few stacks."""
    parts: int = 60
    """How many such parts are tried."""
    part_sizes: tuple[int, ...] = (2, 3, 3)
    """In stacks."""
    part_patience: int = 25
    """Parts without a gain before the search gives up."""
    quick_share: float = 0.2
    """Of the efforts on counts and the exact model, and of the parts, in a quick search."""


TUNING = FillTuning()
