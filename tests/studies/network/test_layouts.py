"""The search and the edits, held to the rules and to answers that are known."""

import itertools
from pathlib import Path

import numpy as np
import pytest

import gridplanner
from gridplanner.project.demand.survey import Appliance, CustomerGroup, SurveyLoad
from gridplanner.project.editing import Ref, update
from gridplanner.project.fields import specs_of
from gridplanner.project.studies import NetworkStudy
from gridplanner.project.studies.network_parts import USUAL_CONDUCTORS, Conductor
from gridplanner.reports.views.network import network_views
from gridplanner.studies.network.checker import check
from gridplanner.studies.network.conductors import with_conductors
from gridplanner.studies.network.editing import MapEdits
from gridplanner.studies.network.model import NetworkLayout, NetworkModel, PoleTree
from tests.support.villages import (
    FRAME,
    NETWORK,
    assert_keeps_the_rules,
    at,
    box,
    network_project,
    scattered,
)

SHARED = Path(__file__).parents[4] / "shared" / "data" / "buildings"
HOMES, MILLS = (
    CustomerGroup(name=name, customers=n, appliances=[Appliance(power_w=watts, hours_per_day=2)])
    for name, n, watts in (("Homes", 40, 150), ("Mill", 1, 7500))
)
SURVEY = SurveyLoad(id="survey", groups=[HOMES, MILLS])


def study_of(project):
    return project.sites[0].studies[0]


def poles_m(result):
    return FRAME.to_metres([(pole.latitude, pole.longitude) for pole in result.detail.poles])


def is_in(points_m, west, south, east, north):
    return ((points_m > (west, south)) & (points_m < (east, north))).all(axis=1)


def random_project(seed):
    rng = np.random.default_rng(seed)
    count, size_m = int(rng.choice([1, 2, 3, 8, 25, 50])), float(rng.choice([1, 60, 300, 700]))
    places = scattered(count, size_m, seed) * (1, seed % 5 > 0)  # some stand in one line
    places = [(*place, "Mill" if rng.random() < 0.04 else "") for place in places.round(seed % 2)]
    values = {
        "max_span_m": float(rng.choice([10, 35, 50, 120])),
        "max_drop_m": float(rng.choice([1, 15, 40])),
        "max_drops_per_pole": int(rng.choice([1, 3, 8])),
        "pole_price": float(rng.choice([0, 150, 800])),
        "phases": int(rng.choice([1, 3, 3])),
        "home_system_price": [None, None, 300.0, 0.0][seed % 4],
        "power_house": at(-20, 30) if rng.random() < 0.4 else None,
        "pinned_poles": [at(*place) for place in scattered(seed % 3, 200, seed + 1) - 250],
        "file_poles": [at(*place) for place in scattered(seed % 7, size_m + 50, seed + 2)],
        "no_build": [box(-45, -400, -30, 400), box(-200, 90, -60, 290)][: seed % 3],
        "max_voltage_drop": 0.2,
        "seed": seed,
        "conductors": [
            *USUAL_CONDUCTORS,
            Conductor(phases=1, ohm_per_km=0.05, rating_a=500, price_per_m=30),
        ],
    }
    return network_project(places, [SURVEY], **values)


def random_edit(edits, rng):
    pole, home = rng.integers(len(edits.poles)), rng.integers(len(edits.study.buildings))
    place = at(*rng.uniform(0, 300, 2))
    corner = rng.uniform(310, 330)
    return [
        lambda: edits.move_pole(pole, place),
        lambda: edits.add_pole(place),
        lambda: edits.remove_pole(pole) if pole else edits.unpin_pole(pole),
        lambda: edits.place_power_house(place),
        lambda: edits.add_building(place),
        lambda: edits.change_building(home, **place._asdict(), is_pinned=True),
        lambda: edits.remove_building(home) if home else edits.pin_pole(pole),
        lambda: edits.add_area(box(corner, corner, corner + 1, corner + 1)),
    ][rng.integers(8)]()


