"""The chart of margins."""

from pytest import approx

from reports.drawings import margin_chart
from rules.engine.verdict import Verdict
from tests.reports.drawings.shapes import Drawing


def verdict(status, value, rule="mach", tag="L-1"):
    return Verdict(tag, "", "", rule, 1, status, "", "", value, 10.0, "Pa", [], 0)


def middle(points):
    return (min(points)[0] + max(points)[0]) / 2


def test_marks_lie_in_proportion_on_either_side_of_the_limit():
    verdicts = [verdict("pass", 0.0), verdict("pass", 5.0, "noise"), verdict("fail", 15.0)]
    drawing = Drawing(margin_chart(verdicts))
    zero, half, limit, over = (
        middle(drawing.points(role)) for role in ("mach pass", "noise pass", "limit", "mach fail")
    )
    assert [(x - zero) / (limit - zero) for x in (half, over)] == approx([0.5, 1.5], abs=1e-3)


def test_the_worst_rule_comes_first_with_its_worst_record_and_its_count():
    verdicts = [
        verdict("pass", 9.0, "noise"),
        verdict("fail", 11.0),
        verdict("fail", 1e9, tag="L-2"),
        verdict("pass", 1),
    ]
    texts = Drawing(margin_chart(verdicts)).texts
    row = texts.index("mach")
    assert texts[row : row + 5] == ["mach", "L-2", "> 9999 %", "1/3", "noise"]


def test_each_status_has_a_shape_of_its_own():
    statuses = {"fail": 12.0, "review": 12.0, "incomplete": None, "pass": 5.0}
    drawing = Drawing(margin_chart(verdict(status, value) for status, value in statuses.items()))
    marks = [drawing.shapes(f"mach {status}")[0] for status in statuses]
    assert len({(mark.tag, mark.get("points", "").count(","), mark.get("fill") == "#ffffff") for mark in marks}) == 4


def test_a_large_site_makes_a_small_drawing_that_hides_no_failure():
    crowd = [verdict("pass", number / 2000, tag=f"L-{number}") for number in range(20_000)]
    drawing = Drawing(margin_chart([*crowd, verdict("fail", 10.001)]))
    assert len(drawing.elements) < 100
    assert len(drawing.shapes("mach fail")) == 1


def test_there_is_no_chart_without_a_number():
    assert margin_chart([]) is None
    assert margin_chart([verdict("incomplete", None), verdict("exempt", 1.0)]) is None
