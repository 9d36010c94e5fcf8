# The one PyInstaller spec: a folder with a console and a windowed launcher. installers.py runs it.
import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)

import contents
import notices
from layout import CONSOLE, MIME_TYPE, NOTICES, PACKAGING, ROOT, VERSION, WINDOWED, draw_icon

sys.path.insert(0, str(ROOT))
work = Path(workpath)

found = Analysis(
    [str(PACKAGING / "launcher.py")],
    pathex=[str(ROOT)],
    datas=contents.own_files(),
    excludes=contents.UNUSED_MODULES,
    # A kernel's file is named after its source, and the fault log quotes source too.
    module_collection_mode={"gridplanner": "pyz+py"},
)
files = [entry for entry in found.binaries + found.datas if contents.is_needed(entry)]
files += contents.pvlib_files() + contents.kernel_files(work / "kernels")
(work / NOTICES).write_text(notices.text_for([*found.pure, *files]), encoding="utf-8")
files.append((NOTICES, str(work / NOTICES), "DATA"))

# The app starts no Python workers, and these would slow every launch.
scripts = [entry for entry in found.scripts if "multiprocess" not in entry[0]]
modules = PYZ(found.pure)
icon_name, side_px = ("app.icns", 512) if sys.platform == "darwin" else ("app.ico", 256)
icon = None if sys.platform == "linux" else str(draw_icon(work / icon_name, side_px))
# On Linux the two would be the same bytes, so installers.py makes the second a link.
names = [CONSOLE] if sys.platform == "linux" else [WINDOWED, CONSOLE]
launchers = [
    EXE(modules, scripts, name=name, console=name == CONSOLE, icon=icon,
        exclude_binaries=True, upx=False)
    for name in names
]
folder = COLLECT(*launchers, files, name="gridplanner", upx=False)

if sys.platform == "darwin":
    project_type = "org.gridplanner.project"
    BUNDLE(
        folder,
        name="gridplanner.app",
        icon=icon,
        version=VERSION,
        bundle_identifier="org.gridplanner.app",
        info_plist={
            "CFBundleExecutable": WINDOWED,
            # The pinned Qt, numpy and scipy are built for macOS 14, and numba only for arm64.
            "LSMinimumSystemVersion": "14.0",
            "LSArchitecturePriority": ["arm64"],
            "LSBackgroundOnly": False,  # which the console launcher would set
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [{
                "CFBundleTypeName": "gridplanner project",
                "CFBundleTypeRole": "Editor",
                "CFBundleTypeIconFile": icon_name,
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [project_type],
            }],
            "UTExportedTypeDeclarations": [{
                "UTTypeIdentifier": project_type,
                "UTTypeDescription": "gridplanner project",
                "UTTypeConformsTo": ["public.data", "public.content"],
                "UTTypeTagSpecification": {
                    "public.filename-extension": ["gridplan"],
                    "public.mime-type": [MIME_TYPE],
                },
            }],
        },
    )
