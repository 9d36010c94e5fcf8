"""'7,5' is one number or two cells, and the title and the other rows say which."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridplanner.files.reading import AmbiguityError
from gridplanner.project.year import MONTH_NAMES
from tests.support.tables import Files

NOTES = st.lists(
    st.sampled_from(
        ["Village 1 of 20 as measured in 2021", "Meter 77, pole 3", "Kisumu", "", "2021"]
    ),
    max_size=4,
)


def day_of(highest):
    return st.lists(st.integers(1, highest), min_size=24, max_size=24)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("commas"))


@given(NOTES, st.sampled_from(["hour,load (kW)", "Hour, kW"]), day_of(400))
def test_whole_numbers_beside_their_hours_are_not_decimals(files, notes, title, day):
    lines = [*notes, title, *(f"{hour},{kw}" for hour, kw in enumerate(day))]
    assert files.load(lines)[:24] == pytest.approx(day)


@given(NOTES, day_of(99), day_of(99))
def test_two_loads_in_whole_numbers_are_two_columns(files, notes, school, clinic):
    lines = [*notes, "School,Clinic", *(f"{a},{b}" for a, b in zip(school, clinic, strict=True))]
    assert files.load(lines, column="Clinic")[:24] == pytest.approx(clinic)


@given(NOTES, st.sampled_from(["Load, kW", "Нагрузка, kW", "Load (kW)"]), day_of(400))
def test_decimal_commas_under_a_title_with_its_unit_are_one_column(files, notes, title, tenths):
    lines = [*notes, title, *(f"{each // 10},{each % 10}" for each in tenths)]
    assert files.load(lines)[:24] == pytest.approx([each / 10 for each in tenths])


def test_a_zero_after_the_comma_shows_decimals(files):
    lines = ["Load (kW), measured", "7,05", *["7,25"] * 23]
    assert files.load(lines)[:2] == pytest.approx([7.05, 7.25])


def test_a_title_that_fits_either_reading_is_asked_about(files):
    lines = ["Mill (kW), Kisumu", *["7,25"] * 24]
    with pytest.raises(AmbiguityError, match="separator=: 'comma' or 'none'"):
        files.load(lines)
    assert files.load(lines, separator="none")[0] == 7.25
    assert files.load(lines, separator="comma", column="Kisumu")[0] == 25


def test_a_comma_after_groups_of_spaces_is_decimal(files):
    assert files.load(["Load (W)", *["29 008,698"] * 24])[0] == pytest.approx(29.008698)


def test_thousands_of_watts_that_read_as_a_few_are_flagged(files):
    lines = ["Load (W)", *["3.107"] * 24]
    files.load(lines)
    assert "The peak is only 3.11 W" in files.warnings
    assert files.load(lines, decimal="comma")[0] == 3.107
    assert "The peak is only" not in files.warnings


@pytest.mark.parametrize("mark", ",;\t")
def test_a_short_table_is_split_under_notes_with_more_digits(files, mark):
    notes = ["Exported 2021-03-05 10:22", "Village 1 of 20 as measured in 2021"]
    rows = [f"Month{mark}GHI (kWh/m2/day)", *(f"{month}{mark}5" for month in MONTH_NAMES)]
    facts = files.facts("weather", [*notes, *rows], latitude=5, longitude=30)
    assert facts["ghi_kwh_m2"] == 5 * 365
