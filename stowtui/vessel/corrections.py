"""Correcting a container. What the user supplies is no longer marked as unknown."""

from dataclasses import replace

from engines.problem import Container

WEIGHT_UNKNOWN = "weight unknown"


def stand_in(port: str) -> str:
    """The mark of a container whose port is unknown. The rules need one, so it gets one that fits."""
    return f"discharge port unknown, taken as {port}"


def has_real_port(container: Container, port: str) -> bool:
    return stand_in(port) not in container.special.split("; ")


def with_weight(container: Container, grams: int) -> Container:
    return replace(container, weight=grams, remark=without_mark(container.special, WEIGHT_UNKNOWN))


def with_port(container: Container, call: int) -> Container:
    return replace(container, port=call, remark=without_mark(container.special, stand_in("")))


def without_mark(special: str, start: str) -> str:
    return "; ".join(reason for reason in special.split("; ") if not reason.startswith(start))
