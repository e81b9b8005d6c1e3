"""Tasks and demand. These rules belong to the model of the firm, and to no one employee's."""

from pyomo.core import ConcreteModel, Constraint, Var

from xl_annual.algebra.stencil import parameters

Skills = tuple[tuple[int, int], ...]  # category and task


def cover_demand(m: ConcreteModel, skills: Skills) -> None:
    """Staff hours times efficiency + temps + shortage >= demand."""
    parameters(m, "demand most_temps most_shortage", m.weeks, m.tasks)
    parameters(m, "efficiency", m.skills)
    m.assigned = Var(m.weeks, m.skills, bounds=(0, None))
    m.temps = Var(m.weeks, m.tasks, bounds=lambda m, t, k: (0, m.most_temps[t, k]))
    m.shortage = Var(m.weeks, m.tasks, bounds=lambda m, t, k: (0, m.most_shortage[t, k]))

    def rule(m: ConcreteModel, t: int, k: int) -> object:
        staff = sum(m.efficiency[s] * m.assigned[t, s] for s in m.skills if skills[s][1] == k)
        return staff + m.temps[t, k] + m.shortage[t, k] >= m.demand[t, k]

    m.cover_demand = Constraint(m.weeks, m.tasks, rule=rule)


def assign_all_hours(m: ConcreteModel, skills: Skills, categories: int) -> None:
    """A category's hours in a week all go to tasks."""
    m.category_hours = Var(m.weeks, range(categories))

    def rule(m: ConcreteModel, t: int, j: int) -> object:
        return sum(m.assigned[t, s] for s in m.skills if skills[s][0] == j) == m.category_hours[t, j]

    m.assign_all_hours = Constraint(m.weeks, range(categories), rule=rule)
