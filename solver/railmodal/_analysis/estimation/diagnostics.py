"""Plain warnings about estimates that should not be trusted."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..._scenario import Finding
from .logit import Logit
from .observations import Numbers, Observations
from .terms import Term

_DEPENDENT = 1e-6
"""A column is a mix of others when no more than this share of its length is its own."""
_INFLATION = 10.0
"""The customary bound on the variance inflation factor."""
_ROWS_PER_ESTIMATE = 5
_BURDENS = re.compile(
    r"(?<![a-z])(price|cost|fare|tariff|hour|time|duration|delay|distance|km|length"
    r"|co2|emission|stop|change|transfer)s?(?![a-z])"
)


def independent_columns(x: Numbers, terms: Sequence[Term]) -> tuple[list[int], list[Finding]]:
    """The columns that are no mix of earlier ones, and a warning for each of the rest."""
    kept: list[int] = []
    warnings = []
    lengths = np.linalg.norm(x, axis=0)
    # R has the columns' lengths and angles in far fewer rows.
    unit = np.asarray(np.linalg.qr(x / np.where(lengths > 0, lengths, 1), mode="r"))
    for column, term in enumerate(terms):
        mix = np.linalg.lstsq(unit[:, kept], unit[:, column])[0]
        if lengths[column] == 0:
            cause = f"'{term.name}' is left out: it never differs between rail and road"
            warnings.append(_warning(cause, "Remove it, or add rows in which it differs."))
        elif np.linalg.norm(unit[:, kept] @ mix - unit[:, column]) < _DEPENDENT:
            others = [terms[k] for k, part in zip(kept, mix, strict=True) if abs(part) > 1e-5]
            cause = (
                f"'{term.name}' is left out: it is collinear with {_names(others)}, "
                "so the data cannot tell their effects apart"
            )
            warnings.append(_warning(cause, "Keep only one of them."))
        else:
            kept.append(column)
    return kept, warnings


def has_full_rank(x: Numbers) -> bool:
    lengths = np.linalg.norm(x, axis=0)
    return bool(lengths.all() and np.linalg.matrix_rank(x / lengths, _DEPENDENT) == x.shape[1])


def doubts(
    observations: Observations, terms: Sequence[Term], x: Numbers, logit: Logit
) -> Iterator[Finding]:
    if runaway := [term for term, flag in zip(terms, logit.unbounded, strict=True) if flag]:
        yield _warning(
            f"separation: the data sets no bound on {_names(runaway)}, because the rows "
            "concerned go wholly by rail or wholly by road, and are predicted perfectly",
            "The value shown keeps them so. Use it only if they could never change mode."
            if all(term.is_constant for term in runaway)
            else "The value shown is arbitrary: leave the attribute out, or add mixed rows.",
        )
    yield from _near_collinearity(terms, logit)
    for term, value, unbounded in zip(terms, logit.values, logit.unbounded, strict=True):
        if value < 0 and not unbounded and _BURDENS.search(term.attribute.casefold()):
            yield _warning(
                f"'{term.name}' has the wrong sign: it is negative, so more of it would attract "
                "shippers",
                "Leave it out, or look for a missing attribute that goes with it.",
            )
    if len(x) < _ROWS_PER_ESTIMATE * len(terms):
        yield _warning(
            f"there are few rows ({len(x)}) for this many estimates ({len(terms)}), "
            "so the intervals are too narrow",
            "Estimate fewer coefficients, or add observations.",
        )
    elif not observations.are_choices:
        counts = np.count_nonzero(x, axis=0)
        if thin := [
            term
            for term, count in zip(terms, counts, strict=True)
            if count < 3 and term not in runaway
        ]:
            yield _warning(
                f"only one or two rows bear on {_names(thin)}, too few for a trustworthy interval",
                "Set the deviation by judgement, or add observations.",
            )


def _near_collinearity(terms: Sequence[Term], logit: Logit) -> Iterator[Finding]:
    columns = [k for k, term in enumerate(terms) if not (term.is_constant or logit.unbounded[k])]
    if len(columns) < 2:
        return
    covariance = logit.classical[np.ix_(columns, columns)]
    spread = np.sqrt(np.diag(covariance))
    inflation = np.diag(np.linalg.pinv(covariance / np.outer(spread, spread), hermitian=True))
    if close := [terms[k] for k, f in zip(columns, inflation, strict=True) if f > _INFLATION]:
        partners = "" if len(close) > 1 else " and the other attributes"
        yield _warning(
            f"{_names(close)}{partners} are nearly collinear: they rise and fall together, "
            "so their separate effects are uncertain",
            "Keep only one of them.",
        )


def _names(terms: Iterable[Term]) -> str:
    *others, last = [f"'{term.name}'" for term in terms]
    return f"{', '.join(others)} and {last}" if others else last


def _warning(cause: str, remedy: str) -> Finding:
    return Finding(severity="warning", cause=cause, remedy=remedy)