@pytest.mark.parametrize("seed", range(20))
def test_any_village_gets_a_layout_that_keeps_the_rules_through_any_edits(seed, tmp_path):
    project, rng = random_project(seed), np.random.default_rng(seed)
    for _ in range(4):
        result, study = gridplanner.run(project), study_of(project)
        assert result.status == "feasible", result.explanation
        assert (result.lower_bound, result.gap) == (None, None)
        assert_keeps_the_rules(result, study, tmp_path)
        assert result.metrics["worst_voltage_drop"] <= 0.2
        bill = sum(line.quantity * line.unit_price for line in result.detail.bill)
        assert bill == pytest.approx(result.metrics["capital"])
        assert sum(result.detail.life_cycle.values()) == pytest.approx(result.cost)
        places = {(pole.latitude, pole.longitude) for pole in result.detail.poles}
        assert places >= {*study.pinned_poles, *filter(None, [study.power_house])}
        project = update(project, NETWORK, random_edit(MapEdits(study, result.detail), rng))


def test_a_line_of_known_cost():
    """From 0 to 240 m, less a drop of 20 m at each end: four spans of 50 m, less a millimetre."""
    project = gridplanner.example("benchmark-network")
    ends = study_of(network_project([(0, 0), (239.9, 0)])).buildings
    result = gridplanner.run(
        update(project, Ref("village", "studies", "network"), {"buildings": ends})
    )
    assert result.cost == pytest.approx(5 * 800 + 199.9 * 10 + 40 * 4 + 2 * 140, abs=1)


def test_three_far_corners_meet_at_a_junction():
    corners = [(400 * np.cos(turn), 400 * np.sin(turn)) for turn in 2 * np.pi / 3 * np.arange(3)]
    result = gridplanner.run(network_project(corners, effort=1))
    assert result.metrics["line_m"] + result.metrics["drop_m"] < 1215  # 1,386 with no junction


@pytest.mark.shared_data
@pytest.mark.skipif(not SHARED.is_dir(), reason="no shared data")
@pytest.mark.filterwarnings("ignore::gridplanner.InputWarning")
@pytest.mark.parametrize(
    ("name", "prototype"),
    [
        ("BuildingCoordinate2.csv", 42_014),
        ("MAK_connections.xlsx", 185_501),
        ("renewvia_ground_truth.kml", 161_183),
    ],
)
def test_the_benchmark_villages(name, prototype, tmp_path):
    project = gridplanner.with_buildings(gridplanner.example("benchmark-network"), SHARED / name)
    result, study = gridplanner.run(project), study_of(project)
    line_m, drop_m = assert_keeps_the_rules(result, study, tmp_path)
    cost = 800 * result.metrics["poles"] + 10 * line_m + 4 * drop_m + 140 * len(study.buildings)
    assert result.cost == result.metrics["capital"] == pytest.approx(cost)
    assert cost <= prototype


def test_a_seed_gives_one_layout_watched_or_not():
    project, reports = network_project(scattered(40, 400)), []
    watched = gridplanner.run(project, on_progress=reports.append)
    assert (
        watched.detail == gridplanner.run(project).detail != gridplanner.run(project, seed=1).detail
    )
    assert len({report.draft.metrics["capital"] for report in reports if report.draft}) > 2
    assert watched.solver == "annealing"
    assert "A cheaper layout may exist" in watched.explanation


def test_a_stopped_search_keeps_a_sound_layout(tmp_path):
    project, reports = network_project(scattered(40, 400)), []
    result = gridplanner.run(
        project, on_progress=reports.append, should_stop=lambda: len(reports) > 3
    )
    assert (result.status, result.has_answer) == ("stopped", True)
    assert result.evaluations < gridplanner.run(project).evaluations / 4
    assert_keeps_the_rules(result, study_of(project), tmp_path)


@pytest.mark.parametrize(
    ("area", "most_m"), [((100, -150, 300, 150), 620), ((180, -900, 220, 900), 400)]
)
def test_a_line_goes_round_a_lake_and_over_a_river(area, most_m):
    result = gridplanner.run(network_project([(0, 0), (400, 0)], no_build=[box(*area)], effort=1))
    assert result.has_answer
    assert not is_in(poles_m(result), *area).any()
    assert result.metrics["line_m"] < most_m


