"""The interior-point method against the simplex method, on staffs small enough for both."""

import threading
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.sparse import csr_array
from threadpoolctl import threadpool_info, threadpool_limits

from benchmarks.forms import firm
from benchmarks.instances import instance
from xl_annual.algebra.aim import Aim
from xl_annual.domain.problem import Task
from xl_annual.domain.year import year_of
from xl_annual.model.build import build
from xl_annual.solver import boxed, interior, normal
from xl_annual.solver.clock import Clock
from xl_annual.solver.highs import OutOfTimeError
from xl_annual.solver.lp import Lp
from xl_annual.solver.program import FIRM
from xl_annual.solver.search import Search
from xl_annual.solver.solve import solve
from xl_annual.solver.workers import open_workers
from xl_annual.stages.run import running

DRAWN = instance(12, 2, "one peak", varied=True)
FINE = Search(gap=5e-4)


def simplex(program):
    lp = Lp(program, Clock())
    assert lp.solve() is not None
    return lp.value


@cache
def program_for(goal, step=None):
    problem = DRAWN.problem.with_settings(hours_step=step)
    first = build(year_of(problem, replanning=False), Aim("cost"))
    if goal == "first plan":
        return first
    revised = DRAWN.revised(solve(first, Search(hasty=True)).hours).with_settings(hours_step=step)
    year = year_of(revised, replanning=True)
    cheapest = build(year, Aim("cost"))
    if goal == "cost":
        return cheapest
    budget = simplex(cheapest) * cheapest.unit * (1.0005 if goal == "tight change" else 1.05)
    calmest = build(year, Aim("change", budget))
    return build(year, Aim(goal, budget, 1.05 * simplex(calmest))) if goal == "largest burden" else calmest


@pytest.mark.parametrize("step", [None, 0.25])
@pytest.mark.parametrize("goal", ["first plan", "cost", "change", "tight change", "largest burden"])
def test_the_bound_is_just_below_the_simplex_methods_and_the_point_keeps_the_firms_rows(goal, step):
    program = program_for(goal, step)
    found, least = interior.relax(program, FINE), simplex(program)
    assert least * (1 - 1e-3) <= found.bound <= least + 1e-6
    assert program.value(found.point) == pytest.approx(least, rel=2e-3)
    rows = (program.row_owner == FIRM) & ~program.is_budget
    assert (program.rows @ found.point - program.row_upper)[rows].max() < 0.1


@pytest.mark.parametrize("goal", ["first plan", "change"])
def test_a_firm_with_many_rows_is_taken_week_by_week(goal, monkeypatch):
    monkeypatch.setattr(boxed, "SMALL_FIRM", 0)
    monkeypatch.setattr(interior, "LARGEST_BORDER", 3 * 52 + 1)  # each category's weeks, and the budget
    program = program_for(goal, 0.25)
    found, least = interior.relax(program, FINE), simplex(program)
    assert found.point is not None and least * (1 - 1e-3) <= found.bound <= least + 1e-6


@pytest.mark.parametrize("steps", [1, 3, 6])
def test_a_path_that_is_cut_short_still_gives_a_true_bound(steps, monkeypatch):
    monkeypatch.setattr(interior, "STEPS", steps)
    program = program_for("change")
    found = interior.relax(program, FINE)
    assert found.point is None and 0 <= found.bound < simplex(program)


def test_a_path_that_is_never_content_does_not_pass_the_optimum_as_its_sums_break_down(monkeypatch):
    monkeypatch.setattr(interior, "MISSED", -1.0)
    for goal in ("cost", "change", "largest burden"):
        program = program_for(goal)
        assert interior.relax(program, FINE).bound <= simplex(program) + 1e-6


def test_demand_that_cannot_be_met_gives_no_point_and_no_claim_of_a_proof():
    tasks = tuple(Task(task.name) for task in DRAWN.problem.tasks)
    problem = replace(DRAWN.problem, tasks=tasks, demand=3 * DRAWN.problem.demand)
    found = interior.relax(build(year_of(problem, replanning=False), Aim("cost")), FINE)
    assert found.point is None and found.bound < np.inf


def test_the_number_of_cores_changes_nothing(monkeypatch):
    monkeypatch.setattr(normal, "BATCH", 5)
    alone = interior.relax(program := program_for("cost"), FINE)
    with open_workers(None) as workers:
        together = interior.relax(program, replace(FINE, workers=workers))
    assert together.bound == alone.bound and (together.point == alone.point).all()


def test_people_with_many_rows_each_are_left_to_the_simplex_method():
    program = build(year_of(firm("timetables", 6, 0), replanning=False), Aim("cost"))
    assert interior.relax(program, FINE).bound == -np.inf < simplex(program)


def test_a_large_staffs_run_keeps_blas_to_one_thread_and_then_gives_the_others_back():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    with threadpool_limits(2, "blas"):
        before = threads()
        with running(instance(161, 1, "flat").problem, None):
            assert threads() == ({1} if before else set())
        assert threads() == before


def test_a_cancel_stops_it():
    (cancel := threading.Event()).set()
    with pytest.raises(OutOfTimeError):
        interior.relax(program_for("cost"), Search(Clock(cancel=cancel)))


@pytest.mark.parametrize("shares", [False, True])
def test_the_normal_equations_by_blocks_agree_with_the_dense_ones(shares, monkeypatch):
    monkeypatch.setattr(normal, "BATCH", 2)
    random = np.random.default_rng(1)
    row_owner = np.array([0, 0, 0, 1, 3, 3, 4, 4, FIRM, FIRM, FIRM])  # the third person has no rows
    owner = np.repeat([0, 1, 2, 3, 4, FIRM], 5)
    reaches = (row_owner[:, None] == owner) | (row_owner[:, None] == FIRM)
    reaches |= (is_shared := (np.arange(len(owner)) == len(owner) - 1) & shares)
    matrix = random.normal(size=reaches.shape) * reaches
    weights, target = random.uniform(0.1, 10, len(owner)), random.normal(size=len(row_owner))
    equations = normal.NormalEquations(csr_array(matrix), row_owner, np.array([1, 0, 0, 1, 0]), is_shared)
    found = equations.factorised(weights, Search())(target)
    assert found == pytest.approx(np.linalg.solve(matrix * weights @ matrix.T, target))
