"""The search for the least turn of a dial that mends a collision."""


class Bracket:
    """Closes in on the fewest notches that mend. It tries small turns first, since most are small."""

    def __init__(self, notches: int, too_few: int = 0) -> None:
        self.too_few, self.enough, self._notches, self._stride = too_few, notches + 1, notches, 1

    @property
    def settled(self) -> bool:
        return self.enough - self.too_few <= 1

    @property
    def found(self) -> bool:
        return self.enough <= self._notches

    @property
    def trial(self) -> int:
        if self.found:
            return (self.too_few + self.enough) // 2
        return min(self.too_few + self._stride, self._notches)

    def record(self, mended: bool) -> None:
        if mended:
            self.enough = self.trial
        else:
            self.too_few, self._stride = self.trial, 4 * self._stride
