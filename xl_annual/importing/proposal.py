"""What an import would do, in words to agree to, and the rows to keep if it is done."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from xl_annual.domain.dates import date_in_digits
from xl_annual.domain.errors import Finding
from xl_annual.importing.draft import Draft
from xl_annual.languages import msgid, sheet_name, tr, trn
from xl_annual.workbook.reading.log import shown
from xl_annual.workbook.wording import worded_headers

ARCHIVE = "Replaced rows"

# Each heading over all of its rows, and over some of them.
_TO_ADD = msgid("To add: {rows}"), msgid("To add: {rows}, such as")
_TO_FILL_IN = msgid("To fill in: {rows}"), msgid("To fill in: {rows}, such as")
_TO_REPLACE = (
    msgid("To replace, and keep on the sheet {sheet}: {rows}"),
    msgid("To replace, and keep on the sheet {sheet}: {rows}, such as"),
)


@dataclass(frozen=True)
class Proposal:
    source: str  # the file's name
    draft: Draft
    columns: list[tuple[str, str | None]]  # each of the export's, and what it was read as
    remarks: tuple[Finding, ...]

    @property
    def changes_nothing(self) -> bool:
        return not (self.draft.added or self.draft.edited or self.draft.dropped)

    @property
    def counts(self) -> dict[str, int]:
        draft = self.draft
        return {
            "added": len(draft.added),
            "replaced": len(draft.replaced),
            "filled in": len(draft.edited.keys() - {*draft.replaced}),
            "unchanged": draft.unchanged,
        }

    def lines(self, examples: int, remarks: int | None = None) -> list[str]:
        draft, counts = self.draft, self.counts
        read = [
            tr("{header} as {column}", header=theirs, column=ours) for theirs, ours in self.columns if ours
        ]
        unread = [theirs for theirs, ours in self.columns if not ours]
        lines = [
            tr("{file} goes into {table}.", file=self.source, table=draft.table.name),
            tr("Columns read: {columns}.", columns=_cut(read, 14)),
        ]
        lines += [tr("Not read: {columns}.", columns=_cut(unread, 8))] * bool(unread)
        if self.changes_nothing:
            lines.append(tr("{table} already has all of it: nothing changes.", table=draft.table.name))
        filled = sorted(draft.edited.keys() - {*draft.replaced})
        parts = [
            (_TO_ADD, counts["added"], [_row(row) for row in draft.added[:examples]]),
            (_TO_FILL_IN, len(filled), [self._change(i) for i in filled[:examples]]),
            (_TO_REPLACE, counts["replaced"], [self._change(i) for i in draft.replaced[:examples]]),
        ]
        for (whole, sample), count, rows in parts:
            if count:
                heading = tr(
                    sample if 0 < len(rows) < count else whole, rows=_n_rows(count), sheet=sheet_name(ARCHIVE)
                )
                lines += [heading, *(f"  - {row}" for row in rows)]
        if counts["unchanged"] and not self.changes_nothing:
            lines.append(tr("Already there: {rows}", rows=_n_rows(counts["unchanged"])))
        listed = self.remarks[:remarks]
        return [*lines, *[tr("Check these:")] * bool(listed), *(f"  - {remark}" for remark in listed)]

    def archive(self) -> list[Sequence[Any]]:
        """Nothing, if nothing is replaced."""
        draft = self.draft
        if not (replaced := draft.replaced):
            return []
        now = datetime.now()
        heading = tr(
            "{table}: replaced by {file} on {date} at {time}",
            table=draft.table.name,
            file=self.source,
            date=date_in_digits(now.date()),
            time=f"{now:%H:%M}",
        )
        return [
            [heading],
            worded_headers(draft.table, draft.old.headers),
            *(draft.old.rows[i] for i in replaced),
        ]

    def _change(self, index: int) -> str:
        draft, old = self.draft, self.draft.old.rows[index]
        if index in draft.dropped:
            return tr("{row} (removed)", row=_row(old))
        changes = [
            tr(
                "{column}: {old} becomes {new}",
                column=draft.headers[j],
                old=_cell(old[j] if j < len(old) else None),
                new=_cell(draft.rows[index][j]),
            )
            for j in sorted(draft.edited[index])
        ]
        return f"{_row(old[: 2 if draft.table.shape == 'list' else 1])}: {_cut(changes, 4)}"


def _n_rows(count: int) -> str:
    return trn("{count} row", "{count} rows", count)


def _cell(value: object) -> str:
    if type(value) is float and abs(value) > 1:
        value = round(value, 2)
    return tr("blank") if value is None else shown(value).strip('"')


def _row(cells: Sequence[object]) -> str:
    return _cut([_cell(cell) for cell in cells if cell is not None], 8)


def _cut(items: Sequence[str], most: int) -> str:
    first, more = ", ".join(items[:most]), len(items) - most
    return (
        trn("{names} and {n} more", "{names} and {n} more", more, names=first, n=more) if more > 0 else first
    )