@pytest.mark.parametrize("side", [1, -1])
def test_a_line_takes_the_short_way_round(side):
    ends, lake = [(-20, side * 100), (220, side * 100)], [box(0, -200, 200, 200)]
    project = network_project(ends, no_build=lake, power_house=at(*ends[0]))
    drawn = update(project, NETWORK, {"drawn": {"poles": [], "drops": []}})
    assert all(gridplanner.run(each).metrics["line_m"] < 460 for each in (project, drawn))


def test_a_network_that_is_far_too_large_is_refused():
    with pytest.raises(gridplanner.InputError, match="plan a smaller area"):
        gridplanner.run(network_project(scattered(3000, 24_000), max_span_m=10))


def test_a_building_deep_in_a_no_build_area_is_named_or_gets_a_home_system():
    project = network_project([(0, 0), (10, 5), (200, 0)], no_build=[box(100, -100, 300, 100)])
    result = gridplanner.run(project)
    assert (result.status, result.cost) == ("infeasible", None)
    assert "No pole may stand near enough to B3" in result.explanation
    offer = {"home_system_price": 1e5, "home_system_kwh_per_day": 5}
    assert gridplanner.run(update(project, NETWORK, offer)).metrics["home_systems"] == 1


def test_installed_poles_are_free_and_used_where_they_help():
    installed = [at(east, 12) for east in range(0, 301, 45)] + [at(100, 400)]
    project = network_project([(0, 0), (270, 0)], file_poles=installed, effort=1)
    result = gridplanner.run(project)
    assert result.metrics["poles"] == 7
    assert "Poles" not in [line.name for line in result.detail.bill]
    assert gridplanner.run(update(project, NETWORK, {"use_file_marks": False})).cost > result.cost


def test_a_far_hamlet_gets_home_systems_unless_it_is_pinned_or_needs_more():
    def served_apart(*hamlet):
        places = [*scattered(20, 80), (900, 0), (905, 8), (910, 0, *hamlet)]
        result = gridplanner.run(
            network_project(places, [SURVEY], home_system_price=400, power_house=at(40, 40))
        )
        return [at for at, home in enumerate(result.detail.buildings) if home.has_home_system]

    assert served_apart() == [20, 21, 22]
    assert served_apart("", True) == served_apart("Mill") == []


def tapers(layout):
    thickness = np.append(np.inf, layout.conductors[1:])
    return (thickness <= thickness[layout.tree.parents]).all()


