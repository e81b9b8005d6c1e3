"""What a click leaves for the watcher. It is apart from the delivery, which a click need not load."""

from dataclasses import dataclass, field

from xl_annual.excel.background.input_copies import Copy
from xl_annual.excel.jobs import Kind
from xl_annual.excel.live.connection import Whereabouts
from xl_annual.languages import language


@dataclass(frozen=True)
class Ticket:
    """What it takes to bring a result back."""

    kind: Kind
    home: Whereabouts
    copies: tuple[Copy, ...]
    patience: float
    run_id: str
    language: str = field(default_factory=language)
