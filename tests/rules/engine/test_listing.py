from benchmarks import sites
from rules.engine.listing import Listing
from rules.engine.verdict import verdicts_of
from tests.rules.judged import judge


def test_a_listing_gives_what_tracing_each_verdict_gives():
    judged = judge(sites.varied_site(150))
    listing = Listing(judged.judge.definitions, judged.judge.profile["values"])
    for tag, result in judged.results.items():
        trace = judged.trace(tag)
        assert listing.as_json(result) == [trace.as_json(verdict) for verdict in verdicts_of(result)]
    assert sum(map(len, listing._traced.values())) < 0.7 * len(judged.results)
