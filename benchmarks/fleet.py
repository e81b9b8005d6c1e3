"""Takes 1,000 made-up firms through plan, adopt, replan and negotiate. Run it again to resume.

    python -m benchmarks.fleet [--firms 1000] [--afresh]

Each firm is logged to benchmarks/results/fleet.jsonl as it ends. Faults fail the run; remarks are counted.
"""

import argparse
import json
import math
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import asdict, dataclass, field

import numpy as np

from benchmarks import textbook
from benchmarks.common import CORES, RESULTS, announce, verdict
from benchmarks.firms import LARGE, Firm, firm
from xl_annual.audit import audit
from xl_annual.domain.adoption import adopted
from xl_annual.domain.control import Control
from xl_annual.domain.errors import ImpossibleError
from xl_annual.domain.money import hour_price, leeway
from xl_annual.domain.outcome import Outcome, StageName
from xl_annual.domain.problem import Problem
from xl_annual.domain.settings import field_of
from xl_annual.rules.together import without_limits
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan

LOG = RESULTS / "fleet.jsonl"
PATIENCE = 300.0  # seconds for a command, and two more for each employee, before it counts as not ending
QUICK = 160  # working weeks of the whole staff, up to which the textbook model is solved too
EVERY = 4  # one firm in so many also replans with nothing changed, and from a cell and a curve point


