"""The files in a zip or gzip archive. They are unpacked in memory, and only up to a limit."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePosixPath

from gridplanner.files.choices import shown_value
from gridplanner.files.reading import Reading
from gridplanner.files.tables.text_file import MAX_FILE_BYTES, read_bytes
from gridplanner.project.errors import InputError
from gridplanner.project.words import tr

ALL = "all"
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_MEMBERS = 2000
_BLOCK_BYTES = 2**20
_WORKBOOK_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DATA = re.compile(r"(?i).*\.(?:csv|txt|tsv|dat|dmd|rdb|json|epw|tm2|tmy[23]|xls[xmb]?|ods)")
_NOT_DATA = re.compile(r"(?i)^[.~]|read.?me|licen[cs]e|metadata|manifest|citation")


def contents(reading: Reading) -> Iterator[tuple[str, bytes]]:
    """The name and the bytes of the file, or of each chosen file in it if it is an archive."""
    content = read_bytes(reading.path, MAX_FILE_BYTES)
    with _unpacking():
        if content.startswith(b"\x1f\x8b"):
            yield reading.name, _gunzipped(content)
        elif content.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(content)):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if _WORKBOOK_PARTS.intersection(archive.namelist()):
                    yield reading.name, content
                else:
                    for member in _chosen_members(archive, reading):
                        yield member.filename, archive.read(member)
        else:
            yield reading.name, content


def read_members(content: bytes, names: Sequence[str]) -> dict[str, bytes]:
    """These files of a zip archive."""
    with _unpacking(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = _checked([archive.getinfo(name) for name in names])
        return {member.filename: archive.read(member) for member in members}


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    # zipfile raises RuntimeError for a password, and its subclass for an unknown method.
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise _cannot_unpack() from None


def _chosen_members(archive: zipfile.ZipFile, reading: Reading) -> list[zipfile.ZipInfo]:
    members = {
        member.filename: member
        for member in sorted(archive.infolist(), key=lambda member: member.filename)
        if _DATA.fullmatch(member.filename)
        and not _NOT_DATA.search(PurePosixPath(member.filename).name)
    }
    if not 0 < len(members) <= MAX_MEMBERS:
        raise InputError(
            tr(
                "it is an archive with {count} CSV, text, EPW, JSON or workbook files, and from 1 "
                "to {most} are read. Unpack it, and choose the file that you need",
                count=len(members),
                most=MAX_MEMBERS,
            )
        )
    options = [*members, ALL] if len(members) > 1 else list(members)
    if len(members) > 1 and not reading.is_chosen("member"):
        text = tr(
            "It holds several files. Read one, or join them with '{all}'.",
            all=shown_value("member", ALL),
        )
        raise reading.question("member", text, options)
    name = reading.pick("member", options, "" if len(members) > 1 else options[0])
    return _checked(list(members.values()) if name == ALL else [members[name]])


def _checked(chosen: list[zipfile.ZipInfo]) -> list[zipfile.ZipInfo]:
    # zipfile stops at the size that is declared, but only with these two methods.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in chosen):
        raise _cannot_unpack()
    _check_size(sum(member.file_size for member in chosen))
    return chosen


def _gunzipped(content: bytes) -> bytes:
    unpacked = io.BytesIO()
    with gzip.open(io.BytesIO(content)) as stream:
        while block := stream.read(_BLOCK_BYTES):
            unpacked.write(block)
            _check_size(unpacked.tell())
    return unpacked.getvalue()


def _check_size(size_bytes: int) -> None:
    if size_bytes > MAX_UNPACKED_BYTES:
        raise InputError(
            tr(
                "it would unpack to more than {megabytes} MB. Unpack it yourself, and choose the "
                "file that you need",
                megabytes=MAX_UNPACKED_BYTES // 2**20,
            )
        )


def _cannot_unpack() -> InputError:
    return InputError(
        tr(
            "it is an archive that is damaged, locked or packed in an unusual way. Unpack it "
            "yourself, or download it again"
        )
    )
