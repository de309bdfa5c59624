# The one PyInstaller specification for all systems. Run it through: bootstrap.py build
import sys

sys.path.insert(0, SPECPATH)

import contents
import icons
import licences
import macos
import windows
from environment import ROOT
from product import NAME, PACKAGING, VERSION, WORK
from railmodal._algorithm.engines import cbc_executable

icon = icons.write_icon(WORK, sys.platform)

analysis = Analysis(
    [str(PACKAGING / "launcher.py")],
    pathex=[str(ROOT / "solver"), str(ROOT), str(contents.stage_resources_package(WORK))],
    binaries=[(str(cbc_executable()), "cbc/bin")],
    datas=contents.own_data(),
    hiddenimports=contents.own_modules() + contents.IMPORTED_BY_NAME,
    hookspath=[str(PACKAGING / "hooks")],
    excludes=contents.EXCLUDED_MODULES,
)
files = contents.gather_cbc(list(filter(contents.is_needed, analysis.binaries + analysis.datas)))
notices = licences.write_notices(WORK, [source for _, source, kind in files if kind == "BINARY"])
files.append((notices.name, str(notices), "DATA"))
modules = PYZ(analysis.pure)


def executable(name, **options):
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    details = {"icon": str(icon), "version": windows.version_resource()}
    programs = [
        executable(NAME, console=False, **details),
        executable("railmodal-cli", console=True, **details),
    ]
elif sys.platform == "darwin":
    programs = [executable(NAME, console=False, codesign_identity=macos.signing_identity())]
else:
    programs = [executable("railmodal", console=False)]

folder = COLLECT(*programs, files, name=NAME, upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{NAME}.app",
        icon=str(icon),
        version=VERSION,
        bundle_identifier=macos.IDENTIFIER,
        info_plist=macos.info_plist(icon.name),
    )
