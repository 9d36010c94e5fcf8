import datetime as dt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridplanner.files.bundled.survey_templates import survey_templates
from gridplanner.physics.demand import demand_by_end_use_kw, load_kw
from gridplanner.physics.survey_year import group_kw, survey_by_end_use_kw
from gridplanner.project.demand.loads import ProfileLoad
from gridplanner.project.demand.survey import PATTERNS, Appliance, CustomerGroup, SurveyLoad
from gridplanner.project.model import Site
from gridplanner.project.year import by_day

LAMP = Appliance(power_w=10, number=3, hours_per_day=2, windows="18-23", end_use="lighting")
MILL = Appliance(power_w=7500, hours_per_day=3, windows="8-17", end_use="productive")
DATES = [dt.date(2022, 1, 1) + dt.timedelta(day) for day in range(365)]
HALF_HOURS = st.lists(st.integers(0, 47), min_size=2, max_size=2, unique=True)


def survey_of(*appliances, customers=1, **values):
    group = CustomerGroup(customers=customers, appliances=appliances)
    return SurveyLoad(**{"id": "survey", "groups": (group,)} | values)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    spans=st.lists(HALF_HOURS, min_size=1, max_size=3),
    duty=st.floats(0.001, 1),
    months=st.sets(st.integers(1, 12), min_size=1),
    weekdays=st.sets(st.integers(1, 7), min_size=1),
    use_share=st.just(1.0) | st.floats(0, 1, allow_subnormal=False),
    pattern=st.sampled_from(list(PATTERNS)),
    number=st.sampled_from([0.3, 1, 2.5, 7]),
    customers=st.sampled_from([1, 2, 11, 5000]),
    variation=st.floats(0, 0.5),
    seed=st.integers(0, 2**31 - 1),
)
def test_the_year_keeps_the_spreadsheets_energy_within_the_windows_and_the_connected_load(
    spans, duty, months, weekdays, use_share, pattern, number, customers, variation, seed
):
    is_open = np.zeros(48)
    for start, end in spans:
        is_open[np.arange(start, start + (end - start) % 48) % 48] = 1
    hours = float(duty * is_open.sum() / 2)
    appliance = Appliance(
        power_w=80, number=number, hours_per_day=hours, windows=[(a / 2, b / 2) for a, b in spans],
        months=months, weekdays=weekdays, use_share=use_share, pattern=pattern,
    )  # fmt: skip
    survey = survey_of(appliance, customers=customers, day_variation=variation, seed=seed)
    days = np.array([date.month in months and date.isoweekday() in weekdays for date in DATES])
    connected_kw, power_kw = customers * number * 0.08, by_day(load_kw(survey))
    yearly_kwh = connected_kw * hours * use_share * days.sum()
    assert power_kw.sum() == pytest.approx(yearly_kwh, rel=1e-9, abs=1e-9 * connected_kw)
    assert survey.daily_kwh == pytest.approx(yearly_kwh / 365)
    assert power_kw.min() >= 0
    ceiling_kw = connected_kw * np.outer(days, is_open.reshape(24, 2).mean(axis=1))
    assert (power_kw <= ceiling_kw * (1 + 1e-12)).all()


def test_a_lone_mill_draws_its_full_power_and_a_crowd_its_mean():
    each_kw = [
        load_kw(survey_of(MILL, customers=n, day_variation=0)).max() / n
        for n in (1, 10, 100, 10**6)
    ]
    assert each_kw[0] == pytest.approx(7.5)
    assert each_kw[0] > each_kw[1] > each_kw[2] > each_kw[3]
    assert each_kw[3] == pytest.approx(7.5 * 3 / 9, rel=0.01)


@pytest.mark.parametrize("customers", [5, 80])
def test_the_spread_and_peak_are_those_of_running_every_unit_minute_by_minute(customers):
    starts = np.random.RandomState(1).randint(540, size=(365, customers, 1))
    running = ((np.arange(540) - starts) % 540 < 180).sum(axis=1)
    plain_kw = 7.5 * running.reshape(365, 9, 60).mean(axis=2)
    power_kw = by_day(load_kw(survey_of(MILL, customers=customers, day_variation=0)))[:, 8:17]
    assert power_kw.std() == pytest.approx(plain_kw.std(), rel=0.07)
    assert power_kw.max() == pytest.approx(plain_kw.max(), rel=0.1)


