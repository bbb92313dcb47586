"""`repair` on a ship: the fewest containers out of their locations, and then the fewest moves.

Each broken location is first mended on its own. Where that fails, its program may send containers to the
outside at a price, and they are found homes afterwards. The same program, made generous about all that
the outside might do, bounds the cost from below: a plan that meets the bound is proven minimal.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import tee

from engines.correction import explain_infeasible, nearest_plan
from engines.problem import Container
from engines.problem.words import some
from engines.ship.cheapening import cheapened_correction
from engines.ship.checks import Finding, ship_breaches
from engines.ship.guard import Guard
from engines.ship.housing import Housing
from engines.ship.job import EXIT, Job, Outside, Solution
from engines.ship.levelling import levelled
from engines.ship.location import Location
from engines.ship.openings import Openings
from engines.ship.room import accepts, room, shortage
from engines.ship.ship import OnStep, Ship, ShipStep, Spot
from engines.solving.budget import REASON_SECONDS, Budget

_GLANCE_SECONDS = 0.4  # for each broken location, before the first plan of the ship is shown
_GLANCE_SHARE = 0.4  # of the budget, at most, for all of those
_SECOND_LOOK_SHARE = 0.5  # of what is then left, for those that the first did not settle
_PROVING_SHARE = 0.9  # of the time left, where nothing but the proof is wanting
_FAIR_SHARES = 4  # most locations are quick, so one may take the time of several
_HOSTS_TRIED = 4  # to better a plan; without one, all are tried
_HOST_EFFORT = 0.2  # for each, in CP-SAT's deterministic seconds
_DONORS = 6  # real containers offered for each made-up one that a bound brings in


def repair(
    ship: Ship, budget: Budget, seed: int = 0, on_update: OnStep | None = None, leaving: Collection[str] = ()
) -> ShipStep:
    """Make every location valid and place all cargo, `leaving` some locations as they are."""
    shut = [replace(ship.by_name[name], closed=True) for name in leaving]

    def reopened(step: ShipStep) -> ShipStep:
        return replace(step, ship=step.ship.with_locations(ship.by_name[name] for name in leaving))

    report = (lambda step: on_update(reopened(step))) if on_update else None
    return reopened(_Repair(ship.with_locations(shut), budget, seed, report, leaving).run())


class _Repair:
    def __init__(
        self, ship: Ship, budget: Budget, seed: int, on_update: OnStep | None, ignored: Collection[str]
    ) -> None:
        self._ship, self._budget, self._seed, self._on_update = ship, budget, seed, on_update
        self._ignored = ignored
        self._best: ShipStep | None = None
        self._cost: int | None = None
        names = {each.name for each in self._faulty(ship)}
        names |= {name for finding in self._findings(ship) for name in finding.locations}
        self._troubled = [each for each in ship.locations if each.name in names and not each.closed]
        self._floor = len(ship.waiting)
        """No plan costs less."""
        self._floor_unaided: int | None = None
        """No plan costs less unless a container leaves a location that is not troubled."""
        self._hopeless: dict[str, bool] = {}
        """The locations for which no plan was found, and whether that is proven."""
        self._homeless: Sequence[Container] = ()
        self._awkward: dict[str, Container] = {}
        """Those that were sent out, or were waiting, and found no free slot."""
        self._unsettled = {each.name: each for each in self._faulty(ship) if not each.closed}
        self._mended: dict[str, dict[str, Spot]] = {}
        self._evictions: dict[tuple[str, ...], Solution] = {}

    def run(self) -> ShipStep:
        ship = self._ship
        self._hopeless = {each.name: True for each in self._faulty(ship) if each.closed}
        self._house(self._evict(self._mend_in_place(_GLANCE_SHARE, _FAIR_SHARES, _GLANCE_SECONDS)))
        if self._unsettled and not any(self._hopeless.values()):
            self._house(self._evict(self._mend_in_place(_SECOND_LOOK_SHARE, 1, math.inf)))
        if self._best is None and any(self._hopeless.values()):
            return self._refusal()
        if self._best is None and (cause := shortage(ship, self._homeless)):
            return ShipStep(False, ship, cause=cause)
        proven = self._meets_floor() or self._bound(self._troubled) or self._solve_whole() or self._widen()
        if self._best:
            step = replace(self._best, minimal=proven)
            return cheapened_correction(ship, step, {}, self._budget, self._seed)
        left = some([container.id for container in self._homeless])
        if proven:
            breach = next((finding.breach.message for finding in self._findings(ship)), "")
            return ShipStep(
                False, ship, cause=breach or f"no plan of the ship has room for {left or 'all the cargo'}"
            )
        cause = f"whether {some(list(self._hopeless))} can be mended" if self._hopeless else ""
        cause = cause or (f"whether there is room for {left}" if left else "")
        return ShipStep(None, ship, cause=cause, unmendable=tuple(self._hopeless))

    def _faulty(self, ship: Ship) -> list[Location]:
        return [
            each
            for each in ship.locations
            if (each.broken or each.unplaced) and each.name not in self._ignored
        ]

    def _findings(self, ship: Ship) -> list[Finding]:
        """One that involves an ignored location counts only if the repair has made it."""
        found = [finding for finding in ship_breaches(ship) if not finding.breach.tolerated]
        left = [f for f in found if any(name in self._ignored for name in f.locations)]
        old = (
            {(f.locations, f.breach.containers) for f in ship_breaches(self._ship, self._ignored)}
            if left
            else ()
        )
        return [f for f in found if f not in left or (f.locations, f.breach.containers) not in old]

    def _mend_in_place(self, share: float, fair_shares: int, most_seconds: float) -> Ship:
        budget = self._budget.slice(self._budget.remaining * share)
        mended, unsettled = self._mended, self._unsettled
        for left, each in zip(range(len(unsettled), 0, -1), list(unsettled.values()), strict=True):
            time = budget.slice(min(most_seconds, budget.remaining * fair_shares / left))
            found = nearest_plan(
                each.problem, each.plan, time, kept_empty=each.kept_empty, seed=self._seed, cheapest=False
            )
            if found.feasible and len(found.moves) <= len(mended.get(each.name, found.moves)):
                mended[each.name] = {entry.container: Spot(each.name, entry.target) for entry in found.moves}
            if found.minimal or found.feasible is False:
                del unsettled[each.name]
        if not unsettled and not self._ship.waiting and len(mended) == len(self._faulty(self._ship)):
            self._floor = sum(map(len, mended.values()))
        return self._ship.after({name: spot for targets in mended.values() for name, spot in targets.items()})

    def _evict(self, ship: Ship) -> Ship:
        """Mends the rest by sending containers out. They are left waiting."""
        groups: list[tuple[str, ...]] = [(each.name,) for each in self._faulty(ship) if not each.closed]
        groups += dict.fromkeys(finding.locations for finding in self._findings(ship) if finding.locations)
        for left, names in zip(range(len(groups), 0, -1), groups, strict=True):
            job = Job(
                [ship.by_name[name] for name in names if not ship.by_name[name].closed], outside=Outside()
            )
            time = self._budget.slice(self._budget.remaining * min(1, _FAIR_SHARES / left) / 2)
            untouched = all(each is self._ship.by_name[each.name] for each in job.scope)
            found, finished = self._evictions.get(names) if untouched else None, False
            if found is None:
                found, finished = job.solve(ship, time.slice(_GLANCE_SECONDS), seed=self._seed)
            if found is None and not finished:
                found, finished = job.solve(ship, time, seed=self._seed + 1)
            if found and untouched:
                self._evictions[names] = found
            alone = [*map(id, job.scope)] == [*map(id, self._troubled)] and not self._ship.waiting
            if found and finished and alone:
                self._floor_unaided = found.cost
            if found is None and not finished:
                self._hopeless |= dict.fromkeys(names, False)
                continue
            if found is None:
                scope = [self._ship.by_name[each.name] for each in job.scope]
                generous = self._generous(Job(scope, outside=Outside()))
                hint, finished = generous.solve(self._ship, time, seed=self._seed)
                found = hint and self._with_real_donors(ship, job, generous, hint)
                if found is None:
                    self._hopeless |= dict.fromkeys(names, finished and hint is None)
                    continue
            ship = ship.after(found.targets, found.sent)
        return ship

    def _house(self, ship: Ship) -> None:
        homes = {container.id: self._ship.find(container.id)[1] for container in ship.waiting}
        housing = Housing(ship, self._budget, {name: home.bay for name, home in homes.items() if home})
        housing.in_free_slots()
        self._awkward |= {container.id: container for container in housing.ship.waiting}
        housing.by_displacing()
        if housing.ship.waiting and self._best is None and not shortage(ship, housing.ship.waiting):
            housing.by_restowing()
        self._homeless = housing.ship.waiting
        self._offer(levelled(housing.ship, self._budget))

    def _bound(self, scope: Sequence[Location]) -> bool:
        """Whether nothing cheaper than the best plan exists. Cheaper guesses are tried out on the way."""
        ship = self._ship
        job = Job(scope, ship.waiting, outside=Outside())
        if not job.is_small:
            return False
        if self._cost is None or self._cost != self._floor_unaided:
            job = replace(job, outside=self._priced_outside(job))
            share = _PROVING_SHARE if self._best and not self._awkward else 1 / 2
            time = self._budget.slice(self._budget.remaining * share)
            found, finished = job.solve(ship, time, self._cost, seed=self._seed + 1)
            if found:
                self._house(ship.after(found.targets, found.sent))
            if not finished:
                return False
            self._floor_unaided = found.cost if found else self._cost
        generous = self._generous(job)
        assert generous.outside is not None
        if self._cost is not None and self._cost == self._floor_unaided and not generous.outside.pliable:
            if self._cost <= EXIT:
                return True
            generous = replace(generous, outside=replace(generous.outside, exits=generous.outside.exits[1:]))
        hint, finished = generous.solve(
            ship, self._half() if self._awkward else self._budget, self._cost, seed=self._seed
        )
        if hint and (found := self._with_real_donors(ship, job, generous, hint)):
            self._house(ship.after(found.targets, found.sent))
        if finished and hint:
            self._floor = max(self._floor, hint.cost)
        return finished and (hint is None or self._meets_floor())

    def _widen(self) -> bool:
        """Restows the troubled locations together with others that could take the awkward containers."""
        ship, troubled = self._ship, self._troubled
        if self._best and not self._awkward and not ship.rules.max_shift:
            return False
        others = self._outside(ship, Job(troubled))
        hosts = [each for each in others if any(accepts(each, c) for c in self._awkward.values())]
        used = {transfer.target.location for transfer in self._best.moves} if self._best else set()
        guard, bays = Guard(ship), [each.bay for each in troubled]

        def promise(host: Location) -> tuple[int, ...]:
            admitted = sum(guard.lid_admits(container, host) for container in self._awkward.values())
            return (
                host.name not in used,
                -admitted,
                not room(host),
                min((abs(host.bay - bay) for bay in bays), default=0),
            )

        few = bool(hosts) and Job([*troubled, *hosts], ship.waiting).is_small
        scopes = (
            [[*troubled, *hosts]]
            if few
            else [[*troubled, host] for host in sorted(hosts or others, key=promise)]
        )
        for tried, scope in enumerate(scopes):
            job = Job(scope, ship.waiting, keep_shift=bool(ship.rules.max_shift))
            if self._budget.spent or not job.is_small or (self._best and tried >= _HOSTS_TRIED):
                break
            if not job.keep_shift:
                easy = self._priced_outside(job).easy or ()
                job = replace(job, outside=Outside(kept={c.id for c in job.cargo} - set(easy)))
            effort = None if few else _HOST_EFFORT
            found, _ = job.solve(ship, self._half(), self._cost, seed=self._seed, effort=effort)
            if found:
                self._house(ship.after(found.targets, found.sent))
        self._floor_unaided = None
        return self._meets_floor() or (few and self._bound(scopes[0]))

    def _solve_whole(self) -> bool:
        """Exact, for a small ship."""
        ship = self._ship
        scope = [location for location in ship.locations if not location.closed]
        job = Job(scope, ship.waiting, keep_shift=bool(ship.rules.max_shift))
        if not job.is_small:
            return False

        def offer(found: Solution) -> None:
            self._offer(ship.after(found.targets))

        found, finished = job.solve(ship, self._budget, self._cost, seed=self._seed, on_solution=offer)
        return finished and (found is None or found.cost == self._cost)

    def _outside(self, ship: Ship, job: Job) -> list[Location]:
        inside = {location.name for location in job.scope}
        return [each for each in ship.locations if not each.closed and each.name not in inside]

    def _priced_outside(self, job: Job) -> Outside:
        guard, others = Guard(self._ship), self._outside(self._ship, job)
        inside = [location.name for location in job.scope]
        easy, kept = set(), set()
        for container in job.cargo:
            if self._budget.spent:
                return Outside()
            hosts, again = tee(each for each in others if accepts(each, container))
            if any(
                guard.lid_admits(container, at, inside) and Openings.of(at).free_slots(container)
                for at in hosts
            ):
                easy.add(container.id)
            elif not any(again):
                kept.add(container.id)
        return Outside(kept=kept, room=sum(map(room, others)), easy=easy)

    def _generous(self, job: Job) -> Job:
        """Lets the outside give up any of its cargo: made-up containers, each as easy to stow as can be."""
        kinds: dict[tuple[int, int], list[Container]] = defaultdict(list)
        problems = [location.problem for location in self._outside(self._ship, job)]
        loose = [c for problem in problems for c in problem.containers if c.id not in problem.locked]
        for container in (*loose, *(() if job.incoming else self._ship.waiting)):
            kinds[container.length, container.port].append(container)
        most = sum(map(len, kinds.values())) if self._cost is None else self._cost // EXIT
        cells = sum(location.problem.cell_count for location in job.scope)
        donors = [
            Container(f" {length} {port} {n}", length, height, weight, port)
            for (length, port), alike in kinds.items()
            for height, weight in [(min(c.height for c in alike), min(c.weight for c in alike))]
            for n in range(min(most, cells * 40 // length, len(alike)))
        ]
        excused = {name for location in job.scope for name in location.problem.excused}
        donors += [container for alike in kinds.values() for container in alike if container.id in excused]
        pliable = any(container.hazards for alike in kinds.values() for container in alike)
        outside = replace(job.outside or Outside(), exits=range(most + 1), pliable=pliable)
        return replace(job, donors=donors, outside=outside)

    def _with_real_donors(self, ship: Ship, job: Job, generous: Job, hint: Solution) -> Solution | None:
        """Tries what a generous program found, with containers that can be lifted off other stacks."""
        wanted = {(c.length, c.port) for c in generous.donors if c.id in hint.targets}
        if not wanted:
            return None
        offered: dict[tuple[int, int], list[Container]] = defaultdict(list)
        for container in self._liftable(ship, job, wanted):
            offered[container.length, container.port].append(container)
        donors = [
            c
            for alike in offered.values()
            for c in sorted(alike, key=lambda c: (c.reefer, c.weight))[:_DONORS]
        ]
        outside = replace(job.outside or Outside(), exits=range(len(donors) + 1))
        return replace(job, donors=donors, outside=outside).solve(ship, self._half(), seed=self._seed)[0]

    def _liftable(self, ship: Ship, job: Job, wanted: Collection[tuple[int, int]]) -> Iterator[Container]:
        """At most one from each stack."""
        for location in self._outside(ship, job):
            for stowed in () if location.unplaced else Openings.of(location).stowed.values():
                top = max(stowed, key=lambda entry: entry[1].tier, default=(None,))[0]
                suits = top and (top.length, top.port) in wanted and top.id not in location.problem.locked
                if top and suits and Openings.of(location).passes([top.id]):
                    yield top

    def _half(self) -> Budget:
        return self._budget.slice(self._budget.remaining / 2)

    def _meets_floor(self) -> bool:
        return self._cost is not None and self._cost <= self._floor

    def _offer(self, ship: Ship) -> None:
        """Keeps a plan that the checker passes, if it is the best so far."""
        if ship.waiting or self._faulty(ship) or self._findings(ship):
            return
        step = self._ship.step_to(ship, minimal=False)
        homes = {name: each.name for each in self._ship.locations for name in each.unplaced}
        origins = ((t.origin.location if t.origin else homes.get(t.container), t.target) for t in step.moves)
        cost = len(step.moves) + EXIT * sum(home not in (None, target.location) for home, target in origins)
        rank = self._ship.rank
        if self._best is None or (cost, rank(step)) < (self._cost, rank(self._best)):
            self._best, self._cost = step, cost
            if self._on_update:
                self._on_update(step)

    def _refusal(self) -> ShipStep:
        names = tuple(name for name, proven in self._hopeless.items() if proven)
        location = self._ship.by_name[names[0]]
        cause = next((f.breach.message for f in self._findings(self._ship) if names[0] in f.locations), "")
        if location.broken or location.unplaced:
            time = self._budget.slice(REASON_SECONDS)
            why = explain_infeasible(
                location.problem, location.problem.locked, time, kept_empty=location.kept_empty
            )
            breach = next((breach.message for breach in location.breaches if not breach.tolerated), "")
            cause = why.summary if why.holds else breach
        cause = f"{some(names, 12, 'and')} cannot be mended; in {names[0]}, {cause}"
        return ShipStep(False, self._ship, cause=cause, unmendable=tuple(self._hopeless))
