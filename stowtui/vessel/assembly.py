"""Builds the document of a ship from its cargo and from what else is known of the ship."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from engines.problem import Container, Part
from stowtui.document import AsideContainer, Document, Location, SourceFile
from stowtui.vessel.centres import CentreEstimator
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.knowledge import ShipKnowledge
from stowtui.vessel.locations import NO_PROFILE, NOT_IN_PROFILE, section_locations
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.profile import Bays, Profile, Section, pair_bays
from stowtui.vessel.records import BayPlan, CargoRecord, bundle_records, with_one_spelling
from stowtui.vessel.sections import LoadedSection, Tiering

_HIGHEST_TIER = 130  # the largest ships reach about 104


def assemble(path: Path, plan: BayPlan, knowledge: ShipKnowledge) -> Document:
    """The ports are in no order yet."""
    warnings, profile = plan.warnings, knowledge.profile
    records = bundle_records(plan.records, warnings)
    if plan.baplie is None:  # a message keeps its own words
        records = with_one_spelling(records, (), warnings)
    ports = tuple(sorted({record.port for record in records} - {""})) or ("?",) * bool(records)
    calls = {port: call for call, port in enumerate(ports)}

    def container_of(record: CargoRecord) -> Container:
        if record.port:
            return as_found(record.container.renumbered(calls[record.port]), record.position)
        return as_found(record.container.with_stand_in_port(0, ports[0]), record.position)

    stowed = [
        record._replace(locked=True) if not record.port or record.container.special else record
        for record in records
        if is_stowed(record)
    ]
    aside = [record for record in records if not is_stowed(record)]
    for record in aside:
        if record.written_position:
            warnings.add("Positions that are not bay-row-tier, left alone", record.written_position)
        elif stowed:
            warnings.add("Containers without a position, left alone", record.container.id)
    loaded = LoadedShip(profile, stowed, warnings, plan.lost, knowledge.earlier_cargo(plan.title, warnings))
    others = tuple(AsideContainer(container_of(record), record.written_position) for record in aside)
    return Document(
        path,
        plan.format,
        loaded.locations(ports, container_of),
        len(plan.records),
        plan.title,
        profile.warnings.summary() + warnings.summary(),
        source=SourceFile(others, ports, plan.baplie, spellings=loaded.spellings(), withdrawn=plan.withdrawn),
        this_port=plan.this_port,
        next_port=plan.next_port,
        columns=plan.columns,
    )


def is_stowed(record: CargoRecord) -> bool:
    return record.position is not None and record.position.tier <= _HIGHEST_TIER


def as_found(container: Container, position: Position | None) -> Container:
    """Whether dangerous goods may go below is not known, so only those that a file puts there may."""
    below = not position.on_deck if position else container.on_deck is False
    if container.hazards and not below:
        return replace(container, deck_only=True)
    return container


class LoadedShip:
    """The sections of a ship with cargo in them. The profile gains whatever the cargo proves it to lack."""

    def __init__(
        self,
        profile: Profile,
        records: Sequence[CargoRecord],
        warnings: FileWarnings,
        lost: Sequence[Position] = (),
        earlier: Sequence[CargoRecord] = (),
        known_bays: Iterable[Bays] = (),
    ) -> None:
        self._warnings = warnings
        self._unprofiled = NOT_IN_PROFILE if profile.sections else NO_PROFILE
        cargo = [(record, record.position) for record in records if record.position]
        seen = [(record, record.position) for record in earlier if record.position and is_stowed(record)]
        positions = [at for _, at in (*cargo, *seen)]
        claims = [*_bay_claims([at for _, at in cargo]), *_bay_claims([at for _, at in seen])]
        self._bays = pair_bays(claims, [bays for bays, _ in profile.sections] or known_bays)
        self._tierings = {level: _tiering(positions, profile, level) for level in (False, True)}
        self._sections = {
            key: LoadedSection(s, self._tierings[s.on_deck]) for key, s in profile.sections.items()
        }
        described = {on_deck for _, on_deck in profile.sections}
        forties = {bay for bay in claims if bay % 2 == 0}
        for record, at in seen:
            new = self._section(at).witness(record.container, at)
            if new and (
                at.on_deck in described or (at.bay in forties and forties & {at.bay - 2, at.bay + 2})
            ):
                warnings.add("Cells of earlier voyages that do not fit the ship (are they its own?)", str(at))
        for record, at in cargo:
            (loaded := self._section(at)).stow(record, at, warnings)
            if not loaded.profiled and at.on_deck in described:
                bay = f"{'D' * at.on_deck}{loaded.section.bays[Part.FORTY]:02d}"
                warnings.add("Bays that the profile lacks (is it this ship's?)", bay)
        for (bays, on_deck), loaded in self._sections.items():
            loaded.lost += [at for at in lost if at.bay in bays and at.on_deck == on_deck]
            loaded.infer_slots()

    def locations(
        self, ports: tuple[str, ...], container_of: Callable[[CargoRecord], Container]
    ) -> tuple[Location, ...]:
        """The holds from the bow aft, and then the decks."""
        sections = [self._sections[key] for key in sorted(self._sections, key=lambda key: key[::-1])]
        estimator = CentreEstimator((loaded.section, loaded.step) for loaded in sections)
        return tuple(
            location
            for loaded in sections
            for location in section_locations(
                loaded, ports, container_of, estimator, self._unprofiled, self._warnings
            )
        )

    def spellings(self) -> dict[tuple[str, str], str]:
        """As `SourceFile.spellings`: a 40' in a 20' bay, say, or a half-height tier."""
        return {
            (record.container.id, str(Position(*usual))): str(written)
            for loaded in self._sections.values()
            for record, row, (tier, part) in loaded.cargo
            if (usual := (loaded.section.bays[part], row, tier)) != record.position
            or record.container.wrong_bay
            if (written := parse_iso(record.written_position)) != usual
        }

    def _section(self, at: Position) -> LoadedSection:
        key = self._bays[at.bay], at.on_deck
        if key not in self._sections:
            self._sections[key] = LoadedSection(Section(*key), self._tierings[at.on_deck])
        return self._sections[key]


def _bay_claims(positions: Sequence[Position]) -> list[int]:
    """For `pair_bays`: the fullest holds first."""
    holds = Counter(at.bay for at in positions if not at.on_deck)
    return [*(bay for bay, _ in holds.most_common()), *(at.bay for at in positions if at.on_deck)]


def _tiering(positions: Sequence[Position], profile: Profile, on_deck: bool) -> Tiering:
    rows = (row for s in profile.sections.values() if s.on_deck == on_deck for row in s.rows.values())
    profiled = {place.tier for row in rows for place in row.slots}
    return Tiering.of([at.tier for at in positions if at.on_deck == on_deck], profiled)
