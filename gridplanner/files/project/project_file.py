"""The `.gridplan` file: a zip of one JSON document and plain arrays. See docs/file-format.md."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any, Literal

import numpy as np
from pydantic import ValidationError

from gridplanner.files.atomic import atomic_write
from gridplanner.files.project import limits, migration
from gridplanner.files.project.validation import first_fault_validator
from gridplanner.files.tables.text_file import read_bytes
from gridplanner.project.base import Frozen, describe_error
from gridplanner.project.editing import Ref, find
from gridplanner.project.errors import InputError
from gridplanner.project.model import Project
from gridplanner.project.series import Series
from gridplanner.project.words import tr
from gridplanner.project.year import HOURS_PER_YEAR
from gridplanner.studies.result import Result
from gridplanner.version import __version__

SUFFIX = ".gridplan"
FORMAT_VERSION = 2

_DOCUMENT = "project.json"
_SERIES_NAME = re.compile(r"series/([0-9a-f]{32})\.f64")
_SERIES_BYTES = 8 * HOURS_PER_YEAR
_ZIP_ENTRY_MARK = b"PK\x01\x02"


class Contents(Frozen):
    format: Literal["gridplan"] = "gridplan"
    format_version: int = FORMAT_VERSION
    written_by: str = f"gridplanner {__version__}"
    project: Project
    results: tuple[Result, ...] = ()


def save_project(path: Path, project: Project, results: Iterable[Result] = ()) -> None:
    """Write the project with the last result of each study that it still has."""
    latest = {Ref(result.site, "studies", result.study): result for result in results}
    kept = tuple(_thinned(result) for ref, result in latest.items() if find(project, ref))
    series: dict[str, Series] = {}
    document = Contents(project=project, results=kept).model_dump_json(indent=1, context=series)
    members = {_DOCUMENT: document.encode()}
    members |= {f"series/{digest}.f64": held.values.tobytes() for digest, held in series.items()}
    try:
        limits.check_members(len(members))
        limits.check_sizes(len(members[_DOCUMENT]), sum(map(len, members.values())))
        limits.check_shape(io.BytesIO(members[_DOCUMENT]))
    except limits.LimitError as excess:
        raise InputError(
            tr(
                "{path} would have {excess}, too much to open again. "
                "Split its sites over two files.",
                path=path,
                excess=excess,
            )
        ) from None
    with atomic_write(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            # A ZipInfo's fixed date makes the same project give the same bytes.
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=1)


def _thinned(result: Result) -> Result:
    """A search of hours records more points for its chart than one list of the file may hold."""
    step = len(result.convergence) // limits.MAX_ENTRIES + 1
    return result.model_copy(update={"convergence": result.convergence[::-step][::-1]})


def load_project(path: Path) -> Contents:
    content = read_bytes(path, limits.MAX_UNPACKED_BYTES)
    if not content.strip(b"\0"):
        raise _damaged(path, tr("It is empty, as when copying it was cut short."))
    if not content.startswith(b"PK"):
        raise _not_a_project(path)
    try:
        limits.check_members(content.count(_ZIP_ENTRY_MARK))  # opening the zip lists them all
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _DOCUMENT not in archive.namelist():
                raise _not_a_project(path)
            document = _read_document(archive, path)
            if is_old := document["format_version"] == 1:
                migration.upgrade_document(document)
            Result.model_rebuild()  # first, so that its schema is made only once
            contents: Contents = first_fault_validator(Contents).validate_python(
                document, context=_read_series(archive, path)
            )
            if not is_old:
                return contents
            results = (
                migration.with_todays_digest(each, contents.project) for each in contents.results
            )
            return contents.model_copy(update={"results": tuple(results)})
    except InputError:
        raise
    except limits.LimitError as excess:
        raise _damaged(path, tr("It has {excess}, which no project has.", excess=excess)) from None
    except ValidationError as error:
        raise _damaged(path, describe_error(error.errors()[0], None)) from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        ValueError,
        OverflowError,
        RuntimeError,
    ):
        raise _damaged(path, tr("It is cut short, or some of its bytes have changed.")) from None


def _not_a_project(path: Path) -> InputError:
    return InputError(
        tr("{path} is not a gridplanner project. Choose a {suffix} file.", path=path, suffix=SUFFIX)
    )


def _damaged(path: Path, detail: str) -> InputError:
    return InputError(
        tr(
            "{path} is damaged. {detail} It was left as it is; try a backup copy.",
            path=path,
            detail=detail,
        )
    )


def _opened(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    return archive.open(info)


def _member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    with _opened(archive, info) as stream:
        return stream.read(info.file_size + 1)  # never more than it claims, whatever it holds


def _read_document(archive: zipfile.ZipFile, path: Path) -> dict[str, Any]:
    info = archive.getinfo(_DOCUMENT)
    limits.check_sizes(info.file_size, sum(member.file_size for member in archive.infolist()))
    with _opened(archive, info) as stream:
        limits.check_shape(stream)
    document = json.loads(_member(archive, info).decode("utf-8-sig"))
    if not isinstance(document, dict) or document.get("format") != "gridplan":
        raise _damaged(path, tr("Its {part} does not describe a project.", part=_DOCUMENT))
    version = document.get("format_version")
    if type(version) is not int or version < 1:
        raise _damaged(path, tr("It has no format version."))
    if version > FORMAT_VERSION:
        raise InputError(
            tr(
                "{path} was saved by a newer gridplanner (format {version}; this one reads up to "
                "{newest}). Install the newer release to open it.",
                path=path,
                version=version,
                newest=FORMAT_VERSION,
            )
        )
    return document


def _read_series(archive: zipfile.ZipFile, path: Path) -> dict[str, Series]:
    series = {}
    for info in archive.infolist():
        if name := _SERIES_NAME.fullmatch(info.filename):
            if info.file_size != _SERIES_BYTES:
                raise _damaged(path, tr("{part} does not hold 8,760 numbers.", part=info.filename))
            try:
                series[name[1]] = Series(np.frombuffer(_member(archive, info), dtype="<f8"))
            except InputError as error:
                raise _damaged(path, f"{info.filename} {error}.") from None
    return series
