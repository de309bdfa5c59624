"""What stands in the way of more tonnes on one route. Only what the plan shows is named."""

from collections.abc import Iterator
from functools import cache, cached_property

from ..._result import Limit
from ..._scenario import RouteFacts
from ..._wording import capital
from ..figures import Analysis, LegKey, slots_limit
from .addition import Addition, Additions
from .cause import Cause, CauseKind
from .finances import Finances

_BOUND_SLACK = 1.05
"""For rounding, where one row accounts for the whole gap."""
_NODE_SIDES = {"yard": ("formed", "broken_up"), "throughput": ("",)}


class Obstacles:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._names, self._numbers = analysis.names, analysis.numbers
        self._additions = Additions(analysis)
        self._priced = {(price.limit, price.side) for price in analysis.result.prices}
        self._priced_limits = {limit for limit, _ in self._priced}
        self._finances = Finances(analysis, self._additions)
        # Thousands of routes share a few hundred lines and limits.
        self._lacking, self._used_up = cache(self._lacking_on), cache(self._used_up_on)
        self._along = cache(self._binding_along)
        self._state, self._elsewhere = cache(self._state_of), cache(self._full_limits_of)

    def on(self, route: RouteFacts, tonnes: float, gain: float) -> list[Cause]:
        """Never empty. ``gain`` is what carrying these tonnes would take off the objective."""
        if missing := self.missing_vehicle(route):
            return [missing]
        addition = self._additions.of(route, tonnes)
        kinds = self._paths, self._terminals, self._yards, self._vehicles
        needs = {limit: amount for needs_of in kinds for limit, amount in needs_of(addition)}
        if not self._priced_limits.isdisjoint(needs):
            # Trains could run through a full yard that has no price: the priced limit is the cause.
            needs = {k: n for k, n in needs.items() if k.kind != "yard" or k in self._priced_limits}
        causes = [Cause(*self._state(limit), limit, amount) for limit, amount in needs.items()]
        if closed := [cause for cause in causes if cause.kind == "closed"]:
            return closed
        blocked = not self._full.isdisjoint(needs)
        if loss := self._finances.loss(addition, blocked=blocked):
            return [*causes, loss] if blocked else [loss, *causes]
        if self._analysis.is_unfinished and not blocked:
            return [self._unfinished(), *causes]
        return causes or [self._remainder(addition, gain)]

    def missing_vehicle(self, route: RouteFacts) -> Cause | None:
        lacking = (self._lacking(line_id, route.route.product) for line_id, _ in route.legs)
        return next(filter(None, lacking), None)

    def _lacking_on(self, line_id: str, product: str) -> Cause | None:
        line = self._analysis.lines[line_id]
        if not self._additions.locomotives(line):
            label, what = "No fitting locomotive", "locomotive"
        elif not self._additions.wagons(line, product):
            label, what = "No fitting wagon", f"wagon for {self._names.product(product)}"
        else:
            return None
        carrier, name = self._names.carrier(line.line.carrier), self._names.line(line_id)
        return Cause("no_vehicle", label, f"{carrier} has no {what} that fits line {name}.")

    def _binds(self, limit: Limit, side: str, room: float = 1.0) -> bool:
        """It has less than this room left, or the relaxation shows that it would fill up."""
        use = self._analysis.uses[limit]
        room = use.step if self._analysis.result.unrounded else room
        return use.spare(side) < room - 1e-9 or (limit, side) in self._priced

    def _paths(self, addition: Addition) -> Iterator[tuple[Limit, float]]:
        for trip in addition.trips:
            for limit in (
                self._along((trip.leg.facts.line.id, trip.leg.start)) if trip.trains else ()
            ):
                yield limit, trip.trains

    def _binding_along(self, key: LegKey) -> list[Limit]:
        line = self._analysis.lines[key[0]]
        sides = [("track", track.id, at) for track, at in line.steps(key[1])]
        sides.append(("slots", slots_limit(line.line).id, key[1]))
        return [self._binding[side] for side in sides if side in self._binding]

    @cached_property
    def _binding(self) -> dict[tuple[str, str, str], Limit]:
        """The limits of tracks, lines and nodes that bind, by kind, id and side."""
        analysis, found = self._analysis, dict[tuple[str, str, str], Limit]()
        for limit in self._full | {limit for limit, _ in self._priced}:
            sides: tuple[str, ...] = _NODE_SIDES.get(limit.kind, ())
            if limit.kind == "track":
                track = analysis.scenario.by_id("tracks")[limit.id]
                sides = track.start, track.end
            elif limit.kind == "slots":
                nodes = analysis.scenario.by_id("lines")[limit.id].nodes
                sides = nodes[0], nodes[-1]
            for side in sides:
                if self._binds(limit, side, analysis.uses[limit].step):
                    found[limit.kind, limit.id, side] = limit
        return found

    def _terminals(self, addition: Addition) -> Iterator[tuple[Limit, float]]:
        for terminal in (addition.route.start, addition.route.end):
            if limit := self._binding.get(("throughput", terminal, "")):
                yield limit, addition.tonnes

    def _yards(self, addition: Addition) -> Iterator[tuple[Limit, float]]:
        for service in addition.services if self._binding else ():
            for end in ((service.formed_at, "formed"), (service.broken_up_at, "broken_up")):
                if limit := self._binding.get(("yard", *end)):
                    yield limit, service.per_year

    def _vehicles(self, addition: Addition) -> Iterator[tuple[Limit, float]]:
        """A fleet is in the way only if every type that could do the job is used up."""
        for trip in addition.trips:
            line = trip.leg.facts
            hauls, holds, idle = self._used_up(line.line.id, addition.route.route.product)
            for limit in hauls if trip.trains else ():
                yield limit, trip.trains * 2 * self._additions.years(line)
            if trip.wagons and holds:
                needed = addition.running_hours[trip.wagon.id] / self._additions.effective_hours
                yield from ((limit, needed) for limit in holds if idle < needed)

    def _used_up_on(self, line_id: str, product: str) -> tuple[list[Limit], list[Limit], float]:
        """Its locomotives and its wagons, if all types bind; and the most that one stands idle."""
        additions, line = self._additions, self._analysis.lines[line_id]
        carrier, round_trip = line.line.carrier, 2 * additions.years(line)
        hauls = [Limit("locomotives", k.id, carrier) for k in additions.locomotives(line)]
        holds = [Limit("wagons", wagon.id, carrier) for wagon in additions.wagons(line, product)]
        uses, busy = self._analysis.uses, additions.wagon_years
        return (
            hauls if all(self._binds(limit, "", round_trip) for limit in hauls) else [],
            holds if all(self._binds(limit, "") for limit in holds) else [],
            max(uses[limit].used - busy[carrier, limit.id] for limit in holds),
        )

    def _state_of(self, limit: Limit) -> tuple[CauseKind, str, str]:
        use, name = self._analysis.uses[limit], capital(self._names.limit(limit))
        if use.closed:
            label = f"{name}: none available"
            if limit.kind == "track":
                label = f"Track {self._names.track(limit.id)} is closed"
            return "closed", label, f"{label}."
        verb = "are" if limit.kind == "slots" else "is"
        state = f"{verb} fully used" if use.full else "would run out"
        now = "" if use.full else "the plan uses "
        return "full", name, f"{name} {state}: {now}{use.text(self._numbers)}."

    @cached_property
    def _full(self) -> set[Limit]:
        return {use.limit for use in self._analysis.full}

    @cached_property
    def _gap(self) -> str:
        return self._numbers.gap(self._analysis.result.gap)

    def _unfinished(self) -> Cause:
        text = (
            f"The run ended early, within {self._gap} of the best possible: "
            "a longer run may carry more."
        )
        if self._analysis.found_no_plan:
            text = "The run ended early, before it found a plan that uses rail."
        return Cause("unfinished", "Unfinished run", text)

    def _remainder(self, addition: Addition, gain: float) -> Cause:
        """No limit on the route is full and its carrier could afford the tonnes."""
        result, route = self._analysis.result, addition.route.route
        clear = f"No limit on route {self._analysis.route_name(addition.route)} is full."
        # A larger gain than the bounds leave room for proves that something does stand in the way.
        if gain <= _BOUND_SLACK * (result.objective - result.lower_bound) + 1e-6:
            if result.unrounded:
                text = f"{clear} So small a difference lies within the preview's accuracy."
                return Cause("accuracy", "Within the preview's accuracy", text)
            closer = (
                f"The plan is within {self._gap} of the best possible, "
                "and a finer accuracy may carry more."
            )
            if addition.tonnes <= min(trip.trainload_t for trip in addition.out):
                text = f"{clear} Less than a trainload is left, and wagons and trains are whole."
                return Cause("rounding", "Whole wagons and trains", f"{text} {closer}")
            return Cause("accuracy", "Within the run's accuracy", f"{clear} {closer}")
        if names := self._elsewhere(route.carrier):
            carrier = self._names.carrier(route.carrier)
            text = f"{clear} Wagons and trains are shared, and {carrier} has used up"
            return Cause("elsewhere", "Limits elsewhere", f"{text} these: {names}.")
        return Cause("unknown", "No single cause", f"{clear} The plan shows no single cause.")

    def _full_limits_of(self, carrier: str) -> str:
        own = [facts for facts in self._analysis.lines.values() if facts.line.carrier == carrier]
        touched = {slots_limit(facts.line) for facts in own}
        touched |= {Limit("track", track.id) for facts in own for track in facts.tracks}
        touched |= {Limit("yard", facts.line.nodes[end]) for facts in own for end in (0, -1)}
        full = [
            limit
            for limit, use in self._analysis.uses.items()
            if use.full and use.used and (limit in touched or limit.carrier == carrier)
        ]
        return self._names.limits(full)
