"""Following findings by a run's turning points gives what reading every result gives, and reads far less."""

from checker import api
from checker.findings import lapses, tracking
from checker.findings.finding import STATES
from checker.ledger import bodies
from checker.ledger.indexes import Placing
from checker.ledger.reader import Reader
from tests.checker.changing.plant import INLET_LOSS, LONG_INLET, accept, big_load, flared, network, scenario
from tests.checker.registers import upload


def every_result(site, *, after=0, until=None):
    for entry in site.entries(bodies.STANDING, after=after, until=until):
        placings = list(map(Placing._make, entry.body))
        yield {"entry": entry.number, "by": entry.by, "at": entry.at} | {
            "results": [(each.tag, each.result) for each in placings],
            "watched": [(each.tag, each.result, each.basis) for each in placings],
        }


def rerate(site, flow):
    api.check(site, upload(flared("PSV-2", scenarios=[scenario(flow=f"{flow} kg/h", event="power failure")])))


def test_the_findings_and_their_histories_are_the_same(site, monkeypatch):
    api.check(site, network())
    api.check(site, upload(flared(inlet_length=LONG_INLET), big_load()))
    back_pressure = next(each for each in api.list_findings(site, rule="back-pressure") if each.verdict.tag == "PSV-1")
    for key in (INLET_LOSS, back_pressure.id):
        accept(site, key, site.now().date())
    api.check(site, upload(big_load("PSV-10")))
    api.retire(site, ["PSV-9", "PSV-10"])
    rerate(site, 50_000)
    rerate(site, 60_000)
    api.check(site, upload(flared("PSV-2", scenarios=[scenario("fire")])))
    api.check(site, upload(big_load()), profile="norsok")
    api.check(site)
    found = [each.as_json() for each in api.list_findings(site, states=STATES)]
    steps = {step["action"] for each in found for step in each["history"]}
    assert {"opened", "closed", "no longer checked", "reopened", "acceptance lapsed"} <= steps
    for module in (tracking, lapses):
        monkeypatch.setattr(module, "turning_points", every_result)
    assert found == [each.as_json() for each in api.list_findings(site, states=STATES)]


def test_further_runs_add_no_result_to_read(site, monkeypatch):
    def results_read():
        kinds, read = [], Reader.read
        with monkeypatch.context() as patch:
            patch.setattr(Reader, "read", lambda *given: (kinds.append(each.kind) or each for each in read(*given)))
            api.list_findings(site)
        return kinds.count(bodies.RESULT)

    api.check(site, network(big_load()))
    rerate(site, 5001)
    first = results_read()
    for flow in range(5002, 5006):
        rerate(site, flow)
    assert 0 < results_read() == first
