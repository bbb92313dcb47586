"""Builds the document of a ship from its cargo and, if there is one, its profile."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from engines.problem import Container, Part
from stowtui.document import DeckContainer, Document, SourceFile
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.holds import LoadedHold
from stowtui.vessel.locations import hold_locations
from stowtui.vessel.positions import Position
from stowtui.vessel.profile import Profile, Section, pair_bays
from stowtui.vessel.records import BayPlan, CargoRecord, bundle_records
from stowtui.vessel.rotation import fit_rotation


def assemble(path: Path, plan: BayPlan, profile: Profile) -> Document:
    """The rotation is a guess. The profile gains whatever the cargo proves it to lack."""
    warnings = plan.warnings
    records = bundle_records(plan.records, warnings)
    ports = tuple(sorted({record.port for record in records} - {""})) or ("?",) * bool(records)
    calls = {port: call for call, port in enumerate(ports)}

    def container_of(record: CargoRecord) -> Container:
        if record.port:
            return record.container.renumbered(calls[record.port])
        return record.container.with_stand_in_port(0, ports[0])

    holds, aside = _load(records, plan.lost, profile, warnings)
    locations = tuple(own for hold in holds for own in hold_locations(hold, ports, container_of, warnings))
    others = tuple(DeckContainer(container_of(r), str(r.position or r.written_position)) for r in aside)
    document = Document(
        path,
        plan.format,
        locations,
        len(plan.records),
        plan.title,
        warnings.summary(),
        source=SourceFile(others, ports, plan.baplie),
    )
    return fit_rotation(document, first=plan.calls)


def _load(
    records: list[CargoRecord], lost: Sequence[Position], profile: Profile, warnings: FileWarnings
) -> tuple[list[LoadedHold], list[CargoRecord]]:
    """The holds from the bow aft, and the cargo that is neither in nor above one."""
    below = [(r, r.position) for r in records if r.position and not r.position.on_deck]
    above = [(r, r.position) for r in records if r.position and r.position.on_deck]
    claims = Counter(at.bay for record, at in below)
    bays_of = pair_bays(
        [bay for bay, _ in claims.most_common()] + [at.bay for _, at in above],
        (b for b, _ in profile.sections),
    )
    step = _tier_step([at.tier for _, at in below], profile)
    holds = {bays: LoadedHold(hold, step) for (bays, deck), hold in profile.sections.items() if not deck}
    for record, at in below:
        bays = bays_of[at.bay]
        if profile and (bays, False) not in profile.sections:
            warnings.add("Bays that the profile lacks (is it this ship's?)", f"{bays[Part.FORTY]:02d}")
        holds.setdefault(bays, LoadedHold(Section(bays), step)).stow(record, at, warnings)
    aside = [record for record in records if not record.position]
    for record in aside:
        if record.written_position:
            warnings.add("Positions that are not bay-row-tier, left alone", record.written_position)
        elif below or above:
            warnings.add("Containers without a position, left alone", record.container.id)
    for record, at in above:
        (holds[bays_of[at.bay]].deck if bays_of[at.bay] in holds else aside).append(record)
    for hold in holds.values():
        hold.lost += [at for at in lost if at.bay in hold.hold.bays and not at.on_deck]
        hold.infer_slots()
    return [holds[bays] for bays in sorted(holds)], aside


def _tier_step(tiers: list[int], profile: Profile) -> int:
    """ISO numbers full-height tiers 02, 04, 06, but some small ships count 1, 2, 3."""
    profiled = [
        place.tier for hold in profile.sections.values() for row in hold.rows.values() for place in row.slots
    ]
    return 1 if any(tier % 2 for tier in profiled) or sum(tier % 2 for tier in tiers) > len(tiers) / 3 else 2
