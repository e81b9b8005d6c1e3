"""The looks that a result cell can take, each set off by a letter.

Hidden column A of a result sheet holds a letter for each cell of its row, and conditional formats read
them. So values alone decide the look, and clearing them leaves nothing behind. Templates in users' hands
carry these formats: a letter never changes its meaning.
"""

from itertools import product
from typing import Any

from xl_annual.workbook.drawing import styles as look

NONE = "."
TEXT, NUMBER, COUNT, SHARE, GAP, FINE = "t", "n", "c", "q", "g", "r"
HEADER, HEADING, KEY, TOTAL, TOTAL_COUNT, WARNING, FAULT, MUTED = "H", "G", "K", "T", "C", "X", "x", "m"
STRONG, WEAK, PART, OFF = "s", "w", "p", "o"
CLOSED, CLOSED_STRONG, CLOSED_WEAK, CLOSED_PART = "N", "S", "W", "P"
UP, DOWN = "uvU", "deD"  # from slight to large
FORCED, DRIFT = "f", "i"
PROPOSED, GRANTED, REFUSED = "O", "Y", "y"  # holiday
AHEAD = "z"  # or behind, in bold
KEY_RUNS_ON = "k"  # bold, with no line under it
# By whether the price is affordable, and whether it is within the gap.
COSTS = {(False, False): NUMBER, (True, False): "a", (False, True): "b", (True, True): "h"}
SHARES = {(False, False): SHARE, (True, False): "A", (False, True): "B", (True, True): "J"}
# The heat map's: by shade, from a saving to the dearest; by those two; and by being the present deal.
SHADES = {-1: look.PALE_BLUE, 0: "#FFFFFF", 1: "#FDF0E4", 2: "#FAD9BB", 3: "#F5BA87", 4: "#EA9550"}
HEAT = {key: chr(0x100 + at) for at, key in enumerate(product(SHADES, *[(False, True)] * 3))}
PRESENT = "►"

_WEEK = "0.00"
_SIGNED = "+0.00;-0.00"
_CLOSED = {"italic": True, "bg_color": look.PALE_GREY}
_STRONG = {"num_format": f'"▲"{_WEEK}', "bold": True}
_WEAK = {"num_format": f'"▼"{_WEEK}'}
_PART = {"num_format": f'"*"{_WEEK}'}

_RULED: dict[str, dict[str, Any]] = {
    TEXT: {},
    NUMBER: {"num_format": look.MONEY},
    COUNT: {"num_format": look.COUNT},
    SHARE: {"num_format": look.PERCENT},
    FINE: {"num_format": "#,##0.000"},
    GAP: {"num_format": '[=0]0.00%;[<0.0001]"<0.01%";0.00%'},
    HEADER: {"bold": True, "font_color": "white", "bg_color": look.NAVY},
    HEADING: {"bold": True, "font_color": look.NAVY, "bg_color": look.PALE_BLUE},
    KEY: {"bold": True},
    TOTAL: {"bold": True, "num_format": look.MONEY},
    TOTAL_COUNT: {"bold": True, "num_format": look.COUNT},
    FAULT: {"italic": True, "font_color": look.RED, "bg_color": look.PALE_RED},
    MUTED: {"italic": True, "font_color": look.GREY},
    STRONG: _STRONG | {"bg_color": look.PALE_ORANGE},
    WEAK: _WEAK | {"bg_color": look.PALE_BLUE},
    PART: _PART | {"bg_color": look.PALE_GREEN},
    OFF: {"font_color": look.GREEN, "bg_color": look.PALE_GREEN},
    PROPOSED: {"italic": True, "font_color": look.NAVY, "bg_color": "#AECBEC"},
    GRANTED: {"italic": True, "bold": True, "font_color": look.NAVY, "bg_color": "#7BA9DE"},
    REFUSED: {"bg_color": look.PALE_ORANGE},
    CLOSED: _CLOSED | {"num_format": _WEEK},
    CLOSED_STRONG: _CLOSED | _STRONG,
    CLOSED_WEAK: _CLOSED | _WEAK,
    CLOSED_PART: _CLOSED | _PART,
    FORCED: {"num_format": '"("+0.00")";"("-0.00")"', "bg_color": look.PALE_GREEN},
    AHEAD: {"bold": True, "num_format": f"{_SIGNED};0.00"},
    DRIFT: _CLOSED | {"num_format": _SIGNED},
}
for _letter, _colour in zip(
    UP + DOWN, (look.PALE_ORANGE, "#F5BF92", "#EA9550", look.PALE_BLUE, "#AECBEC", "#7BA9DE"), strict=True
):
    _RULED[_letter] = {"num_format": _SIGNED, "bg_color": _colour, "font_color": "black"}
for _letters, _number in ((COSTS, look.MONEY), (SHARES, look.PERCENT)):
    for (_affordable, _unsure), _letter in _letters.items():
        if _affordable or _unsure:
            # With one section, a saving's minus would stand before the signs.
            _signs = f'"{"✓ " * _affordable}{"≈ " * _unsure}"'
            _RULED[_letter] = {"num_format": f"{_signs}{_number};{_signs}-{_number}"}
            _RULED[_letter] |= {"bg_color": look.PALE_GREEN} if _affordable else {}

LOOKS = {letter: own | {"bottom": 1, "bottom_color": look.RULE} for letter, own in _RULED.items()}
LOOKS |= {WARNING: {"bold": True, "font_color": look.RED}, KEY_RUNS_ON: {"bold": True}}
for (_shade, _within, _faint, _present), _letter in HEAT.items():
    _signs = f'"{(PRESENT + " ") * _present}{"✓ " * _within}{"≈ " * _faint}"'
    LOOKS[_letter] = {
        "num_format": f"{_signs}{look.MONEY};{_signs}-{look.MONEY}",
        "bg_color": SHADES[_shade],
    } | ({"bold": True, "border": 1, "border_color": "black"} if _present else {})

# A sheet carries only the formats that it can need.
FOR_WORDS = HEADING + KEY + KEY_RUNS_ON
FOR_HOURS = HEADER + STRONG + WEAK + PART + OFF + CLOSED + CLOSED_STRONG + CLOSED_WEAK + CLOSED_PART + TOTAL
FOR_HOURS += PROPOSED
FOR_HOLIDAYS = HEADER + OFF + PROPOSED + GRANTED + REFUSED + TOTAL_COUNT
FOR_BALANCES = HEADER + UP + DOWN + DRIFT + KEY + AHEAD
FOR_CHANGES = HEADER + UP + DOWN + FORCED + DRIFT + OFF + CLOSED
FOR_FIGURES = HEADER + NUMBER + COUNT + SHARE + GAP + FINE + KEY + TOTAL + TOTAL_COUNT + MUTED
FOR_PRICES = (
    HEADER + HEADING + GAP + KEY + TOTAL + MUTED + FAULT + "".join([*COSTS.values(), *SHARES.values()])
)
FOR_HEAT = HEADER + HEADING + KEY + MUTED + FAULT + "".join(HEAT.values())
