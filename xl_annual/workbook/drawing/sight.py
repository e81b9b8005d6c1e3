"""Which inputs are in sight: those that every firm needs, those that hold something, and those asked for."""

from xl_annual.domain.declaration import Input, Table
from xl_annual.domain.implied import TEMP_COST
from xl_annual.domain.settings import AGREEMENT, AGREEMENTS
from xl_annual.workbook import names
from xl_annual.workbook.contents import STARTING, Contents
from xl_annual.workbook.names.topics import FIRST_SETTINGS, FIRST_TABLES, ON_REQUEST, TOPICS, joined


class Sight:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._filled = {name for name, content in contents.tables.items() if content.has_rows}
        opened = (topic for topic in TOPICS.values() if topic.opened_by in self._filled)
        self._asked = joined([*contents.asked, *opened])

    def has_table(self, table: Table) -> bool:
        asked = {*FIRST_TABLES, *self._asked.tables, *(name for name, _ in self._asked.columns)}
        return table.name in asked or table.name in self._filled.difference(self._contents.unshown)

    def has_column(self, table: Table, column: Input) -> bool:
        which = table.name, column.name
        return (
            which not in ON_REQUEST
            or which in self._asked.columns
            or (which == (names.STAFF.name, AGREEMENT) and AGREEMENTS in self._filled)
            or not self._contents.tables[table.name].is_blank(column.name)
        )

    def has_setting(self, setting: Input) -> bool:
        name = setting.name
        if self._contents.settings.get(name) not in (None, setting.default, STARTING.get(name)):
            return True
        has_a_column = name == TEMP_COST and self.has_table(names.TASKS)
        return name in self._asked.settings or (name in FIRST_SETTINGS and not has_a_column)
