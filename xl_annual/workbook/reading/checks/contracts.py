"""Whether each contract has its hours, and the rules that fit them."""

import numpy as np

from xl_annual.domain.attendance import Attendance
from xl_annual.languages import tr
from xl_annual.workbook.reading.log import BAD, Log, known, shown
from xl_annual.workbook.reading.records import Cells
from xl_annual.workbook.reading.staff import Staff

OF_COLLEAGUES, OF_THE_RANGE = 0.85, 0.72  # a mean week below this share of either is a part-timer's


def check_annual_hours(staff: Staff, cells: Cells, log: Log) -> None:
    blank = [row for row in staff.rows if row["Annual hours"] is None and row["Agreement"] is not BAD]
    blank = [row for row in blank if cells.of(row)["FullTimeHours"] is None]
    if not blank:
        return
    if "Annual hours" not in blank[0].places.columns:
        log.error(
            blank[0].places.header,
            tr("Staff has no column Annual hours."),
            tr("Add it, or fill in FullTimeHours."),
        )
        return
    for row in blank:
        log.error(
            row.place("Annual hours"),
            tr("Annual hours is blank."),
            tr("Fill it in, or fill in FullTimeHours."),
        )


def check_part_timers(staff: Staff, cells: Cells, present: Attendance, log: Log) -> None:
    low, high, full_time = cells["MinWeeklyHours"], cells["MaxWeeklyHours"], cells["FullTimeHours"]
    if not known(low, high):
        return
    means = {
        (i, k): present.mean_week[i, present.mix[i, k].argmax()] / (row["FTE"] if known(row["FTE"]) else 1.0)
        for i, rows in enumerate(staff.contracts)
        for k, row in enumerate(rows)
        if present.mix[i, k].max() == 1
    }
    # A contract that no range could hold is a slip, and no measure of the others.
    usual = float(
        np.percentile([mean for mean in means.values() if mean <= high] or [0], 80, method="higher")
    )
    if known(full_time):
        usual = max(usual, full_time / present.share.shape[1])
    least = max(OF_COLLEAGUES * min(usual, high), OF_THE_RANGE * (low + high) / 2)
    for (i, k), mean in means.items():
        row = staff.contracts[i][k]
        if (
            0 < mean < least
            and row["FTE"] is None
            and row["Max weekly hours"] is None
            and cells.of(row)["MaxWeeklyHours"] == high
        ):
            log.remark(
                row.place("Annual hours"),
                tr(
                    "{employee} has a mean week of {mean:.1f} hours, but may be planned like a "
                    "full-timer, for up to {most:g}.",
                    employee=shown(row["Employee"]),
                    mean=mean,
                    most=high,
                ),
                tr(
                    "For a part-timer, fill in FTE in Staff, or their own Max weekly hours. "
                    "Otherwise type 1 as FTE."
                ),
            )
