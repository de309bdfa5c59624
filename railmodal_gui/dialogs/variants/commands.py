"""Edits of the list of variants, each one undo step, and runs of several scenarios."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QApplication, QWidget

from railmodal import Project
from railmodal._project import BASE, Variant, changes_of, result_for, scenario_names, unique_name
from railmodal._scenario import Change

from ...widgets.automatic_services import offer_automatic_services
from ...widgets.start_run import made_ready
from ...workspace import Workspace


def add_variant(
    workspace: Workspace, name: str, changes: Iterable[Change], *, choose: bool = True
) -> str:
    """Add a variant of the base and return its id. A name that is taken gets a number."""
    label = QCoreApplication.translate("Variants", "Add variant")
    return _add(workspace, label, [Variant(name=name, changes=tuple(changes))], choose=choose)[0]


def add_series(workspace: Workspace, label: str, wanted: Sequence[Variant]) -> list[str]:
    """Add those of a sweep's variants that the project lacks, and chart them. Returns all ids."""
    existing = workspace.document.project.variants
    series = [next((v for v in existing if v.changes == new.changes), new) for new in wanted]
    workspace.page_requested.emit("compare")
    _add(workspace, label, [variant for variant in series if variant not in existing], choose=False)
    return [variant.id for variant in series]


def duplicate_scenario(workspace: Workspace, scenario_id: str) -> str:
    project = workspace.document.project
    name = QCoreApplication.translate("Variants", "Copy of {0}")
    copy = name.format(scenario_names(project)[scenario_id])
    return add_variant(workspace, copy, changes_of(project, scenario_id))


def rename_variant(workspace: Workspace, variant_id: str, name: str) -> None:
    project = workspace.document.project
    names = scenario_names(project)
    del names[variant_id]
    name = unique_name(name, names.values())
    workspace.document.edit_project(
        QCoreApplication.translate("Variants", "Rename variant"),
        variants=[
            replace(v, name=name) if v.id == variant_id else v for v in linked_by_id(project)
        ],
    )


def linked_by_id(project: Project) -> list[Variant]:
    """Its variants, with links that outlast a change of name. A program links them by name."""
    ids = {variant.name: variant.id for variant in project.variants}
    return [_relinked(variant, ids, ids) for variant in project.variants]


def _relinked(variant: Variant, needs: Mapping[str, str], excludes: Mapping[str, str]) -> Variant:
    """Each mapping gives a link's new key; a blank one ends the link."""
    if not (own := variant.investment):
        return variant
    new = replace(
        own,
        needs=tuple(needs.get(key, key) for key in own.needs),
        excludes=tuple(filter(None, (excludes.get(key, key) for key in own.excludes))),
    )
    return variant if new == own else replace(variant, investment=new)


def delete_variants(workspace: Workspace, variant_ids: Collection[str]) -> None:
    document = workspace.document
    variants = document.project.variants
    # A need stays, by its name, so that the planner is told what is missing.
    gone = {key: v.name for v in variants if v.id in variant_ids for key in (v.id, v.name)}
    ended = dict.fromkeys(gone, "")
    document.edit_project(
        QCoreApplication.translate("Variants", "Delete variant"),
        variants=[_relinked(v, gone, ended) for v in variants if v.id not in variant_ids],
    )
    workspace.status_message.emit(
        QCoreApplication.translate("Variants", "Deleted. Undo brings it back with its result.")
    )


def remove_changes(workspace: Workspace, variant_id: str, places: Collection[int]) -> None:
    project = workspace.document.project
    changes = changes_of(project, variant_id)
    kept = tuple(change for place, change in enumerate(changes) if place not in places)
    workspace.document.edit_project(
        QCoreApplication.translate("Variants", "Remove change"),
        variants=[replace(v, changes=kept) if v.id == variant_id else v for v in project.variants],
    )


def run_and_compare(parent: QWidget, workspace: Workspace) -> None:
    """The chosen variant with the base."""
    if made_ready(parent, workspace):
        run_unsolved(workspace, [BASE, workspace.document.current_id])
        workspace.page_requested.emit("compare")


def run_unsolved(workspace: Workspace, scenario_ids: Iterable[str]) -> None:
    """Queue those with no current result, or with one that another run could make more accurate."""
    wanted, base = list(scenario_ids), workspace.document.project.base
    if not offer_automatic_services(QApplication.activeWindow(), workspace, wanted):
        return
    project, options = workspace.document.project, workspace.document.options
    if project.base is not base and BASE not in wanted:
        wanted.insert(0, BASE)

    def is_due(scenario_id: str) -> bool:
        result = project.result(scenario_id)
        if result is None:
            return True
        worth_repeating = result.status == "stopped" or result.options != options
        return result.gap > options.gap and worth_repeating

    if due := list(filter(is_due, wanted)):
        workspace.runner.solve(due)
    else:
        workspace.status_message.emit(
            QCoreApplication.translate("Variants", "Every result is already up to date.")
        )


def _add(workspace: Workspace, label: str, new: Sequence[Variant], *, choose: bool) -> list[str]:
    document = workspace.document
    variants, names = list(document.project.variants), list(document.project.names)
    for variant in new:
        names.append(unique_name(variant.name, names))
        variants.append(replace(variant, name=names[-1]))
    document.edit_project(label, variants=variants, choose=new[0].id if choose else None)
    for variant in new:
        if result := result_for(document.project, document.project.scenario(variant.id)):
            document.store_result(variant.id, result)
    return [variant.id for variant in new]
