"""An appraisal and a package in a planner's words, for the window, the report and the terminal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .._analysis.figures import Figure, ResultTable
from .._investment import BENEFITS, Appraisal, Package
from .._scenario import Scenario
from .._wording import Numbers, listed
from .tables import GROUPS, appraisal_tables, package_tables

_CLOSE = 0.01
"""As a share of the benefits: what an appraisal may be off by."""


@dataclass(frozen=True)
class Verdict:
    headline: str
    """One sentence, fit for the top of a page."""
    details: Sequence[str]
    figures: Sequence[Figure]
    tables: dict[str, ResultTable]
    """By key, in the order of printing."""
    notes: Sequence[str]
    """What the figures rest on."""


def appraisal_verdict(appraisal: Appraisal, base: Scenario, numbers: Numbers) -> Verdict:
    words = _Words(numbers, appraisal.currency)
    subject, several = _quoted(appraisal.names), len(appraisal.names) > 1
    worth = f"{words.money(abs(appraisal.npv))} over {words.period(appraisal)}"
    if abs(appraisal.npv) < 1:
        headline = f"{subject} {'leave' if several else 'leaves'} society as well off as before."
    elif appraisal.bcr is None:
        side = "gains" if appraisal.npv > 0 else "loses"
        headline = f"With {subject}, society {side} {worth}, in today's value."
    elif appraisal.npv > 0:
        verb = "are together" if several else "is"
        headline = f"{subject} {verb} worth building: the benefits exceed the costs by {worth}."
    else:
        verb = "are together" if several else "is"
        headline = f"{subject} {verb} not worth building: the costs exceed the benefits by {worth}."
    return Verdict(
        headline,
        [*words.effects(appraisal), *words.break_even(appraisal)],
        words.figures(appraisal),
        appraisal_tables(appraisal, base, numbers),
        appraisal.notes,
    )


def package_verdict(package: Package, base: Scenario, numbers: Numbers) -> Verdict:
    words, appraisal = _Words(numbers, package.currency), package.appraisal
    budget = "no limit on the budget" if package.budget > 1e18 else words.money(package.budget)
    tables = package_tables(package)
    if appraisal is None:
        headline = f"With {budget}, build nothing: no set within the budget is worth its cost."
        if not package.proven:
            headline = f"With {budget}, no set that was tried is worth its cost."
        return Verdict(headline, list(words.standing(package)), (), tables, package.notes)
    headline = (
        f"With {budget}, build {_quoted(package.names)}, for {words.money(package.cost)}. The "
        f"benefits exceed the costs by {words.money(package.npv)} over {words.period(appraisal)}."
    )
    details = [
        *words.standing(package),
        *words.margin(package, appraisal),
        *words.confirmation(package),
        *words.company(package),
        *words.effects(appraisal),
        *words.break_even(appraisal),
    ]
    tables |= appraisal_tables(appraisal, base, numbers)
    return Verdict(headline, details, words.figures(appraisal), tables, package.notes)


def _quoted(names: Sequence[str]) -> str:
    return listed((f"“{name}”" for name in names), 6)


@dataclass(frozen=True)
class _Words:
    numbers: Numbers
    currency: str

    def money(self, amount: float) -> str:
        return self.numbers.rough(amount, self.currency).replace("-", "−", amount < 0)

    def period(self, appraisal: Appraisal) -> str:
        return self.numbers.count(appraisal.by_year[-1].year - appraisal.base_year + 1, "year")

    def figures(self, appraisal: Appraisal) -> list[Figure]:
        numbers, bcr, irr = self.numbers, appraisal.bcr, appraisal.irr
        rate = numbers.percent(appraisal.discount_rate)
        benefits = self.money(appraisal.present(*BENEFITS))
        opens = min(investment.opens or 0 for investment in appraisal.investments)
        years = [year for year in appraisal.by_year if year.year >= opens]

        def avoided(key: str, what: str, unit: str) -> Figure:
            mean = sum(getattr(year, key) for year in years) / len(years)
            label = f"{what} {'added' if round(mean) < 0 else 'avoided'}"
            text = numbers.rough(abs(mean), unit).strip()
            return Figure(key, label, mean, unit, 0, text, "a year, on average")

        return [
            Figure(
                "npv",
                "Net present value",
                appraisal.npv,
                self.currency,
                0,
                self.money(appraisal.npv),
                f"in {appraisal.base_year}, at {rate}",
            ),
            Figure(
                "bcr",
                "Benefit-cost ratio",
                bcr,
                "",
                2,
                "–" if bcr is None else numbers.plain(bcr, 2),
                "nothing is spent" if bcr is None else f"benefits of {benefits}",
            ),
            Figure(
                "irr",
                "Internal rate of return",
                irr,
                "%",
                1,
                "–" if irr is None else numbers.percent(irr).replace("-", "−"),
                "no rate makes the value 0" if irr is None else f"against {rate}",
            ),
            avoided("lorry_trips", "Lorry trips", ""),
            avoided("co2_t", "CO₂", "t"),
        ]

    def effects(self, appraisal: Appraisal) -> Iterator[str]:
        parts = {GROUPS[name].who: appraisal.present(name) for name in BENEFITS}
        least = max(1.0, 0.005 * sum(map(abs, parts.values())))
        for verb, sign in (("Gains", 1), ("Losses", -1)):
            amounts = sorted(((sign * v, who) for who, v in parts.items()), reverse=True)
            if named := [f"{who} ({self.money(v)})" for v, who in amounts if v >= least]:
                yield (
                    f"{verb} go to {listed(named, 6)}."
                    if sign > 0
                    else (f"{verb} fall on {listed(named, 6)}.")
                )

    def break_even(self, appraisal: Appraisal) -> Iterator[str]:
        if appraisal.bcr is None:
            return
        pays, cost, factor = (
            appraisal.npv > 0,
            appraisal.break_even_cost,
            appraisal.break_even_demand,
        )
        if cost is not None:
            change = self._change(cost / appraisal.cost)
            yield f"It breaks even at a cost of {self.money(cost)}, which is {change}."
        elif appraisal.cost:
            yield "It would not pay even if building it were free."
        if factor is not None:
            yield f"It breaks even if demand in every year is {self._change(factor)}."
        elif (tried := appraisal.demand_tried) != 1:
            outcome = "It still pays" if pays else "It still does not pay"
            yield f"{outcome} if demand in every year is {self._change(tried)}."

    def standing(self, package: Package) -> Iterator[str]:
        plain, sets = self.numbers.plain, package.sets
        if package.proven:
            assert sets is not None
            yield (
                f"This is proven best among all {plain(sets)} sets that the budget allows."
                if sets > 1
                else "No measure fits the budget."
            )
            return
        among = f"the {plain(sets)}" if sets else "the very many"
        start = "The search was stopped. This" if package.stopped else "This"
        yield (
            f"{start} is the best found, and is not proven: {plain(package.settled)} of {among} "
            "sets that the budget allows are accounted for."
        )

    def margin(self, package: Package, appraisal: Appraisal) -> Iterator[str]:
        rivals = [one for one in package.runners_up if not set(package.names) <= set(one.names)]
        for second in rivals[:1]:
            if (lead := package.npv - second.npv) < _CLOSE * abs(appraisal.present(*BENEFITS)):
                yield (
                    f"It is a close call: a runner-up, which costs {self.money(second.cost)}, is "
                    f"only {self.money(lead)} behind."
                )

    def confirmation(self, package: Package) -> Iterator[str]:
        check = package.confirmation
        if check is None:
            yield "It has not been confirmed with whole trains."
            return
        whole, divisible = self.money(check.whole.total), self.money(check.divisible.total)
        both = f"a benefit of {whole} in {check.year}, against {divisible} with divisible ones"
        if check.agrees:
            yield f"Runs with whole trains confirm it: {both}."
        elif check.finished:
            yield f"Runs with whole trains do not confirm it: they give {both}. Treat it with care."
        else:
            yield (
                f"Runs with whole trains give {both}. They ended on their time limit, within "
                f"{self.numbers.gap(check.gap)} of the best plan, so they do not settle it."
            )

    def company(self, package: Package) -> Iterator[str]:
        chosen = (one for one in package.standings if one.name in package.names)
        weak = [one.name for one in chosen if one.alone is not None and one.alone <= 0]
        if weak and len(package.names) > 1:
            verb = (
                "pay only in company: alone, each"
                if len(weak) > 1
                else "pays only in company: alone, it"
            )
            yield f"{_quoted(weak)} {verb} is not worth its cost."

    def _change(self, factor: float) -> str:
        if factor >= 2:
            return f"{self.numbers.short(factor)} times as high"
        size = self.numbers.percent(abs(factor - 1), 0 if abs(factor - 1) >= 0.01 else 1)
        return f"{size} {'higher' if factor >= 1 else 'lower'}"
