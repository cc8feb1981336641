"""The vessel's sketch is to scale: heights are read back from it, with grade and the 7.62 m line as the ruler."""

from xml.etree import ElementTree

import pytest

from reports.drawings import sketch_of
from tests.rules.judged import judge

LYING = {"shape": "horizontal", "diameter": "3 m", "length": "10 m", "heads": "ellipsoidal", "elevation": "1 m"}
UPRIGHT = {"shape": "vertical", "diameter": "2 m", "length": "12 m", "heads": "ellipsoidal", "elevation": "2 m"}
SPHERE = {"shape": "sphere", "diameter": "18 m", "elevation": "2 m"}


def drawn(**item):
    return sketch_of(judge({"equipment": [{"tag": "V-1", **item}]}).results["V-1"], "")


def heights(figure):
    """The lowest and highest point of each shape that has a role, in metres above grade."""
    shapes = (each for each in ElementTree.fromstring(figure.svg) if each.get("data-role"))
    ys = {each.get("data-role"): [float(p.split(",")[1]) for p in each.get("points").split()] for each in shapes}
    grade, metre = ys["Grade"][0], (ys["Grade"][0] - ys["Reach of a pool fire"][0]) / 7.62
    return {role: pytest.approx([(grade - y) / metre for y in (max(y), min(y))], abs=0.01) for role, y in ys.items()}


@pytest.mark.parametrize(
    ("item", "vessel", "liquid", "wetted", "area"),
    [
        (LYING | {"liquid_level": "2 m"}, [1, 4], [1, 3], [1, 3], "70.67"),
        (UPRIGHT | {"liquid_level": "9 m"}, [2, 15], [2, 11], [2, 7.62], "36.51"),
        (SPHERE | {"liquid_level": "15 m"}, [2, 20], [2, 17], [2, 11], "508.9"),
        (LYING | {"wetted_area": "40 m2"}, [1, 4], [1, 4], [1, 4], "40"),
    ],
)
def test_the_level_and_the_wetted_wall_stand_where_they_are(item, vessel, liquid, wetted, area):
    figure = drawn(**item)
    found = heights(figure)
    assert (found["vessel"], found["liquid"], found["wetted"]) == (vessel, liquid, wetted)
    assert f"Wetted area {area}" in figure.svg
    assert ("the one entered" in figure.caption) == ("wetted_area" in item)


def test_a_gas_filled_vessel_has_no_wetted_wall():
    figure = drawn(**UPRIGHT, liquid_level="0 m")
    assert "gas-filled" in figure.caption and not {"liquid", "wetted"} & heights(figure).keys()


@pytest.mark.parametrize("item", [{}, {"wetted_area": "40 m2"}, {"shape": "horizontal", "diameter": "3 m"}])
def test_without_dimensions_nothing_is_drawn(item):
    assert drawn(**item) is None
