"""What the handler of a command on the ship uses to build its outcome."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from engines.ship import Location, Ship, Spot
from engines.solving.budget import Budget
from stowtui.configurator.outcome import Outcome, Rejection, Revision
from stowtui.configurator.settings import Settings
from stowtui.configurator.ship.lookup import find_cargo, find_spot, position
from stowtui.document import Document

OnOutcome = Callable[[Outcome], None]


@dataclass(frozen=True)
class ShipBuilder:
    basis: Revision
    settings: Settings
    budget: Budget
    trusted: bool = False
    """The command was proven when it was first given, so nothing is searched."""
    on_update: OnOutcome | None = None
    scope: str = ""
    """The location or area in which the command was given, if any."""

    @property
    def document(self) -> Document:
        return self.basis.document

    @property
    def ship(self) -> Ship:
        return self.document.ship

    def cargo(self, name: str) -> str:
        return find_cargo(self.document, name)

    def spot(self, text: object) -> Spot:
        return find_spot(self.document, text)

    def position(self, spot: Spot) -> str:
        return position(self.ship, spot)

    def unlocked(self, name: str) -> str:
        container, home = self.ship.find(self.cargo(name))
        if home and container.id in home.problem.locked:
            where = self.position(Spot(home.name, home.problem.locked[container.id]))
            raise Rejection(f"{container.id} is locked in {where}")
        return container.id

    def require_open(self, locations: Iterable[Location]) -> None:
        for location in locations:
            if location.closed:
                raise Rejection(
                    f"{location.name} is closed: cargo that is already on board stands on its lid"
                )

    def new_warnings(self, after: Document) -> list[str]:
        return [text for text in after.warnings if text not in self.document.warnings]

    def outcome(self, message: str, after: Ship | Document, opened: Document | None = None) -> Outcome:
        """A new rotation gives `opened`: the file as it was opened, in that rotation."""
        document = self.document.with_ship(after) if isinstance(after, Ship) else after
        changed = document.locations if opened else self.ship.changed_in(document.ship)
        touched = tuple(location.name for location in changed)
        revision = Revision(document, opened or self.basis.opened, self.scope, touched, message)
        return Outcome(message, revision=revision, basis=self.basis)
