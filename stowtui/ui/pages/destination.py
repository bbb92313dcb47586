"""Where a page is left for."""

from dataclasses import dataclass
from typing import Literal

from engines.ship import Spot
from stowtui.configurator import Command

View = Literal["side", "bay", "table"]


@dataclass(frozen=True)
class Destination:
    location: str | None = None
    """A location or an area; None is the ship."""
    container: str | None = None
    message: str = ""
    view: View | None = None
    """Of the ship; None is the one that was last in sight."""
    spot: Spot | None = None
    """For the cursor."""
    carry: bool = False
    """Whether the container is picked up."""
    command: Command | None = None
    """To preview on the ship."""
    action: str = ""
    """To run on the ship."""
    back_to: str = ""
    """The location to return to after the action, unless that leaves something to see on the ship."""
