"""Why a change to tracks, terminals, limits or the size of trains has no effect."""

from collections import defaultdict
from collections.abc import Iterator

from ..._result import Limit
from ..._scenario import RouteFacts, Scenario, Track, lorry_legs
from ..._wording import capital, listed
from ..figures import Analysis, LegTraffic, LimitUse
from .edits import SETTINGS, Edits
from .movements import LEAST_SHIFT_T, Difference, by_flow, by_track, shifts, wanted_by_flow

_NONE = 1e-6
_TRACK_TERMS = ("length_km", "speed_kmh", "fee_per_km", "fee_per_train", "max_train_weight_t")


def new_tracks(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    """Those that are added, reopened or given another gauge, and that no train uses."""
    scenario, traffic = after.result.scenario, after.shared(by_track)
    old = before.result.scenario.by_id("tracks")
    reopened = [key for key in edits.rows("tracks", "capacity") if old[key[0]].capacity == 0]
    unused: dict[str, list[str]] = defaultdict(list)
    for (track_id,) in dict.fromkeys(
        [*edits.added["tracks"], *reopened, *edits.rows("tracks", "gauges")]
    ):
        if track_id not in traffic:
            why = _why_unused(after, scenario.by_id("tracks")[track_id])
            unused[why].append(after.names.track(track_id))
    for why, tracks in unused.items():
        yield why.format(f"track{'s' if tracks[1:] else ''} {listed(tracks)}")


def _why_unused(after: Analysis, track: Track) -> str:
    scenario = after.result.scenario
    if track.capacity == 0:
        return "No service can use {0}, which is closed."
    if _listed(scenario) and not any(track in facts.tracks for facts in after.lines.values()):
        return "Services are listed, and no line runs over {0}: no train could divert there."
    for vehicles, kind in ((scenario.locomotives, "locomotive"), (scenario.wagons, "wagon")):
        if not any(set(vehicle.gauges) & set(track.gauges) for vehicle in vehicles):
            return f"No service can use {{0}}: no {kind} fits the gauge."
    for end in (track.start, track.end):
        others = [t for t in scenario.tracks if end in (t.start, t.end) and t is not track]
        if scenario.by_id("nodes")[end].kind == "junction" and not any(
            set(other.gauges) & set(track.gauges) and other.capacity != 0 for other in others
        ):
            return "No service can use {0}: it ends at a junction with no open track of its gauge."
    if _listed(scenario):
        return "No train uses {0}: the lines that run there carry nothing."
    return "No train uses {0}: no way over it was found that serves a flow better."


def idle_tracks(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    changed = [key for (key,) in edits.rows("tracks", *_TRACK_TERMS)]
    if changed and not any(
        key in one.shared(by_track) for key in changed for one in (before, after)
    ):
        names = listed(map(after.names.track, changed))
        yield f"No train uses track{'s' if changed[1:] else ''} {names}, before or after."


def new_places(after: Analysis, edits: Edits) -> Iterator[str]:
    """Terminals that are added or made of another node, and where no goods board or leave."""
    scenario = after.result.scenario
    nodes = (
        scenario.by_id("nodes")[k] for (k,) in edits.added["nodes"] + edits.rows("nodes", "kind")
    )
    terminals = [node.id for node in nodes if node.kind == "terminal"]
    idle: dict[str, list[str]] = defaultdict(list)
    for node in terminals:
        if node not in after.terminals:
            idle[_why_idle(after, node)].append(after.names.node(node))
    for why, names in idle.items():
        yield f"No goods use the terminal{'s' if names[1:] else ''} at {listed(names)}: {why}."


def _why_idle(after: Analysis, node: str) -> str:
    scenario = after.result.scenario
    places = {end for row in scenario.demand for end in (row.origin, row.destination)}
    if any(node in (facts.start, facts.end) for facts in after.routes.values()):
        return "the routes from there carry nothing"
    if not any(node in (t.start, t.end) and t.capacity != 0 for t in scenario.tracks):
        return "no open track leads there"
    if node not in places and places <= scenario.by_id("nodes").keys():
        return "demand is tied to other terminals, not to zones that could reach it by lorry"
    if node not in places and all(leg.terminal != node for leg in after.scenario.access):
        return "it is within no zone's reach by lorry"
    if _listed(scenario):
        return "services are listed, and no route starts or ends there"
    return "no route from there was found that serves a flow better"


def displaced_terminals(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    """A zone reaches only so many terminals, so a new one can cost it one that it was using."""
    if not (edits.added["nodes"] or edits.rows("nodes", "kind")):
        return
    old, new = (lorry_legs(analysis.result.scenario) for analysis in (before, after))
    reached = {(leg.zone, leg.terminal) for legs in new.values() for leg in legs}
    gained = reached - {(leg.zone, leg.terminal) for legs in old.values() for leg in legs}
    crowded = {zone for zone, _ in gained if not new[zone][0].listed}
    lost: dict[tuple[str, str], float] = defaultdict(float)
    for facts, tonnes in before.flows:
        for leg in ((facts.route.origin, facts.start), (facts.route.destination, facts.end)):
            if leg[0] in crowded and leg not in reached:
                lost[leg] += tonnes
    if (total := sum(lost.values())) >= LEAST_SHIFT_T:
        legs = listed(f"{before.names.node(t)} for {before.names.node(zone)}" for zone, t in lost)
        yield (
            f"A zone reaches only its nearest terminals, so the new one takes the place of {legs}, "
            f"by which {after.numbers.rough(total, 't')} went. That understates the gain: with "
            "more terminals in reach it would keep both."
        )


def crowding_out(before: Analysis, after: Analysis) -> Iterator[str]:
    """How a change that takes nothing from shippers can still lower the tonnes."""
    wanted = Difference(*(sum(one.shared(wanted_by_flow).values()) for one in (before, after)))
    old, new = before.result, after.result
    if new.rail_t >= old.rail_t or wanted.change < 0 or new.objective >= old.objective:
        return
    flows = shifts(before, after, by_flow)

    def met_by(analysis: Analysis, sign: int) -> set[Limit]:
        keys = {key for key, shift in flows.items() if sign * shift.change > 0}
        routes = (facts for facts, _ in analysis.flows)
        own = (f for f in routes if (f.route.origin, f.route.destination, f.route.product) in keys)
        return {limit for facts in own for limit in _limits_met(analysis, facts)}

    shared = met_by(after, 1) & met_by(before, -1)
    if full := [limit for limit in dict.fromkeys(p.limit for p in new.prices) if limit in shared]:
        gained = after.numbers.rough(sum(max(0, shift.change) for shift in flows.values()), "t")
        yield (
            f"Some flows gain {gained}, but they crowd others out of the full "
            f"{after.names.limits(full)}. Scarce room goes to the goods that gain most by it, "
            "not to the most tonnes."
        )


def closures(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    tracks = after.result.scenario.by_id("tracks")
    closed = [key for (key,) in edits.rows("tracks", "capacity") if tracks[key].capacity == 0]
    used = [key for key in closed if key in before.shared(by_track)]
    if used and _listed(after.result.scenario):
        names = listed(map(after.names.track, used))
        yield (
            f"Services are listed, so no train could divert round {names} except by a route "
            "already in the list. The loss may be overstated."
        )


def limits(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    """One sentence for each way in which the changed limits fail to matter."""
    alike: dict[str, list[Limit]] = defaultdict(list)
    for limit, old in before.uses.items():
        new = after.uses.get(limit)
        if new and (new.size != old.size or (old.size is not None and new.applies != old.applies)):
            alike[_why_idle_limit(before, after, old, new)].append(limit)
    alike.pop("", None)
    for why, found in alike.items():
        old, new = before.uses[found[0]], after.uses[found[0]]
        what = after.names.limits(found)
        use = "" if found[1:] else f" ({old.amount(old.used, after.numbers)} in use)"
        if why == "off":
            yield f"The settings switch off the limit of {what}."
        elif why == "unused":
            yield f"Nothing binds there: no train uses the {what}."
        elif why == "room":
            yield f"Nothing binds there: the {what} had room to spare already{use}."
        elif why == "fits":
            yield f"Nothing binds there: the traffic still fits within the {what}{use}."
        elif why == "diverted":
            yield f"The goods take other ways round the {what}."
        elif why == "adapted":
            yield f"The carriers move the same goods with less of the {what}."
        else:
            yield _next_limit(after, found)
    gone = [key for (key,) in edits.removed["tracks"] if key not in before.shared(by_track)]
    if gone:
        yield f"No train used track {listed(map(before.names.track, gone))} before it was removed."
    if edits.touch({SETTINGS: "profitability idle_share"}) and not any(
        carrier.loses_money for carrier in (*before.carriers, *after.carriers)
    ):
        yield "No carrier runs at a loss in either case, so the need to break even costs nothing."


def _why_idle_limit(before: Analysis, after: Analysis, old: LimitUse, new: LimitUse) -> str:
    if not old.applies and not new.applies:
        return "off"
    if new.spare() + new.used >= old.spare() + old.used:
        if old.closed and old.limit.kind == "track":
            return ""  # It counts as a new track.
        binds = any(price.limit == old.limit for price in before.result.prices)
        if binds or old.spare() <= _NONE * old.used:
            return "next" if binds or old.used > _NONE else "unused"
        return "room"
    if old.used <= _NONE:
        return "unused"
    if old.used <= new.spare() + new.used + _NONE:
        return "fits"
    tonnes = [one.shared(by_track).get(old.limit.id, 0.0) for one in (before, after)]
    diverted = old.limit.kind == "track" and tonnes[1] < tonnes[0] - LEAST_SHIFT_T
    return "diverted" if diverted else "adapted"


def _next_limit(after: Analysis, raised: list[Limit]) -> str:
    """Names those that all the same goods meet, or else all that some of them meet."""
    binding = dict.fromkeys(price.limit for price in after.result.prices)
    met = [_limits_met(after, facts) for facts, _ in after.flows]
    met = [own for own in met if not own.isdisjoint(raised)]
    what = after.names.limits(raised)
    for extent in (all, any):
        if found := [limit for limit in binding if extent(limit in own for own in met)]:
            others = after.names.limits(found)
            return f"More {what} does not help alone: its goods are then held by {others}."
    return f"{capital(what)} was full, but no limit binds on its goods once it is raised."


def _limits_met(analysis: Analysis, route: RouteFacts) -> set[Limit]:
    carrier = route.route.carrier
    met = {
        Limit("profit", carrier),
        *(Limit("throughput", end) for end in (route.start, route.end)),
    }
    for entry in (entry for entry in analysis.scenario.fleet if entry.carrier == carrier):
        met |= {
            Limit("wagons", entry.vehicle, carrier),
            Limit("locomotives", entry.vehicle, carrier),
        }
    for facts in (analysis.lines[line] for line, _ in route.legs):
        line = facts.line
        met |= {Limit("slots", line.slots_of or line.id)}
        met |= {Limit("yard", line.nodes[0]), Limit("yard", line.nodes[-1])}
        met |= {Limit("track", track.id) for track in facts.tracks}
    return met


def train_size(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    if not edits.touch({"tracks": "max_train_length_m"}):
        return
    changed = {key for (key,) in edits.rows("tracks", "max_train_length_m")}
    loaded = [leg for leg in after.legs.values() if sum(leg.tonnes.values()) > _NONE]
    loaded = [leg for leg in loaded if any(track.id in changed for track in leg.facts.tracks)]
    if not loaded:
        yield "No goods run on the tracks whose longest train changes."
        return
    old = before.result.scenario.by_id("tracks")
    causes: dict[str, set[str]] = defaultdict(set)
    for leg in loaded:
        facts = leg.facts
        longest = min(old.get(track.id, track).max_train_length_m for track in facts.tracks)
        if longest == facts.max_train_length_m:
            causes["other tracks of the line keep the train as long as it was"].add(facts.line.id)
        elif _limited_by_weight(after.scenario, leg):
            causes["trains reach their greatest weight before that length"].add(facts.line.id)
    count = len({leg.facts.line.id for leg in loaded})
    for cause, lines in causes.items():
        where = "every line" if len(lines) == count else f"{len(lines)} of the {count} lines"
        lead = "The haul limits the train" if "weight" in cause else "Length is limited elsewhere"
        yield f"{lead}: on {where} concerned, {cause}."


def _limited_by_weight(scenario: Scenario, leg: LegTraffic) -> bool:
    locomotives = scenario.by_id("locomotives")
    weight_t = sum(n * leg.facts.haul_t(locomotives[key]) for key, n in leg.trains.items())
    length_m = leg.trains.total() * leg.facts.max_train_length_m
    return leg.spare_weight_t * length_m < leg.spare_length_m * weight_t


def _listed(scenario: Scenario) -> bool:
    return scenario.settings.services == "listed"
