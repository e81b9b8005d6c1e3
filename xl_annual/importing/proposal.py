"""What an import would do, in words to agree to, and the rows to keep if it is done."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from xl_annual.domain.errors import Finding
from xl_annual.domain.words import counted
from xl_annual.importing.draft import Draft
from xl_annual.workbook.reading.log import shown

ARCHIVE = "Replaced rows"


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
        read = [f"{theirs} as {ours}" for theirs, ours in self.columns if ours]
        unread = [theirs for theirs, ours in self.columns if not ours]
        lines = [f"{self.source} goes into {draft.table.name}.", f"Columns read: {_cut(read, 14)}."]
        lines += [f"Not read: {_cut(unread, 8)}."] * bool(unread)
        if self.changes_nothing:
            lines.append(f"{draft.table.name} already has all of it: nothing changes.")
        filled = sorted(draft.edited.keys() - {*draft.replaced})
        parts = {
            "To add": (counts["added"], [_row(row) for row in draft.added[:examples]]),
            "To fill in": (len(filled), [self._change(i) for i in filled[:examples]]),
            f"To replace, and keep on the sheet {ARCHIVE}": (
                counts["replaced"],
                [self._change(i) for i in draft.replaced[:examples]],
            ),
            "Already there": (counts["unchanged"] * (not self.changes_nothing), []),
        }
        for heading, (count, rows) in parts.items():
            if count:
                such_as = ", such as" * (0 < len(rows) < count)
                lines += [f"{heading}: {counted(count, 'row')}{such_as}", *(f"  - {row}" for row in rows)]
        listed = self.remarks[:remarks]
        return [*lines, *["Check these:"] * bool(listed), *(f"  - {remark}" for remark in listed)]

    def archive(self) -> list[Sequence[Any]]:
        """Nothing, if nothing is replaced."""
        draft = self.draft
        if not (replaced := draft.replaced):
            return []
        heading = f"{draft.table.name}: replaced by {self.source} on {datetime.now():%Y-%m-%d at %H:%M}"
        return [[heading], draft.old.headers, *(draft.old.rows[i] for i in replaced)]

    def _change(self, index: int) -> str:
        draft, old = self.draft, self.draft.old.rows[index]
        if index in draft.dropped:
            return f"{_row(old)} (removed)"
        changes = [
            f"{draft.headers[j]}: {_cell(old[j] if j < len(old) else None)} becomes "
            f"{_cell(draft.rows[index][j])}"
            for j in sorted(draft.edited[index])
        ]
        return f"{_row(old[: 2 if draft.table.shape == 'list' else 1])}: {_cut(changes, 4)}"


def _cell(value: object) -> str:
    if type(value) is float and abs(value) > 1:
        value = round(value, 2)
    return "blank" if value is None else shown(value).strip('"')


def _row(cells: Sequence[object]) -> str:
    return _cut([_cell(cell) for cell in cells if cell is not None], 8)


def _cut(items: Sequence[str], most: int) -> str:
    return ", ".join(items[:most]) + f" and {len(items) - most} more" * (len(items) > most)
