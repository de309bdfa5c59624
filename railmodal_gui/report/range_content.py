"""How sure the answer is: its likely range on page one, and what moves it."""

from dataclasses import replace

from railmodal._uncertainty import range_caution, range_method, range_sentences, tornadoes

from ..widgets.results.range_charts import tornado_chart
from .content import Writer, tr
from .study import Study


def range_of_tonnes(study: Study) -> str:
    if study.likely is None:
        return tr("The likely range has not been worked out.")
    found = replace(study.likely, value=None)
    if not study.comparison:
        found = replace(found, change_t=None)
    return " ".join(range_sentences(found, study.numbers))


def range_of_value(study: Study) -> str:
    if study.likely and study.likely.value and study.likely.value.swings:
        caution = range_caution(value=study.likely.value)
        return f"{range_sentences(study.likely, study.numbers)[0]} {caution}".strip()
    return ""


def what_moves_the_answer(page: Writer, study: Study) -> None:
    if study.likely and (method := range_method(study.likely, page.numbers)):
        page.subheading(tr("The likely range"))
        page.body(method)
        for tornado in tornadoes(study.likely)[:2]:
            page.chart(tornado_chart(tornado))
        if tornadoes(study.likely):
            page.note(tr("Each bar moves one input alone, with all others as stated."))
