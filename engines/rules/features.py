"""The rules outside the three forms. Each engine lists those that it takes in its `SUPPORTS`."""

from enum import Enum

from engines.errors import EngineUnavailable


class Feature(Enum):
    ALLOWANCE = "--max-overstows"
    SECOND_ALLOWANCE = "allowances for two rules"
    TIE = "a limit across stacks"
    EXCUSE = "tolerated breaches"
    """Those of `Space.excuses`. The others fit the forms."""
    EXCUSE_IN_ALLOWANCE = "tolerated overstows together with --max-overstows"


def require_support(engine: str, needed: set[Feature], supported: set[Feature]) -> None:
    if lacking := sorted(feature.value for feature in needed - supported):
        raise EngineUnavailable(f"the {engine} engine cannot take {' or '.join(lacking)}: use --engine auto")
