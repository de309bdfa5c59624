"""From a project to a file."""

from collections.abc import Sequence
from pathlib import Path

from railmodal import Project
from railmodal._files import write_bytes

from .compose import compose
from .options import ReportOptions
from .pages import Report, lay_out, paper_size
from .pdf import pdf_bytes
from .study import gather, with_range


def write_report(
    project: Project,
    scenario_ids: Sequence[str],
    path: Path,
    options: ReportOptions | None = None,
) -> None:
    """One scenario, or several compared with the first; a Word document if the name says so.

    Needs a QGuiApplication. Raises ``InputError`` if a plan that it needs is not up to date, and
    ``OSError`` if the file cannot be written; an older file then stays as it was.
    """
    options = options or ReportOptions()
    study = with_range(gather(project, scenario_ids, options.lead))
    draft = compose(study, options.sections, project.report)
    write_bytes(Path(path), file_bytes(lay_out(draft, paper_size(options.paper)), Path(path)))


def file_bytes(report: Report, path: Path) -> bytes:
    if path.suffix.lower() != ".docx":
        return pdf_bytes(report)
    from .word import word_bytes  # python-docx is slow to load.

    return word_bytes(report)
