"""The rules, in a folder for each family. docs/architecture.md says how to add one."""

from xl_annual.rules import averages, changes, contract, cover, jumps, week_counts, weekly_range

# In the order in which sheets, summaries and breaches list them.
FAMILIES = (
    weekly_range.FAMILY,
    contract.FAMILY,
    averages.FAMILY,
    changes.FAMILY,
    week_counts.FAMILY,
    jumps.FAMILY,
    cover.FAMILY,
)
