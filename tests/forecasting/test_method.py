from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from benchmarks import forecast as benchmark
from tests.forecasting.histories import CALENDAR_2027, ISO_2027, daily, forecast, weekly, weeks
from xl_annual import InputError


def summer(day):
    return 200 if day.month in (7, 8) else 100


def test_the_shape_is_the_mean_of_the_years_and_the_level_that_of_the_latest():
    peaks = {2025: 3, 2026: 10}

    def figure(day):
        return (day.year - 2024) * (300 if day.month == peaks.get(day.year) else 100)

    found = weeks(history := weekly(figure, 2025))
    # March and October each had their peak in one year of two, and the smaller year counts as much.
    assert [found[11] / found[20], found[41] / found[20]] == approx([2, 2], rel=0.03)
    assert found.sum() == approx(history["Desk"][-52:].sum(), rel=0.005)


@pytest.mark.parametrize(("last", "factor"), [(2026, 0.9), (2025, 0.81)])
def test_growth_counts_for_each_year_since_the_latest(last, factor):
    found = weeks(weekly(lambda day: 100, last=last), ForecastGrowth=-0.1)
    assert found.to_numpy() == approx(100 * factor, rel=0.003)


@pytest.mark.parametrize("start", [date(2027, 1, 1), date(2027, 6, 1), date(2026, 12, 28)])
def test_a_day_keeps_its_date_wherever_the_year_begins(start):
    history = daily(lambda day: 700 if (day.month, day.day) == (11, 11) else 0, 2019, 2025)
    end = date.fromordinal(start.replace(year=start.year + 1).toordinal() - 1)
    found = weeks(history, {"YearStart": start, "YearEnd": end})
    week = (date(2027, 11, 11) - start).days + start.weekday()
    assert found[found > 0].to_dict() == {week // 7 + 1: approx(700)}


def test_a_year_of_53_weeks_follows_years_of_52():
    year = {"YearStart": date(2025, 12, 29), "YearEnd": date(2027, 1, 3)}
    found = weeks(weekly(summer, 2022, 2025), year)
    assert len(found) == 53 and [found[1], found[31], found[53]] == approx([100, 200, 100], rel=0.01)


def test_a_part_week_gets_the_share_of_its_own_weekdays():
    saturdays = daily(lambda day: {5: 50, 6: None}.get(day.weekday(), 10))
    found = weeks(saturdays, CALENDAR_2027)
    assert [found[1], found[2], found[53]] == approx([60, 100, 50], rel=0.01)  # Fri-Sun, and Mon-Fri
    found = weeks(weekly(lambda day: 100), CALENDAR_2027)
    assert [found[1], found[2], found[53]] == approx([20, 100, 100])


def test_saturdays_that_open_only_in_december_stay_there():
    history = daily(lambda day: 10 if day.weekday() < 5 or (day.weekday(), day.month) == (5, 12) else None)
    found = weeks(history)
    assert [found[20], found[49]] == approx([50, 60], rel=0.01)


def test_public_holidays_fall_where_they_do_this_year():
    import holidays

    closed = holidays.country_holidays("FR", years=range(2023, 2028))
    history = daily(lambda day: None if day in closed or day.weekday() > 4 else 20)
    found = weeks(history, PublicHolidays="FR")
    assert [found[12], found[13], found[14]] == approx([100, 80, 100], rel=0.01)  # Easter Monday is 29 March


def test_a_shutdown_moves_to_this_years_closure():
    closures = {"Closures": pd.DataFrame({"From": [33], "To": [34]})}
    found = forecast(weekly(lambda day: 0 if day.isocalendar().week in (31, 32) else 100), tables=closures)
    assert found.demand["Desk"].loc[29:36].tolist() == approx([100, 100, 100, 100, 0, 0, 100, 100])
    found = forecast(weekly(lambda day: 100), tables=closures)
    assert found.demand["Desk"][33] == approx(100) and "Everyone is away in weeks 33–34" in found.notes[0]


def test_history_from_summer_to_summer_makes_one_year():
    history = weekly(lambda day: 200 if day.month > 6 else 100, 2025).iloc[26:79]
    found = weeks(history)
    assert [found[10], found[40]] == approx([100, 200], rel=0.1)


def test_a_plan_of_two_years_repeats_the_shape_and_grows():
    found = weeks(weekly(summer), ISO_2027 | {"YearEnd": date(2028, 12, 31)}, ForecastGrowth=0.1)
    assert [found[31], found[83], found[95]] == approx([220, 242, 121], rel=0.01)


@pytest.mark.parametrize(
    "times", ["2025", 2025, "2025-W10 to 2025-W13", "2024-W02; 2025-03-03 – 2025-03-30", "2024-2025"]
)
def test_what_is_left_out_counts_for_nothing(times):
    history = weekly(lambda day: 900 if (day.year, day.month) == (2025, 3) else 100)
    assert weeks(history)[11] > 200
    assert weeks(history, ForecastLeavesOut=times).to_numpy() == approx(100)


def test_a_short_gap_is_bridged_and_a_long_one_refused():
    found = forecast(weekly(lambda day: 100, 2026), ForecastLeavesOut="2026-W20 to 2026-W21")
    assert found.demand["Desk"].to_numpy() == approx(100) and "either side stand in" in found.notes[0]
    with pytest.raises(InputError, match=r"Desk gets no forecast, as no year of History has weeks \d+–\d+"):
        forecast(weekly(lambda day: 100, 2026), ForecastLeavesOut="2026-W20 to 2026-W30")


@pytest.mark.parametrize(("past", "level"), [(0, 100), (4, 110), (12, 115)])
def test_the_weeks_so_far_correct_the_level(past, level):
    history = weekly(lambda day: 120 if day.year == 2027 else 100, last=2027, until=date(2027, 4, 12))
    found = forecast(history, LastWorkedWeek=past)
    assert found.demand["Desk"].tolist() == approx([120] * past + [level] * (52 - past))
    assert "after LastWorkedWeek were not used" in found.notes[0]


def test_a_quiet_season_so_far_says_little_of_the_busy_one():
    history = weekly(lambda day: 1000 if 5 < day.month < 10 else 1 + 9 * (day.year == 2027), last=2027)
    assert weeks(history, LastWorkedWeek=8)[30] == approx(1000, rel=0.07)


def test_each_past_year_is_judged_on_the_years_before_it_alone():
    errors = forecast(weekly(lambda day: 125 if day.year == 2026 else 100, 2023), ForecastGrowth=0.5).errors
    assert errors.index.tolist() == ["2024", "2025", "2026"]
    assert errors["Error in the total"].tolist() == approx([0, 0, -0.2], abs=0.005)
    assert errors["Error in a week"].tolist() == approx([0, 0, 0.2], abs=0.005)
    assert forecast(weekly(summer, 2026)).errors.empty


def test_the_mean_of_noisy_years_beats_the_last_of_them():
    noise = np.random.default_rng(0)
    errors = forecast(weekly(lambda day: summer(day) * noise.uniform(0.8, 1.2), 2019)).errors[-3:].mean()
    assert errors["Error in a week"] < 0.9 * errors["Repeating the year before"]


@pytest.mark.skipif(not benchmark.DATA.exists(), reason="The shared series is not beside the repository.")
@pytest.mark.parametrize("year", benchmark.TARGET_YEARS)
def test_the_benchmark_sees_nothing_of_the_year_that_it_forecasts(year):
    series = pd.read_csv(benchmark.DATA, index_col=[0, 1])
    spoilt = series.mul(np.where(series.index.get_level_values(0) >= year, 7, 1), axis=0)
    guess, came = benchmark.forecast(series, year, benchmark.PANDEMIC), series.loc[year].to_numpy()
    np.testing.assert_array_equal(benchmark.forecast(spoilt, year, benchmark.PANDEMIC), guess)
    assert np.abs(guess - came).sum() < np.abs(benchmark.last_years_curve(series, year) - came).sum()
