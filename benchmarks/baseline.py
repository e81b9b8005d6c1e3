"""Races the product against the textbook model at the published 1% gap, on the same cores.

    python -m benchmarks.baseline [stages] [table] [counted]

`stages` also times whole commands at 50 employees. Exits with 1 if a target is missed.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean, geometric_mean

from benchmarks import textbook
from benchmarks.common import CORES, COST_STAGES, announce, command, gaps, verdict
from benchmarks.instances import SCENARIOS, Instance, instance
from xl_annual.algebra.aim import Aim
from xl_annual.domain.outcome import Proven
from xl_annual.domain.problem import Problem
from xl_annual.domain.year import year_of
from xl_annual.model import employee, firm
from xl_annual.solver.clock import Clock
from xl_annual.stages.change import least_change
from xl_annual.stages.negotiation import negotiate
from xl_annual.stages.planning import plan
from xl_annual.stages.replanning import replan
from xl_annual.stages.solving import Solver
from xl_annual.workbook.drawing.template import write_inputs

PATIENCE = 60.0  # seconds for one solve of the baseline; cutting it short can only flatter the baseline


def forget_models() -> None:
    """So that every timing includes building the model in Pyomo."""
    employee.stencil_of.cache_clear()
    firm.stencil_of.cache_clear()


def revised(drawn: Instance) -> Problem:
    hours = plan(drawn.problem).hours
    assert hours is not None
    return drawn.revised(hours)


def whole_commands(first: Problem, second: Problem) -> float:
    with tempfile.TemporaryDirectory() as name:
        seconds = 0.0
        for verb, problem in (("plan", first), ("replan", second)):
            write_inputs(workbook := Path(name, f"{verb}.xlsx"), problem)
            seconds += command(verb, workbook, Path(name, f"{verb} result.xlsx")).seconds
        return seconds


def stages() -> bool:
    ratios, steady, commands, worst, cut = [], [], [], dict[str, float](), 0
    for scenario in SCENARIOS:
        drawn = instance(*scenario)
        forget_models()
        started = time.perf_counter()
        planned = plan(drawn.problem)
        assert planned.hours is not None
        found = gaps(planned, replan(later := drawn.revised(planned.hours)))
        ours = time.perf_counter() - started
        steady += [stage.seconds / ours for stage in planned.stages if stage.name == "steadiest"]
        worst = {name: max(gap, worst.get(name, 0.0)) for name, gap in found.items()}
        solves = textbook.plan(drawn.problem, threads=CORES, time_limit=PATIENCE)
        solves |= textbook.replan(later, threads=CORES, time_limit=PATIENCE)
        theirs = sum(solve.seconds for solve in solves.values())
        cut += sum(solve.seconds >= PATIENCE for solve in solves.values())
        ratios.append(theirs / ours)
        line = f"{drawn.name}: {ours:.2f} s against {theirs:.1f} s, stage 3 gap {found['least change']:.2%}"
        if scenario[0] == 50:
            commands.append(theirs / (seconds := whole_commands(drawn.problem, later)))
            line += f"; as commands {seconds:.2f} s"
        print(line, flush=True)
    print(f"Solves of the baseline cut short at {PATIENCE:.0f} s: {cut}")
    print(
        f"Mean share of our time in the plan's steadiest stage, which the baseline lacks: {fmean(steady):.0%}"
    )
    cost, mean, whole = max(worst[name] for name in COST_STAGES), *map(geometric_mean, (ratios, commands))
    return all(
        [
            verdict("10 times faster by geometric mean", f"{mean:.1f}", mean >= 10),
            verdict("none slower", f"least ratio {min(ratios):.1f}", min(ratios) >= 1),
            verdict("cost within 0.1%", f"{cost:.3%}", cost <= 0.001),
            verdict("stage 3 within 1%", f"{worst['least change']:.2%}", worst["least change"] <= 0.01),
            verdict("stage 4 within 1%", f"{worst['cost margin']:.2%}", worst["cost margin"] <= 0.01),
            verdict("commands 5 times faster", f"{whole:.1f}, least {min(commands):.1f}", whole >= 5),
        ]
    )


def table() -> bool:
    problem = revised(instance(50, 2, "one peak"))
    forget_models()
    outcome = negotiate(problem, price_rules=False)
    assert outcome.table is not None
    costs = [[cell.cost or Proven(float("inf"), 0) for cell in row] for row in outcome.table.cells]
    values = [[cost.value for cost in row] for row in costs]
    # The axes run from loose to tight.
    monotone = all(list(line) == sorted(line) for line in (*values, *zip(*values, strict=True)))
    theirs = sum(
        cell.seconds for row in textbook.table(problem, threads=CORES, time_limit=PATIENCE) for cell in row
    )
    ratio, gap = theirs / outcome.seconds, max(cost.gap for row in costs for cost in row)
    return all(
        [
            verdict(
                "table 30 times faster", f"{ratio:.1f} ({outcome.seconds:.2f} s, {theirs:.0f} s)", ratio >= 30
            ),
            verdict("monotone", str(monotone), monotone),
            verdict("every cell within 0.1%", f"{gap:.3%}", gap <= 0.001),
        ]
    )


def counted() -> bool:
    """The baseline gets as long as the product took, and its model building comes free."""
    problem, met = revised(instance(50, 2, "one peak")), []
    for label, changes in (
        ("MaxChangedWeeks 6", {"max_changed_weeks": 6}),
        ("weeks", {"change_measure": "weeks"}),
    ):
        case, solver = problem.with_settings(**changes), Solver(Clock())
        year, started = year_of(case, replanning=True), time.perf_counter()
        cheapest = solver.best(year, Aim("cost"))
        assert cheapest.plan is not None
        if label == "weeks":
            budget = cheapest.plan.cost * (1 + case.settings.cost_margin)
            calmest = least_change(solver, year, budget, cheapest.plan, cheapest=False)
            assert calmest.plan is not None
            ours, seconds = Proven(calmest.plan.change, calmest.bound), time.perf_counter() - started
            solved = textbook.least_change(case, budget, gap=0, threads=CORES, time_limit=seconds)
        else:
            ours, seconds = Proven(cheapest.plan.cost, cheapest.bound), time.perf_counter() - started
            solved = textbook.least_cost(case, replanning=True, gap=0, threads=CORES, time_limit=seconds)
        their_gap = 1.0 if solved.hours is None else Proven(solved.value, solved.bound).gap
        measured = f"in {seconds:.1f} s, {ours.value:.1f} with a gap of {ours.gap:.2%}"
        measured += f", against {solved.value:.1f} with {their_gap:.2%}"
        met.append(
            verdict(
                f"{label}, better and surer", measured, ours.value < solved.value and ours.gap < their_gap
            )
        )
    return all(met)


if __name__ == "__main__":
    announce()
    races = {"stages": stages, "table": table, "counted": counted}
    results = [races[name]() for name in sys.argv[1:] or races]
    sys.exit(not all(results))
