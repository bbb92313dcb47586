"""Builds the document of a ship from its cargo and, if there is one, its profile."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engines.problem import Container, Part
from stowtui.document import DeckContainer, Document
from stowtui.vessel.corrections import stand_in
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.holds import LoadedHold
from stowtui.vessel.locations import hold_locations
from stowtui.vessel.origin import Origin
from stowtui.vessel.pieces import Piece, details_of, make_pieces
from stowtui.vessel.positions import Position
from stowtui.vessel.profile import Hold, Profile, pair_bays
from stowtui.vessel.rotation import fit_rotation
from stowtui.vessel.units import Unit


@dataclass(frozen=True)
class BayPlan:
    """What a BAPLIE or a list says."""

    format: str
    units: Sequence[Unit]
    doubts: Doubts
    title: str = ""
    lost: Sequence[Position] = ()
    calls: tuple[str, ...] = ()
    """This port and the next, where the file names them."""
    baplie: bytes | None = None


def assemble(path: Path, plan: BayPlan, profile: Profile) -> Document:
    """The rotation is a guess. The profile gains whatever the cargo proves it to lack."""
    doubts = plan.doubts
    pieces = make_pieces(plan.units, doubts)
    ports = tuple(sorted({piece.port for piece in pieces} - {""})) or ("?",) * bool(pieces)
    calls = {port: call for call, port in enumerate(ports)}

    def container_of(piece: Piece) -> Container:
        if piece.port:
            return replace(piece.container, port=calls[piece.port])
        special = "; ".join(filter(None, (piece.container.special, stand_in(ports[0]))))
        return replace(piece.container, remark=special)

    holds, aside = _load(pieces, plan.lost, profile, doubts)
    document = Document(
        path,
        plan.format,
        tuple(location for hold in holds for location in hold_locations(hold, ports, container_of, doubts)),
        len(plan.units),
        plan.title,
        doubts.summary(),
        source=Origin(
            tuple(DeckContainer(container_of(p), str(p.position or p.lead.position)) for p in aside),
            ports,
            plan.baplie,
            details={} if plan.baplie else details_of(pieces),
        ),
    )
    return fit_rotation(document, first=plan.calls)


def _load(
    pieces: list[Piece], lost: Sequence[Position], profile: Profile, doubts: Doubts
) -> tuple[list[LoadedHold], list[Piece]]:
    """The holds from the bow aft, and the cargo that is neither in nor above one."""
    below = [(p, p.position) for p in pieces if p.position and not p.position.on_deck]
    above = [(p, p.position) for p in pieces if p.position and p.position.on_deck]
    claims = Counter(at.bay for piece, at in below)
    bays_of = pair_bays([bay for bay, _ in claims.most_common()] + [at.bay for _, at in above], profile)
    step = _tier_step([at.tier for _, at in below], profile)
    holds = {bays: LoadedHold(hold, step) for bays, hold in profile.items()}
    for piece, at in below:
        bays = bays_of[at.bay]
        if profile and bays not in profile:
            doubts.add("Bays that the profile lacks (is it this ship's?)", f"{bays[Part.FORTY]:02d}")
        holds.setdefault(bays, LoadedHold(Hold(bays), step)).stow(piece, at, doubts)
    aside = [piece for piece in pieces if not piece.position]
    for piece in aside:
        if piece.lead.position:
            doubts.add("Positions that are not bay-row-tier, left alone", piece.lead.position)
        elif below or above:
            doubts.add("Containers without a position, left alone", piece.container.id)
    for piece, at in above:
        (holds[bays_of[at.bay]].deck if bays_of[at.bay] in holds else aside).append(piece)
    for hold in holds.values():
        hold.lost += [at for at in lost if at.bay in hold.hold.bays and not at.on_deck]
        hold.infer_slots()
    return [holds[bays] for bays in sorted(holds)], aside


def _tier_step(tiers: list[int], profile: Profile) -> int:
    """ISO numbers full-height tiers 02, 04, 06, but some small ships count 1, 2, 3."""
    profiled = [place.tier for hold in profile.values() for row in hold.rows.values() for place in row.slots]
    return 1 if any(tier % 2 for tier in profiled) or sum(tier % 2 for tier in tiers) > len(tiers) / 3 else 2
