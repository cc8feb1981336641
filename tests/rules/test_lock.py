import copy
import functools
import shutil

import pytest

from rules import lock
from rules.catalogue import definitions
from rules.engine.definitions import Graph
from rules.lock import digests


def fingerprints(catalogue):
    graph = Graph(catalogue)
    return {name: graph.fingerprint(rule) for name, rule in catalogue["rules"].items()}


def moved_by(edit):
    catalogue = copy.deepcopy(definitions())
    edit(catalogue)
    before = fingerprints(definitions())
    return {name for name, fingerprint in fingerprints(catalogue).items() if fingerprint != before[name]}


def test_every_rule_and_solver_is_what_its_version_was_locked_to():
    pins, locked = lock.current(), lock.locked()
    assert lock.changed(pins, locked) == [], "give these a new version, then run: python -m rules.lock"
    assert [name for kind in pins for name in pins[kind] if name not in locked[kind]] == [], "run: python -m rules.lock"


def test_a_changed_fingerprint_is_noticed():
    pins = copy.deepcopy(lock.current())
    installed = f"inlet-loss@{definitions()['rules']['inlet-loss']['version']}"
    pins["rules"][installed] = "0" * 64
    assert lock.changed(pins, lock.current()) == [installed]


def test_a_fact_deep_beneath_moves_every_rule_above_it_and_no_other():
    moved = moved_by(lambda catalogue: catalogue["facts"]["entrance_k"].update(formula=["const", 0.4]))
    assert {"inlet-loss", "force-balance", "capacity", "stability"} <= moved
    assert "set-pressure" not in moved


def test_a_solvers_version_and_a_standard_limit_move_the_fingerprint():
    assert "back-pressure" in moved_by(lambda catalogue: catalogue["solvers"]["pipe_in_flow"].update(version=99))
    assert "inlet-loss" in moved_by(lambda catalogue: catalogue["settings"]["inlet_loss_share"].update(standard=0.05))


def test_wording_moves_nothing():
    def reword(catalogue):
        catalogue["facts"]["inlet_loss"].update(title="Loss", symbol="dP", source="elsewhere")
        catalogue["rules"]["inlet-loss"]["checks"][0]["exceeded"] = ["const", "Too much."]

    assert moved_by(reword) == set()


@pytest.mark.parametrize(
    ("file", "old", "new", "solver", "moves"),
    [
        ("physics/media.py", "flux * self.sonic / self.k", "flux * self.sonic", "discharge.pipe_in_flow", True),
        ("physics/constants.py", "8314.46", "8300.0", "discharge.pipe_in_flow", True),
        ("physics/tables/valve-constants.csv", "0.124", "0.125", "opening.valve_parts", True),
        ("physics/media.py", "did not converge", "failed", "discharge.pipe_in_flow", False),
        ("physics/media.py", "Incompressible flow (Darcy).", "Liquid.", "discharge.pipe_in_flow", False),
    ],
)
def test_a_solvers_digest_follows_the_code_beneath_it(tmp_path, monkeypatch, file, old, new, solver, moves):
    module, function = f"rules.facts.{solver}".rsplit(".", 1)
    before = digests.code_digest(module, function)
    edited = shutil.copytree(digests.ROOT / "rules", tmp_path / "rules") / file
    assert old in edited.read_text()
    edited.write_text(edited.read_text().replace(old, new))
    monkeypatch.setattr(digests, "ROOT", tmp_path)
    monkeypatch.setattr(digests, "_top_level", functools.cache(digests._top_level.__wrapped__))
    assert (digests.code_digest(module, function) != before) == moves
