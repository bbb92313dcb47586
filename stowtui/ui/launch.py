"""What the command line asks of the interface."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stowtui.configurator import Settings
    from stowtui.document import Document


@dataclass(frozen=True)
class Launch:
    path: Path | None
    """None offers the bundled examples."""
    read: Callable[[Path], Document]
    settings: Settings
    location: str | None = None
    empty: bool = False
    output: Path | None = None
    record: Path | None = None
    script: Path | None = None
    ascii: bool = False
    theme: str | None = None
    engine_given: bool = False
    """Otherwise the engine of the config file is taken."""
    flags: Mapping[str, str] = field(default_factory=dict)
    """The options that change what `read` gives, for the journal."""
