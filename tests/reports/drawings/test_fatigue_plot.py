"""The plot of the score against the span, and the ranking of pipes."""

from pytest import approx

from reports.document.fatigue import ranking
from reports.shown_state import Reading
from tests.reports.drawings.shapes import drawn
from tests.reports.registers import text_of_html
from tests.rules.judged import changed, judge
from tests.rules.vibration.test_fatigue import LOUD, TURBULENCE, WET, scores


def test_the_plot_gives_the_score_that_each_span_would_get():
    drawing = drawn(judge({"lines": [WET]}), "L", "Fatigue from turbulence")
    across, ends, heights = drawing.scale("x"), drawing.points("score"), drawing.heights("score")
    spans = [across(left) + 0.05 for left, _ in ends[::2]] + [across(right) - 0.05 for right, _ in ends[1::2]]
    judged = scores(TURBULENCE, [changed(WET, support_span=f"{span} m") for span in spans])
    assert heights[::2] + heights[1::2] == approx(judged, abs=0.01)
    assert sum(across(x) for x, _ in drawing.points("this pipe")) / 2 == approx(3, abs=0.01)


def test_pipes_are_ranked_by_their_highest_score():
    lines = [
        changed(WET, tag="UNKNOWN", scenarios__0__flow=None),
        changed(WET, tag="SHORT"),
        changed(LOUD, tag="LOUD"),
        changed(WET, tag="LONG", support_span="12 m"),
        changed(WET, tag="UNSCORED", support_span=None),
    ]
    judged = judge({"lines": lines})
    state = {
        "definitions": judged.judge.definitions,
        "results": list(judged.results.values()),
        "revisions": [{"record": record} for record in judged.records],
    }
    text = text_of_html(("<body>" + "".join(ranking(Reading(state)).pieces)).encode())
    places = [text.index(row) for row in ("1 LONG", "2 LOUD", "3 SHORT", "UNKNOWN")]
    assert places == sorted(places) and "UNSCORED" not in text and "4 UNKNOWN" not in text
