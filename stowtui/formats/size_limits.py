"""Limits on size, well above real files: the largest ships carry about 25,000 containers."""

from engines.errors import InputError

MAX_RECORDS = 100_000
MAX_LOCATIONS = 1000
MAX_SEGMENTS = 1_500_000
MAX_LINES = 500_000
MAX_TOML_VALUES = 1_000_000
MAX_CELLS = 2_000_000
MAX_COLUMNS = 256
MAX_UNPACKED_BYTES = 128 * 2**20
MAX_STACKS = 200


def check_count(count: int, what: str, limit: int = MAX_RECORDS) -> None:
    if count > limit:
        raise InputError(f"there are more {what} than the limit of {limit:,}")


def check_stacks(count: int) -> None:
    if not count:
        raise InputError("a location needs at least one stack with at least one cell")
    check_count(count, "stacks", MAX_STACKS)
