"""What other files than its plan say of a ship: its profile, and the cargo of its earlier voyages."""

from dataclasses import dataclass, field

from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.profile import Profile
from stowtui.vessel.records import BayPlan, CargoRecord


@dataclass
class ShipKnowledge:
    profile: Profile = field(default_factory=Profile)
    voyages: dict[str, BayPlan] = field(default_factory=dict)
    """By the name of their file."""

    def __bool__(self) -> bool:
        return bool(self.profile or self.voyages)

    def earlier_cargo(self, title: str, warnings: FileWarnings) -> list[CargoRecord]:
        """Warns of each voyage that looks like another ship's than the one with this title."""
        for name, voyage in self.voyages.items():
            names = _ship_name(title), _ship_name(voyage.title)
            if all(names) and names[0] != names[1]:
                warnings.add(
                    "Taken as evidence of cells, but of another ship by name", f"{name} ({voyage.title})"
                )
            if not any(record.position for record in voyage.records):
                warnings.add("No evidence of cells, since it gives no positions", name)
        return [record for voyage in self.voyages.values() for record in voyage.records]


def _ship_name(title: str) -> str:
    return "".join(filter(str.isalnum, title.partition("voyage ")[0].upper()))
