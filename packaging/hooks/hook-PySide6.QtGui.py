"""Replaces PyInstaller's hook: a plug-in dropped here does not bring GTK or Qt Quick with it."""

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

from contents import is_needed_by_qt

hiddenimports, _binaries, datas = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in _binaries if is_needed_by_qt(source)]
