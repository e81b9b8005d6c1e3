"""English, French, Spanish and German: messages, the workbook's own words, and figures."""

from xl_annual.languages.figures import hours_and_minutes, number, percentage, written_date
from xl_annual.languages.messages import msgid, tr, tr_in, trn, wordings
from xl_annual.languages.spoken import ENGLISH, LANGUAGES, language, speak, speaking
from xl_annual.languages.vocabulary import sheet_name, spellings, term

__all__ = [
    "ENGLISH",
    "LANGUAGES",
    "hours_and_minutes",
    "language",
    "msgid",
    "number",
    "percentage",
    "sheet_name",
    "speak",
    "speaking",
    "spellings",
    "term",
    "tr",
    "tr_in",
    "trn",
    "wordings",
    "written_date",
]
