"""The project's measures, and the variants that could become one."""

from dataclasses import replace

from PySide6.QtWidgets import QPushButton

from railmodal._appraisal import measure_cautions, measures_table
from railmodal._project import Variant

from ...dialogs.measures.actions import cost_variant, new_measure
from ...dialogs.measures.terms import edit_unit_costs
from ...dialogs.variants.commands import delete_variants
from ...theme import with_role
from ...widgets.results.locale import locale_numbers
from ...workspace import Page, Workspace
from .parts import Notice, Stage, tab_layout
from .verdict_view import TablePane

_MOST_CAUTIONS = 3


class MeasuresTab(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._listed: tuple[Variant, ...] = ()
        self.new_button = with_role(QPushButton(self.tr("&New measure…")), "primary")
        self.cost_button = QPushButton(self.tr("&Cost…"))
        self.appraise_button = QPushButton(self.tr("&Appraise"))
        self.leave_button = QPushButton(self.tr("Take its cost away"))
        self.leave_button.setToolTip(self.tr("It stays as a variant, and no package holds it"))
        self.delete_button = QPushButton(self.tr("Delete"))
        self.rates_button = QPushButton(self.tr("&Unit costs…"))
        self._for_row = [
            self.cost_button,
            self.appraise_button,
            self.leave_button,
            self.delete_button,
        ]
        self.notice, self.table = Notice(), TablePane()
        self.stage = Stage(self.table)
        layout = tab_layout(self, [self.new_button, *self._for_row], [self.rates_button])
        layout.addWidget(self.notice)
        layout.addWidget(self.stage, 1)

        self.new_button.clicked.connect(self._new)
        self.cost_button.clicked.connect(self._cost)
        self.appraise_button.clicked.connect(self._appraise)
        self.leave_button.clicked.connect(self._take_cost_away)
        self.delete_button.clicked.connect(self._delete)
        self.rates_button.clicked.connect(lambda: edit_unit_costs(self, self.document))
        self.table.view.row_chosen.connect(self._follow_row)
        self.table.view.activated.connect(self._cost)
        self.document.project_changed.connect(self.invalidate)

    @property
    def chosen(self) -> Variant | None:
        row = self.table.view.current_row()
        return self._listed[row] if 0 <= row < len(self._listed) else None

    def refresh(self) -> None:
        project, chosen = self.document.project, self.chosen
        self._listed = project.variants
        self.table.show_table(measures_table(project, locale_numbers()))
        self._select(chosen.id if chosen else "")
        cautions = list(measure_cautions(project))
        if len(cautions) > _MOST_CAUTIONS:
            more = self.tr("And {0} more.").format(len(cautions) - _MOST_CAUTIONS + 1)
            cautions[_MOST_CAUTIONS - 1 :] = [more]
        self.notice.say("\n".join(cautions))
        if project.variants:
            self.stage.show_content()
        else:
            self.stage.say(
                self.tr(
                    "A measure is a variant with a cost, an opening year and a life.\n\nChoose a "
                    "ready-made one under New measure, or make one of a bottleneck under Years."
                )
            )

    def _select(self, variant_id: str) -> None:
        ids, view = [variant.id for variant in self._listed], self.table.view
        if ids:
            view.choose_row(ids.index(variant_id) if variant_id in ids else 0)
        self._follow_row()

    def _follow_row(self) -> None:
        chosen = self.chosen
        for button in self._for_row:
            button.setEnabled(chosen is not None)
        self.leave_button.setEnabled(bool(chosen and chosen.investment))

    def _new(self) -> None:
        if variant_id := new_measure(self, self.workspace):
            self._select(variant_id)

    def _cost(self) -> None:
        if chosen := self.chosen:
            cost_variant(self, self.workspace, chosen.id)

    def _appraise(self) -> None:
        if chosen := self.chosen:
            self.workspace.appraisal_requested.emit(chosen.id)

    def _take_cost_away(self) -> None:
        chosen = self.chosen
        variants = [replace(v, investment=None) if v is chosen else v for v in self._listed]
        self.document.edit_project(self.tr("Take a measure's cost away"), variants=variants)

    def _delete(self) -> None:
        if chosen := self.chosen:
            delete_variants(self.workspace, [chosen.id])
