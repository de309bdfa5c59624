"""python-docx opens parts/../templates, so the folder of its parts must exist on disk too."""

from PyInstaller.utils.hooks import collect_data_files

datas = collect_data_files("docx") + collect_data_files(
    "docx", include_py_files=True, includes=["parts/__init__.py"]
)
