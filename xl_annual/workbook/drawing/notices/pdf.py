"""Notices on A4 pages, from top to bottom: who and when, what changes, the year, the balance, the key."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from xl_annual.languages import speaking, tr
from xl_annual.workbook.drawing import styles as look
from xl_annual.workbook.drawing.notices.document import POINT, Document, Style, new_document
from xl_annual.workbook.drawing.notices.parts import Key, Notice, Shade, Table

_LEFT, _WIDTH, _TOP, _BOTTOM = 15.0, 180.0, 13.0, 283.0
_GUTTER, _PAD = 5.0, 1.2
_SIZES = (10.0, 9.0, 8.0, 7.0)  # the largest with which it fits one page
_SIZE_ON_SEVERAL = 8.0
_LEADING = 1.42
_MOST_ABREAST, _FEWEST_ROWS, _MOST_ROWS = 3, 4, 27  # of a table's blocks
_FILLS: dict[Shade, str] = {"past": look.PALE_GREY, "changed": "#FFF0B8"}


class _Piece(NamedTuple):
    """What no page break may cut."""

    height: float
    draw: Callable[[float], None]  # given its top


def pdf_of(notices: Sequence[Notice], title: str) -> bytes:
    """Each notice begins on a leaf of its own, printed on both sides or not. Raises NoFontError."""
    with new_document({text for notice in notices for text in notice.texts()}) as document:
        pdf = document.pdf
        pdf.set_title(title)
        pdf.set_creator("xl-annual")
        pdf.set_lang(notices[0].language)
        for notice in notices:
            if pdf.page % 2:
                pdf.add_page()
            with speaking(notice.language):
                _draw(document, notice, bookmark=len(notices) > 1)
        return bytes(pdf.output())


def _draw(document: Document, notice: Notice, *, bookmark: bool) -> None:
    for size in _SIZES:
        pages = _paged(_Setter(document, size).pieces(notice))
        if len(pages) == 1:
            break
    else:
        pages = _paged(_Setter(document, _SIZE_ON_SEVERAL).pieces(notice))
    for number, page in enumerate(pages, 1):
        document.pdf.add_page()
        if bookmark and number == 1:
            document.pdf.start_section(notice.name)
        for top, piece in page:
            piece.draw(top)
        if len(pages) > 1:
            style, of = (
                Style(8, colour=look.GREY),
                tr("Page {page} of {pages}", page=number, pages=len(pages)),
            )
            document.write(_LEFT, _BOTTOM + 5, notice.name, style, 0.75 * _WIDTH)
            document.write(_LEFT + _WIDTH - document.width(of, style), _BOTTOM + 5, of, style, _WIDTH)


def _paged(pieces: Iterator[_Piece]) -> list[list[tuple[float, _Piece]]]:
    pages: list[list[tuple[float, _Piece]]] = [[]]
    top = _TOP
    for piece in pieces:
        if top + piece.height > _BOTTOM and pages[-1]:
            pages.append([])
            top = _TOP
        pages[-1].append((top, piece))
        top += piece.height
    return pages


class _Setter:
    def __init__(self, document: Document, size: float) -> None:
        self.document, self.size, self.line = document, size, size * POINT * _LEADING

    def pieces(self, notice: Notice) -> Iterator[_Piece]:
        yield self._head(notice)
        yield self._paragraph(notice.lead, Style(self.size + 2, bold=True), above=2.5)
        for table in filter(None, (notice.changes, notice.year, notice.balance)):
            yield from self._table(table)
        half = math.ceil(len(notice.keys) / 2)
        for at in range(half):
            yield self._keys(notice.keys[at::half], above=0 if at else self.line)
        if notice.footnote:
            yield self._paragraph(notice.footnote, self._small, above=self.line / 3)

    @property
    def _small(self) -> Style:
        return Style(max(self.size - 1, min(_SIZES)), colour=look.GREY)

    def _styled(self, shade: Shade) -> Style:
        return Style(self.size, shade == "changed", look.GREY if shade == "past" else "#000000")

    def _paragraph(
        self, text: str, style: Style, left: float = _LEFT, width: float = _WIDTH, above: float = 0
    ) -> _Piece:
        lines, height = self.document.lines(text, style, width), style.size * POINT * _LEADING

        def draw(top: float) -> None:
            for at, line in enumerate(lines):
                self.document.write(left, top + above + (at + 0.75) * height, line, style, width, text)

        return _Piece(above + len(lines) * height, draw)

    def _head(self, notice: Notice) -> _Piece:
        plain = Style(10)
        dates = max(self.document.width(text, plain) for text in notice.dates)
        room = _WIDTH - dates - _GUTTER
        left = _stacked(
            self._paragraph(notice.employer, Style(11), width=room),
            self._paragraph(notice.title, Style(16, True, look.NAVY), width=room),
            self._paragraph(notice.name, Style(14), width=room),
        )
        right = _stacked(
            *(self._paragraph(t, plain, _LEFT + _WIDTH - dates, dates + 1) for t in notice.dates)
        )
        height = max(left.height, right.height) + 1.5

        def draw(top: float) -> None:
            left.draw(top)
            right.draw(top)
            self.document.fill(_LEFT, top + height, _WIDTH, 0.4, look.NAVY)

        return _Piece(height, draw)

    def _table(self, table: Table) -> Iterator[_Piece]:
        """In blocks side by side, as many as fit."""
        if not table.rows:
            return
        headers = [column.header for column in table.columns]
        rows = [([str(cell) for cell in row.cells], row.shade) for row in table.rows]
        styled = [(headers, Style(self.size, True)), *((cells, self._styled(shade)) for cells, shade in rows)]
        needs = [
            2 * _PAD + max(self.document.width(cells[at], style) for cells, style in styled)
            for at in range(len(headers))
        ]
        abreast = max(1, min(_MOST_ABREAST, int((_WIDTH + _GUTTER) / (sum(needs) + _GUTTER))))
        room = min((_WIDTH + _GUTTER) / abreast - _GUTTER, max(sum(needs), _WIDTH / 2), _WIDTH)
        widths = [need * room / sum(needs) for need in needs]
        heading = self._paragraph(table.heading, Style(self.size + 1, True, look.NAVY), above=self.line / 2)
        for start in range(0, len(rows), abreast * _MOST_ROWS):
            part = rows[start : start + abreast * _MOST_ROWS]
            tall = max(math.ceil(len(part) / abreast), min(len(part), _FEWEST_ROWS))
            draw = partial(
                self._blocks, table, widths, [part[at : at + tall] for at in range(0, len(part), tall)]
            )
            yield _stacked(heading, _Piece((tall + any(headers)) * self.line, draw))

    def _blocks(
        self, table: Table, widths: list[float], blocks: list[list[tuple[list[str], Shade]]], top: float
    ) -> None:
        document, room, headers = self.document, sum(widths), [column.header for column in table.columns]
        for number, block in enumerate(blocks):
            left = _LEFT + number * (room + _GUTTER)
            rows = [(cells, self._styled(shade), _FILLS.get(shade)) for cells, shade in block]
            if any(headers):
                rows.insert(0, (headers, Style(self.size, True, look.NAVY), look.PALE_BLUE))
            # In three passes, since each change of colour is slow.
            tops = [top + at * self.line for at in range(len(rows))]
            for y, (_, _, fill) in zip(tops, rows, strict=True):
                if fill:
                    document.fill(left, y, room, self.line, fill)
            for y in tops:
                document.fill(left, y + self.line - 0.1, room, 0.1, look.RULE)
            for y, (cells, style, _) in zip(tops, rows, strict=True):
                x = left + _PAD
                for text, column, width in zip(cells, table.columns, widths, strict=True):
                    if text:
                        most = width - 2 * _PAD
                        indent = max(0, most - document.width(text, style)) if column.right else 0
                        document.write(x + indent, y + 0.74 * self.line, text, style, most)
                    x += width

    def _keys(self, keys: Sequence[Key], above: float) -> _Piece:
        """One or two, side by side."""
        room, mark = (_WIDTH + _GUTTER) / 2, 1.4 * self.size
        lefts = [_LEFT + at * room for at in range(len(keys))]
        meanings = [
            self._paragraph(key.meaning, self._small, left + mark + _PAD, room - mark - _PAD - _GUTTER)
            for key, left in zip(keys, lefts, strict=True)
        ]
        line = self._small.size * POINT * _LEADING

        def draw(top: float) -> None:
            for key, left, meaning in zip(keys, lefts, meanings, strict=True):
                if key.shade:
                    self.document.fill(left, top + above, mark, line, _FILLS[key.shade])
                style = self._styled(key.shade)._replace(size=self._small.size)
                self.document.write(left + _PAD, top + above + 0.75 * line, key.mark, style, mark - 2 * _PAD)
                meaning.draw(top + above)

        return _Piece(above + max(meaning.height for meaning in meanings), draw)


def _stacked(*pieces: _Piece) -> _Piece:
    def draw(top: float) -> None:
        for piece in pieces:
            piece.draw(top)
            top += piece.height

    return _Piece(sum(piece.height for piece in pieces), draw)
