import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports.units import number, show, show_comparison, show_usage


@pytest.mark.parametrize(
    ("value", "unit", "si", "us"),
    [
        (344737.9, "Pa(g)", "344.7 kPa(g)", "50 psig"),
        (101325, "Pa(a)", "101.3 kPa(a)", "14.7 psia"),
        (482.633e6, "Pa", "482.6 MPa", "70\u202f000 psi"),
        (1.8288, "m", "1.829 m", "6 ft"),
        (0.0525018, "m", "52.5 mm", "2.067 in"),
        (8.30321e-4, "m2", "830.3 mm²", "1.287 in²"),
        (273.15, "K", "0 °C", "32 °F"),
        (233.15, "K", "−40 °C", "−40 °F"),
        (1.0, "kg/s", "3600 kg/h", "7937 lb/h"),
        (1000.0, "kg/m^3", "1000 kg/m³", "62.43 lb/ft³"),
        (0.0319, "s", "31.9 ms", "31.9 ms"),
        (4448.22, "N", "4.448 kN", "1000 lbf"),
        (1.5e-5, "Pa s", "0.015 mPa·s", "0.015 cP"),
        (0.03, "1", "0.03", "0.03"),
        (115, "dB(A)", "115 dB(A)", "115 dB(A)"),
        (None, "m", "—", "—"),
        (True, "", "yes", "yes"),
        ([1.0, 3.048], "m", "1 m, 3.048 m", "3.281 ft, 10 ft"),
    ],
)
def test_a_value_reads_in_the_units_of_its_reader(value, unit, si, us):
    assert (show(value, unit, "si"), show(value, unit, "us")) == (si, us)


def test_very_large_and_small_numbers_take_a_power_of_ten():
    assert [number(x) for x in (2e11, 1.5e-5, 9999.7)] == ["2×10¹¹", "1.5×10⁻⁵", "10\u202f000"]


def test_a_margin_is_a_difference():
    assert show_comparison(110e3, 100e3, "Pa(g)").margin == "−10 kPa"
    assert show_comparison(250, 260, "K").margin == "+10 K"
    assert show_comparison(250, 260, "K", "us").margin == "+18 °F"


@settings(derandomize=True, max_examples=200)
@given(
    st.floats(1e-3, 1e9),
    st.floats(2e-9, 1e-2),
    st.sampled_from(["Pa(g)", "K", "1", "m"]),
    st.sampled_from(["si", "us"]),
)
def test_a_value_over_its_limit_never_looks_equal_to_it(limit, excess, unit, system):
    shown = show_comparison(limit * (1 + excess), limit, unit, system)
    assert shown.value != shown.limit
    assert shown.margin.startswith("−")
    assert show_usage(1 + excess) != "100 %"
