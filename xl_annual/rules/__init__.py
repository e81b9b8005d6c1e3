"""The rules, in a folder for each family. docs/architecture.md says how to add one."""

from xl_annual.rules import (
    allowed_hours,
    averages,
    balance,
    changes,
    contract,
    corridor,
    cover,
    holidays,
    jumps,
    notice,
    overtime,
    pools,
    teams,
    week_counts,
    weekly_range,
)

# In the order in which sheets, summaries and breaches list them.
FAMILIES = (
    weekly_range.FAMILY,
    allowed_hours.FAMILY,
    contract.FAMILY,
    overtime.FAMILY,
    averages.FAMILY,
    balance.FAMILY,
    pools.FAMILY,
    corridor.FAMILY,
    teams.FAMILY,
    changes.FAMILY,
    week_counts.FAMILY,
    jumps.FAMILY,
    holidays.FAMILY,
    notice.FAMILY,
    cover.FAMILY,
)
