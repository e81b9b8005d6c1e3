"""How Excel spells number formats in some countries."""

import re
from dataclasses import dataclass

from tests.excel.habits import ComError

_PIECES = re.compile(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|General|(?<=:)m+|(?<=h\]:)m+|m+(?=\]?:s)|.')


@dataclass(frozen=True)
class Region:
    general: str
    letters: str  # for year, month, day, hour, minute and second
    decimal: str = ","

    def spelled(self, code):
        year, month, day, hour, minute, second = self.letters
        marks = {".": self.decimal, ",": "." if self.decimal == "," else ","}
        own = {"General": self.general, "y": year, "m": month, "d": day, "h": hour, "s": second, **marks}

        def piece(found):
            is_minutes = set(found[0]) == {"m"} and ":" in code[found.start() - 1 : found.end() + 2]
            return minute * len(found[0]) if is_minutes else own.get(found[0], found[0])

        return _PIECES.sub(piece, code)

    def understood(self, local):
        """What Excel makes of a format that it is given. It refuses letters that mean nothing there."""
        if self is REGIONS["English"]:
            return local
        if local == self.general:
            return "General"
        if any(letter.isalpha() and letter not in self.letters for letter in local):
            raise ComError(-2147352567, "Unable to set the NumberFormat property of the Range class.")
        return local.translate(str.maketrans(self.letters + ",.", "ymdhms.,"))

    def international(self):
        """By the names on Mac, in the places that they have on Windows."""
        names = (f"{unit}_code" for unit in ("year", "month", "day", "hour", "minute", "second"))
        return {
            **dict(zip(range(19, 25), zip(names, self.letters, strict=True), strict=True)),
            26: ("general_format_name", self.general),
        }


REGIONS = {
    "English": Region("General", "ymdhms", "."),
    "Spanish": Region("Estándar", "amdhms"),
    "German": Region("Standard", "JMThms"),
    "Dutch": Region("Standaard", "jmdums"),
    "Finnish": Region("Yleinen", "vkptms"),
    "Turkish": Region("Genel", "yagsdn"),
}
