"""The pressure ratio at which a liquid letdown chokes: from 20 bar, with a recovery factor of 0.9."""

import pytest

from tests.rules.vibration.letdowns import line

LIQUID = {"phase": "liquid", "density": "1000 kg/m3"}
VOLATILE = LIQUID | {"vapour_pressure": "4 bara"}


def ratio(fluid, pressure, **changes):
    return line(fluid=fluid, pressure=f"{pressure} bara", **changes)("damaging-pressure-ratio")


@pytest.mark.parametrize(("pressure", "status"), [(6.7, "pass"), (6.6, "review")])
def test_the_letdown_chokes_below_a_pressure_that_the_vapour_pressure_raises(pressure, status):
    # FF = 0.96 − 0.28·√(4/64) = 0.89, and 20 − 0.81·(20 − 0.89 × 4) = 6.6836 bar.
    verdict = ratio(VOLATILE | {"critical_pressure": "64 bara"}, pressure)
    assert verdict.status == status
    assert (verdict.value, verdict.limit) == pytest.approx((20 / pressure, 20 / 6.6836))


def test_without_a_critical_pressure_the_factor_is_its_highest():
    assert ratio(VOLATILE, 10).limit == pytest.approx(20 / (20 - 0.81 * (20 - 0.96 * 4)))


def test_without_a_vapour_pressure_the_limit_can_be_exceeded_but_not_met():
    assert ratio(LIQUID, 3).status == "review"
    for verdict in (ratio(LIQUID, 19), ratio(LIQUID, 3, recovery_factor=1)):
        assert (verdict.status, verdict.missing) == ("incomplete", ["scenarios.1.fluid.vapour_pressure"])


def test_a_liquid_that_boils_behind_the_letdown_does_not_pass():
    verdict = ratio(VOLATILE, 3.9, recovery_factor=1)
    assert verdict.value < verdict.limit
    assert verdict.status == "review"


def test_a_named_liquid_brings_its_own_vapour_pressure():
    # Steam tables: water at 100 °C boils at 1.01418 bar, and its critical pressure is 220.64 bar.
    factor = 0.96 - 0.28 * (1.01418 / 220.64) ** 0.5
    verdict = ratio("water", 10, temperature="100 degC")
    assert (verdict.status, verdict.limit) == ("pass", pytest.approx(20 / (3.8 + 0.81 * factor * 1.01418), rel=1e-4))


@pytest.mark.parametrize("key", ["recovery_factor", "upstream_pressure"])
def test_a_missing_input_is_asked_for(key):
    assert ratio(VOLATILE, 19, **{key: None}).missing == [f"scenarios.1.{key}"]
