"""The Help menu: the manual, the log and the credits."""

from PySide6.QtCore import QCoreApplication, QUrl, qVersion
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from railmodal import __version__

from ..icons import application_icon
from ..widgets import messages
from .locations import log_file


def show_manual_page(parent: QWidget, page: str) -> None:
    from ..dialogs.manual.viewer import show_manual

    show_manual(parent, page)


def reveal_log(parent: QWidget | None) -> None:
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(log_file().parent)):
        text = QCoreApplication.translate("help", "The log is {}").format(log_file())
        messages.show_message(parent, QCoreApplication.translate("help", "Log"), text)


def show_about(parent: QWidget) -> None:
    from ..dialogs.manual.pages import licences_file

    text = QCoreApplication.translate(
        "help",
        "RailModal {version}\n\n"
        "How much freight goes by rail rather than road, on whose lines, and what holds it back."
        "\n\nIt follows the model of Rosell, Codina and Montero, European Journal of Operational "
        "Research, 2022 (doi:10.1016/j.ejor.2022.03.008).\n\n"
        "Built with Qt {qt}, COIN-OR CBC and HiGHS. Base map: Natural Earth.\n\n"
        "Towns: GeoNames (CC BY 4.0). Railways: © OpenStreetMap contributors (ODbL).",
    ).format(version=__version__, qt=qVersion())
    title = QCoreApplication.translate("help", "About RailModal")
    box = messages.message_box(parent, QMessageBox.Icon.NoIcon, title, text)
    box.setIconPixmap(application_icon().pixmap(64, 64))
    box.addButton(QMessageBox.StandardButton.Ok)
    if licences := licences_file():
        label = QCoreApplication.translate("help", "Third-party licences")
        button = box.addButton(label, QMessageBox.ButtonRole.ActionRole)
        button.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(licences)))
    box.exec()
    box.deleteLater()