def test_switching_together_raises_the_peak_and_steady_use_flattens_it():
    lamps = LAMP.changed({"number": 40})
    peak_kw = {p: load_kw(survey_of(lamps.changed({"pattern": p}))).max() for p in PATTERNS}
    assert (peak_kw["steady"], peak_kw["together"]) == pytest.approx((0.16, 0.4))
    assert 0.2 < peak_kw["random"] < 0.35


def test_days_vary_as_asked_and_busy_days_come_in_spells():
    daily_kwh = by_day(load_kw(survey_of(LAMP, customers=900, day_variation=0.15))).sum(axis=1)
    assert daily_kwh.std() / daily_kwh.mean() == pytest.approx(0.15, rel=0.02)
    assert np.corrcoef(daily_kwh[1:], daily_kwh[:-1])[0, 1] == pytest.approx(0.5, abs=0.12)


def test_occasional_use_skips_whole_days():
    daily_kwh = by_day(load_kw(survey_of(MILL.changed({"use_share": 0.2})))).sum(axis=1)
    assert np.count_nonzero(daily_kwh > 1e-9) == 73


def test_an_edit_leaves_the_other_appliances_draws_alone():
    survey = survey_of(LAMP, MILL, customers=3)
    (group,) = survey.groups
    lamp, mill = group.appliances
    for appliances in ((mill,), (mill.changed({"name": "Huller"}), lamp.changed({"number": 9}))):
        edited = survey.changed({"groups": (group.changed({"appliances": appliances}),)})
        before, after = (survey_by_end_use_kw(each)["productive"] for each in (survey, edited))
        assert np.array_equal(before, after)


def test_copies_do_not_switch_in_step():
    one = survey_of(MILL, day_variation=0)
    two = one.changed({"groups": one.groups * 2})
    twin_kw = load_kw(survey_of(MILL, MILL, day_variation=0)) - load_kw(one)
    others = (load_kw(one.changed(values)) for values in ({"id": "other"}, {"seed": 1}))
    for other_kw in (group_kw(two, two.groups[1]), twin_kw, *others):
        pair = [by_day(power_kw)[:, 8:17].ravel() for power_kw in (load_kw(one), other_kw)]
        assert abs(np.corrcoef(pair)[0, 1]) < 0.1


def test_a_saved_survey_gives_the_same_year_in_every_release():
    odd = LAMP.changed({"windows": "5:30-7, 18-23", "use_share": 0.6})
    saved = survey_of(odd, MILL, customers=9, seed=7).model_dump_json()
    power_kw = load_kw(SurveyLoad.model_validate_json(saved))
    figures = [power_kw.max(), power_kw[12], power_kw[4003], power_kw @ np.arange(8760) / 1e6]
    assert figures == pytest.approx(
        [62.9275012194, 8.38671593622, 0.0322261623666, 325.039537472], rel=1e-9
    )


def test_the_cached_year_cannot_be_spoilt_by_a_caller():
    survey = survey_of(LAMP)
    for power_kw in (load_kw(survey), *survey_by_end_use_kw(survey).values()):
        power_kw[:] = 0
    assert load_kw(survey).sum() == pytest.approx(0.06 * 365)


def test_a_site_is_split_by_its_appliances_end_uses():
    daily = ProfileLoad(id="daily", end_use="lighting")
    split = demand_by_end_use_kw(Site(id="site", loads=(survey_of(LAMP, MILL, scale=2), daily)))
    daily_kwh = {use: power_kw.sum() / 365 for use, power_kw in split.items()}
    lighting_kwh = 0.12 + sum(daily.seasons[0].hourly_kw)
    assert daily_kwh == pytest.approx({"lighting": lighting_kwh, "productive": 45})


def test_the_templates_are_sound_and_the_households_lie_in_their_tiers():
    templates, least_kwh = survey_templates(), [0.012, 0.2, 1.0, 3.4, 8.2, 20]
    for tier in range(1, 6):
        assert least_kwh[tier - 1] < templates[f"household-{tier}"].daily_kwh < least_kwh[tier]
    assert {"clinic", "school", "shop", "mill", "pump", "street-lights", "telecom-mast"} < {
        *templates
    }
    for group in templates.values():
        assert not list(group.conflicts())
        assert "by an AI model" in group.notes
