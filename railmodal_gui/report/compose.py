"""From a study to the draft of its report."""

from datetime import date

from railmodal import __version__
from railmodal._report_details import ReportDetails
from railmodal._scenario import map_credits

from .appraisal_content import appraisal_section, recommendation
from .assumptions import assumptions
from .blocks import Draft
from .comparison_content import ComparisonContent
from .content import Writer, date_text, tr
from .method import method
from .options import PACKAGE, SECTIONS
from .scenario_content import ScenarioContent
from .study import Study

_COMMENTARY_ON_PAGE_ONE = 450
"""Characters. A longer one opens page two, as does any beside a recommendation."""


def compose(study: Study, sections: frozenset[str], details: ReportDetails) -> Draft:
    content = (ComparisonContent if study.comparison else ScenarioContent)(study)
    settings = [study.project.scenario(key).settings for key in study.ids]
    illustrative = any(own.is_illustrative for own in (study.project.base.settings, *settings))
    first, rest = Writer(content.numbers), Writer(content.numbers)
    commentary = [line for line in details.commentary.splitlines() if line.strip()]
    brief = len(commentary) <= 2 and len(details.commentary) <= _COMMENTARY_ON_PAGE_ONE
    brief = brief and not study.recommends

    if illustrative:
        first.caution(
            tr(
                "Illustrative data: these figures show how the model works "
                "and are no basis for a decision."
            )
        )
    content.warn(first)
    first.subheading(tr("The question"))
    first.body(details.question.strip() or content.question())
    content.sum_up_changes(first)
    if study.lead_id == PACKAGE:
        recommendation(first, study)
        first.subheading(tr("What it does to rail, at today's demand"))
        content.answer(first)
    else:
        first.subheading(tr("The answer"))
        content.answer(first)
        recommendation(first, study)
    if commentary:
        page = first if brief else rest
        (page.subheading if brief else page.heading)(tr("Commentary"))
        for paragraph in commentary:
            page.say("prose", paragraph)
    content.map(first)
    # On page one, since the licences ask for it whatever sections are left out.
    sources = (
        line for key in study.principals for line in map_credits(study.project.scenario(key))
    )
    first.note(" ".join(dict.fromkeys(sources)))

    writers = {
        "appraisal": lambda page: appraisal_section(page, study),
        "shares": content.shares,
        "terminals": content.terminals,
        "carriers": content.carriers,
        "bottlenecks": content.bottlenecks,
        "assumptions": lambda page: assumptions(page, study),
        "accuracy": lambda page: method(page, study),
        "operations": content.operations,
        "flows": content.flows,
    }
    order = dict.fromkeys(("appraisal", *SECTIONS) if study.lead_id == PACKAGE else SECTIONS)
    for section in (section for section in order if section in sections):
        writers[section](rest)
    today = date_text(date.today())
    credits = (details.author.strip(), details.organisation.strip(), today)
    return Draft(
        title=details.title.strip() or settings[0].name or tr("Freight by rail and road"),
        subject=content.subject(),
        byline=" · ".join(filter(None, credits)),
        author=details.author.strip(),
        logo=details.logo_png,
        imprint=f"RailModal {__version__} · {today}",
        illustrative=illustrative,
        page_one=first.blocks,
        sections=rest.blocks,
    )
