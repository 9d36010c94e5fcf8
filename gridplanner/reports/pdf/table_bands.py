"""Tables that fit the page's width, and break over pages under repeated headings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLineF, QRectF

from gridplanner.project.words import tr
from gridplanner.reports.colours import LIGHT
from gridplanner.reports.drawing.canvas import LEFT, RIGHT
from gridplanner.reports.pdf.paper import CAPTION, SMALL, Band, Paper, Style
from gridplanner.reports.pdf.text_bands import paragraph
from gridplanner.reports.views.tables import Table

_PAD_PX = 4
_LEAST_SIZE_PX = 9
_WRAPS_FROM_PX = 120  # text gives way down to this width; a figure never does
_MOST_SPARE_PX = 110  # across a wider gap, the eye loses the row
_MOST_LINES = 12  # of a row in one piece
_LONGEST_WORD = 24  # longer cells are prose, wherever their column is
_KEPT_ROWS = 14  # a table up to this long is not broken


def table_bands(
    paper: Paper, title: str, table: Table, width_px: float, style: Style = SMALL
) -> Iterator[Band]:
    """What is too wide even in small type is cut into parts, which each repeat the first column."""
    for size_px in range(style.size_px, _LEAST_SIZE_PX - 1, -1):
        least, *wishes = _widths(paper, table, Style(size_px))
        if sum(least) <= width_px:
            break
    parts = _parts(least, width_px)
    for number, columns in enumerate(parts, 1):
        shares = [least[at] for at in columns]
        for wanted in wishes:
            shares = _shared(shares, [wanted[at] for at in columns], width_px)
        if table.text_columns >= len(table.titles):  # prose: the widest column takes what is spare
            widest = max(range(len(shares)), key=shares.__getitem__)
            shares[widest] += width_px - sum(shares)
        spare_px = min((width_px - sum(shares)) / len(shares), _MOST_SPARE_PX)
        widths = {at: share + spare_px for at, share in zip(columns, shares, strict=True)}
        caption = (
            tr("{title} (part {number} of {count})", title=title, number=number, count=len(parts))
            if len(parts) > 1
            else title
        )
        shown = table if number == 1 else _without_blank_rows(table, columns[1:])
        yield from _part(paper, caption, shown, widths, Style(size_px), width_px)


def _widths(paper: Paper, table: Table, style: Style) -> tuple[list[float], ...]:
    """For each column: the least that it can do with, then what its cells want, then its title."""
    bold, least, unwrapped, titled = replace(style, is_bold=True), [], [], []
    for at, title in enumerate(table.titles):
        cell_style = bold if table.has_total else style
        lines = [line for text in table.longest(at) for line in text.splitlines()]
        cells_px = max((paper.measure(line, cell_style) for line in lines), default=0)
        word_px = max((paper.measure(word, bold) for word in title.split()), default=0)
        figures = (table.text_of(row[at], at) for row in table.rows if not isinstance(row[at], str))
        figure_px = paper.measure(max(figures, key=len, default=""), cell_style)
        text_px = min(max(cells_px, word_px), _WRAPS_FROM_PX)
        least.append(max(figure_px, text_px) + 2 * _PAD_PX + 2)
        unwrapped.append(max(least[-1], cells_px + 2 * _PAD_PX + 2))
        titled.append(max(unwrapped[-1], paper.measure(title, bold) + 2 * _PAD_PX + 2))
    return least, unwrapped, titled


def _parts(least: Sequence[float], width_px: float) -> list[list[int]]:
    parts = [[0]]
    for at in range(1, len(least)):
        if len(parts[-1]) > 1 and sum(least[each] for each in (*parts[-1], at)) > width_px:
            parts.append([0])
        parts[-1].append(at)
    return parts


def _without_blank_rows(table: Table, columns: Sequence[int]) -> Table:
    """A column of notes, alone in its part, often has a word for only a few rows."""
    rows = [row for row in table.rows if any(row[at] != "" for at in columns)]
    return replace(table, rows=rows, has_total=table.has_total and rows[-1:] == table.rows[-1:])


def _shared(least: Sequence[float], wanted: Sequence[float], width_px: float) -> list[float]:
    """Small wishes are met first, so that only the longest texts wrap."""
    widths, spare_px = list(least), max(width_px - sum(least), 0)
    order = sorted(range(len(least)), key=lambda at: wanted[at] - least[at])
    for done, at in enumerate(order):
        given_px = min(wanted[at] - least[at], spare_px / (len(order) - done))
        widths[at], spare_px = widths[at] + given_px, spare_px - given_px
    return widths


def _is_prose(table: Table, column: int) -> bool:
    is_long = any(len(text) > _LONGEST_WORD for text in table.longest(column))
    return column < table.text_columns or is_long


def _part(
    paper: Paper, title: str, table: Table, widths: dict[int, float], style: Style, width_px: float
) -> Iterator[Band]:
    bold = replace(style, is_bold=True)
    sides = {at: LEFT if _is_prose(table, at) else RIGHT for at in widths}

    def paint(cells: list[list[str]], font: Style, height_px: float, back: str, rule: str) -> None:
        if back:
            paper.box(QRectF(0, 0, sum(widths.values()), height_px), back)
        if rule:
            paper.line(QLineF(0, 0, sum(widths.values()), 0), rule, 0.8)
        x = 0.0
        for (at, column_px), lines in zip(widths.items(), cells, strict=True):
            room = QRectF(x + _PAD_PX, 1.5, column_px - 2 * _PAD_PX, 0)
            paper.write(lines, font, room, sides[at])
            x += column_px

    def row(texts: Sequence[str], font: Style, back: str, rule: str = "") -> Iterator[Band]:
        cells = [paper.wrap(texts[at], font, px - 2 * _PAD_PX) for at, px in widths.items()]
        for piece in range(math.ceil(max(map(len, cells)) / _MOST_LINES)):
            shown = [lines[piece * _MOST_LINES : (piece + 1) * _MOST_LINES] for lines in cells]
            height_px = max(map(len, shown)) * font.line_px + 3
            yield Band(height_px, partial(paint, shown, font, height_px, back, rule))

    def head(caption: str) -> list[Band]:
        above = [*paragraph(paper, caption, CAPTION, width_px), Band(3)] if title else []
        titles = row(table.titles, bold, LIGHT.selection) if any(table.titles[1:]) else ()
        return [replace(band, keeps_next=True) for band in (*above, *titles)]

    yield from head(title)
    repeated, count = head(tr("{title} (continued)", title=title)), len(table.rows)
    for line, cells in enumerate(table.rows):
        is_total = table.has_total and line == count - 1
        texts = [table.text_of(cell, at) for at, cell in enumerate(cells)]
        back = LIGHT.window if line % 2 and not is_total else ""
        keeps = line < count - 1 and (count <= _KEPT_ROWS or line < 2 or line >= count - 3)
        for band in row(texts, bold if is_total else style, back, LIGHT.muted * is_total):
            yield replace(band, keeps_next=keeps, head=repeated)
    yield Band(14)