@dataclass
class Record:
    seed: int
    people: int
    seconds: dict[str, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def run(
        self, name: str, command: Callable[[Problem, Control], Outcome], problem: Problem
    ) -> Outcome | None:
        control, began = Control(), time.perf_counter()
        watch = threading.Timer(PATIENCE + 2 * self.people, control.cancel.set)
        watch.start()
        try:
            return self._checked(name, command(problem, control))
        except ImpossibleError as error:
            self.remarks.append(f"{name}: proven impossible")
            self.expect(bool(error.reasons), f"{name}: impossible, with no reason")
            if _is_quick(problem):
                other = textbook.least_cost(
                    without_limits(problem) if name == "negotiate" else problem,
                    replanning=name != "plan",
                    time_limit=2,
                )
                self.expect(other.hours is None, f"{name}: impossible, but the textbook model has a plan")
        except Exception as error:
            self.faults.append(f"{name}: {error!r}")
        finally:
            watch.cancel()
            self.expect(not control.cancel.is_set(), f"{name}: did not end by itself")
            self.seconds[name] = round(time.perf_counter() - began, 2)
        return None

    def expect(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(fault)

    def _checked(self, name: str, outcome: Outcome) -> Outcome:
        self.faults += [f"{name}, {setback.step}: {setback.details[-400:]}" for setback in outcome.setbacks]
        if outcome.hours is not None:
            self.expect(audit(outcome.year, outcome.hours).passed, f"{name}: fails the audit")
        if outcome.table:
            cells = [[c.cost.value if c.cost else math.inf for c in row] for row in outcome.table.cells]
            self.expect(
                all(list(line) == sorted(line) for line in (*cells, *zip(*cells, strict=True))),
                f"{name}: not monotone",
            )
            statuses = {cell.status for row in outcome.table.cells for cell in row}
            self.expect(statuses <= {"solved", "impossible"}, f"{name}: a cell has no answer")
        return outcome


def trial(drawn: Firm, *, thorough: bool) -> Record:
    record = Record(drawn.seed, len(drawn.problem.staff))
    first = record.run("plan", plan, drawn.problem)
    if first is None or first.hours is None:
        return record
    published = adopted(drawn.problem, np.where(first.year.attendance.share > 0, first.hours, np.nan))
    later = drawn.months_later(published)
    second, prices = record.run("replan", replan, later), record.run("negotiate", negotiate, later)
    _against_textbook(record, first, "least cost")
    if second:
        _against_textbook(record, second, "limited")
        record.remarks += ["replan: someone falls short"] * bool(second.year.terms.shortfall.any())
    if second and prices:
        _one_price(record, second, prices)
    if thorough:
        same = record.run(
            "unchanged", replan, published.with_settings(last_worked_week=later.settings.last_worked_week)
        )
        moved = same is None or same.verdict is None or same.verdict.changes.hours.any()
        record.remarks.append(f"unchanged: {'hours moved' if moved else 'nothing moved'}")
        if prices:
            _deals(record, prices)
    return record


def _is_quick(problem: Problem) -> bool:
    return len(problem.staff) * problem.weeks <= QUICK


def _against_textbook(record: Record, outcome: Outcome, name: StageName) -> None:
    problem, stage = outcome.year.problem, outcome.stage(name)
    if stage is None or not _is_quick(problem):
        return
    shortfall = outcome.year.terms.shortfall
    exact = textbook.least_cost(
        problem, replanning=outcome.year.replanning, shortfall=shortfall, gap=0, time_limit=1
    )
    if exact.hours is not None:
        record.remarks.append("bound checked against the textbook model")
        above = stage.goal.bound - exact.value - 1e-6 * exact.value
        record.expect(
            above <= 1e-3 * hour_price(problem), f"{name}: bound {stage.goal.bound} above {exact.value}"
        )


def _one_price(record: Record, replanned: Outcome, prices: Outcome) -> None:
    names: tuple[StageName, ...] = ("free", "limited")
    for ours, theirs in ((replanned.stage(name), prices.stage(name)) for name in names):
        if ours and theirs:
            apart = abs(ours.goal.value - theirs.goal.value)
            same = apart <= leeway(prices.year.problem, max(ours.goal.value, theirs.goal.value))
            record.remarks.append(f"replan and negotiate: {'one figure' if same else 'two figures'}")


def _deals(record: Record, prices: Outcome) -> None:
    problem, table = prices.year.problem, prices.table
    hair = 1e-4 * hour_price(problem)
    if table and (shown := table.cells[-1][-1].cost):
        limits = {field_of(axis.limit): axis.values[-1] for axis in (table.rows, table.columns)}
        deal = record.run(
            "cell", replan, problem.with_settings(cost_margin=0, fairness_margin=None, **limits)
        )
        cost = deal.verdict.cost.total if deal and deal.verdict else math.inf
        record.expect(cost <= shown.value + hair, f"cell: shown at {shown.value}, replanned at {cost}")
    if prices.curve and (point := prices.curve[record.seed // EVERY % 2]).change and point.cost is not None:
        deal = record.run(
            "point", replan, problem.with_settings(cost_margin=point.margin, fairness_margin=None)
        )
        got = (
            (deal.verdict.cost.total, deal.verdict.changes.total)
            if deal and deal.verdict
            else (math.inf,) * 2
        )
        kept = got[0] <= point.cost + hair and got[1] <= point.change.value + 1e-4
        record.expect(kept, f"point: shown at {point.cost} and {point.change.value}, replanned at {got}")


def _by_seed(seed: int) -> Record:
    return trial(firm(seed), thorough=seed % EVERY == 0)


def report(records: list[Record]) -> bool:
    for command in ("plan", "replan", "negotiate"):
        seconds = [r.seconds[command] for r in records if command in r.seconds and r.seed not in LARGE]
        print(
            f"{command}: {len(seconds)} firms, median {np.median(seconds):.1f} s, most {max(seconds):.0f} s"
        )
    for record in sorted((r for r in records if r.seed in LARGE), key=lambda record: record.people):
        print(f"{record.people} staff: {record.seconds}")
    for remark, count in sorted(Counter(remark for record in records for remark in record.remarks).items()):
        print(f"{count:5} {remark}")
    faults = [f"seed {record.seed}, {fault}" for record in records for fault in record.faults]
    print(*faults, sep="\n")
    return verdict(
        "No fault, no run without an end, no false bound",
        f"{len(faults)} in {len(records)} firms",
        not faults,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--firms", type=int, default=1000)
    parser.add_argument("--afresh", action="store_true", help="forget the firms that are logged")
    options = parser.parse_args()
    announce()
    RESULTS.mkdir(exist_ok=True)
    lines = LOG.read_text().splitlines(keepends=True) if LOG.exists() and not options.afresh else []
    # A line that a killed run left unfinished is dropped.
    lines = [line for line in lines if line.endswith("\n")]
    LOG.write_text("".join(lines))
    records = [Record(**json.loads(line)) for line in lines]
    left = sorted(set(range(options.firms)) - {record.seed for record in records})
    # The largest go first, so that no core waits for them at the end.
    left.sort(key=lambda seed: -LARGE.get(seed, 0))
    with ProcessPoolExecutor(CORES) as executor, LOG.open("a") as log:
        for future in as_completed([executor.submit(_by_seed, seed) for seed in left]):
            records.append(future.result())
            print(json.dumps(asdict(records[-1])), file=log, flush=True)
    return int(not report(records))


if __name__ == "__main__":
    raise SystemExit(main())
