"""The manual: the Markdown pages of docs/, in their reading order."""

import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gridplanner.files.resources import manual_folder

_TABLE_ROW_LINK = re.compile(r"^\|.*?\(docs/([\w-]+\.md)", re.MULTILINE)


@dataclass(frozen=True)
class ManualPage:
    path: Path
    title: str
    text: str
    is_listed: bool  # in the README's table; the others are not for users, and open from links

    def matches(self, words: Sequence[str]) -> int:
        """How often the words occur; 0 unless all of them do."""
        counts = [self.text.casefold().count(word.casefold()) for word in words]
        return sum(counts) if all(counts) else 0


def manual_pages() -> dict[str, ManualPage]:
    """By their paths under docs/, in the order of the README's table. The others come last."""
    folder = manual_folder()
    paths = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*.md"))}
    listed = _TABLE_ROW_LINK.findall((folder.parent / "README.md").read_text(encoding="utf-8"))
    return {name: _page(paths[name], name in listed) for name in (*listed, *paths) if name in paths}


def linked_page(name: str, link: str) -> str:
    """The page that a relative link on page `name` leads to."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), link)) if link else name


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link works in both places."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def _page(path: Path, is_listed: bool) -> ManualPage:
    text = path.read_text(encoding="utf-8")
    heading = re.search(r"^# +(.+)", text, re.MULTILINE)
    title = heading[1].replace("`", "") if heading else path.stem
    return ManualPage(path, title, text, is_listed)