@pytest.mark.parametrize("seed", range(4))
def test_conductors_are_near_the_best_of_all_choices(seed):
    """On one phase, where every choice can be listed."""
    rng = np.random.default_rng(seed)
    wires = [
        Conductor(phases=1, ohm_per_km=r, price_per_m=p) for r, p in ((1.9, 1), (0.9, 2), (0.4, 4))
    ]
    project = network_project(
        scattered(7, 300, seed),
        conductors=wires,
        phases=1,
        max_span_m=300,
        customer_peak_kw=1,
        max_voltage_drop=None,
    )
    model = NetworkModel(project.sites[0], project.economics, study_of(project))
    parents, zeros = (
        np.array([0, *(rng.integers(n // 2, n) for n in range(1, 7))]),
        np.zeros(7, int),
    )
    tree = PoleTree(model.buildings_m, zeros, parents, np.arange(7))
    verdicts = [
        check(model, NetworkLayout(tree, np.array([0, *choice]), zeros, zeros))
        for choice in itertools.product(range(3), repeat=6)
    ]
    limit = float(np.quantile([verdict.flow.building_drop.max() for verdict in verdicts], 0.2))
    tapering = [each for each in verdicts if tapers(each.layout)]
    best = min(each.capital for each in tapering if each.flow.building_drop.max() <= limit)
    model.study = model.study.changed({"max_voltage_drop": limit})
    chosen = with_conductors(model, tree, is_thorough=True)
    assert chosen.flow.building_drop.max() <= limit
    assert best <= chosen.capital <= 1.02 * best
    assert tapers(chosen.layout)


def test_a_mill_gets_three_phases_and_homes_are_shared_among_them():
    places = [*scattered(60, 250), (500, 0, "mills")]
    detail = gridplanner.run(network_project(places, [SURVEY], power_house=at(125, 125))).detail
    mill = detail.buildings[-1]
    assert (mill.group, mill.phase, detail.poles[mill.pole].phase) == ("Mill", "ABC", "ABC")
    counts = [sum(home.phase == phase for home in detail.buildings) for phase in "ABC"]
    assert max(counts) <= 0.45 * 60


def test_a_voltage_that_cannot_be_held_names_the_branch_and_a_fix_that_works():
    places = [*scattered(10, 60), *(scattered(30, 80) + np.array([1500, 0]))]
    project = network_project(
        places, power_house=at(0, 0), customer_peak_kw=1.0, max_voltage_drop=0.05
    )
    result = gridplanner.run(project)
    assert (result.status, result.cost) == ("infeasible", None)
    for words in ("on the branch from P", "move the power house", "allow a drop of"):
        assert words in result.explanation
    assert not any(home.breaches for home in result.detail.buildings[:10])
    ohms = float(result.explanation.split("add a conductor of ")[1].split()[0])
    thicker = [*study_of(project).conductors, Conductor(ohm_per_km=ohms, price_per_m=20)]
    assert gridplanner.run(update(project, NETWORK, {"conductors": thicker})).has_answer


def test_an_edit_leaves_the_rest_of_the_layout_alone():
    project = network_project(scattered(60, 500))
    searched = gridplanner.run(project)
    edits = MapEdits(study_of(project), searched.detail)
    pinned = gridplanner.run(update(project, NETWORK, edits.pin_pole(5)))
    assert pinned.cost == pytest.approx(searched.cost)
    assert (pinned.solver, sum(pole.is_pinned for pole in pinned.detail.poles)) == ("drawn", 1)
    middle = np.tile(poles_m(searched)[0], 2)
    area = middle + np.array([-40, -40, 40, 40])
    fenced = gridplanner.run(update(project, NETWORK, edits.add_area(box(*area))))
    before, after = poles_m(searched), poles_m(fenced)
    assert is_in(before, *area).any()
    assert not is_in(after, *area).any()
    far = before[~is_in(before, *middle + np.array([-150, -150, 150, 150]))]
    assert all(np.hypot(*(after - pole).T).min() < 0.001 for pole in far)


MOVERS = {
    "max_drops_per_pole": 2,
    "max_voltage_drop": 0.01,
    "phases": 1,
    "customer_peak_kw": 0.3,
    "coincidence": 0.9,
    "three_phase_above_kw": 10,
    "drop_rating_a": 5,
    "home_system_kwh_per_day": 0.01,
    "use_file_marks": False,
    "conductors": [Conductor()],
    "seed": 1,
    "time_limit_s": 0.001,
}


@pytest.mark.parametrize(
    "name", [name for name, spec in specs_of(NetworkStudy).items() if not spec.label_only][1:]
)
def test_every_input_moves_the_result(name):
    places = [*scattered(14, 250), (900, 0), (0, 300, "Mill")]
    project = network_project(places, [SURVEY], home_system_price=400, file_source=at(9, 9))
    value = MOVERS[name] if name in MOVERS else 0.8 * getattr(study_of(project), name)
    before, after = map(gridplanner.run, (project, update(project, NETWORK, {name: value})))
    assert (before.cost, before.metrics) != (after.cost, after.metrics)


def test_the_notes_name_the_plant_as_a_whole_and_the_bill_has_no_length_of_nothing():
    project = gridplanner.with_item(network_project(scattered(6, 80)), "pv", name="Roof")
    result = gridplanner.run(project)
    assert "does not use the plant's components and resources" in result.warnings[-1]
    assert "Roof" not in result.warnings[-1]
    short = result.detail.bill[-2].model_copy(update={"quantity": 0.28})
    detail = result.detail.model_copy(update={"bill": (short,)})
    sheets = (panel for view in network_views(detail, "USD") for panel in view.panels)
    (bill,) = (sheet.table for sheet in sheets if sheet.title.startswith("Bill"))
    assert bill.text_of(bill.rows[0][2], 2) == "< 1"
