"""What Windows does differently, simulated."""

import io
import json
import mimetypes
import os
import sys
from types import SimpleNamespace

import click
import pytest

from checker.cli import main, options
from checker.cli.encoding import spell_what_cannot_be_shown
from checker.ledger.keyring import Keyring
from reports import files
from tests.checker.registers import save, valve
from tests.checker.service.visiting import Team


def test_wildcards_and_variables_are_put_into_file_names_and_nowhere_else(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("UNIT", "north")
    monkeypatch.setattr(options, "shell_expands", lambda: False)
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    for number in (1, 2):
        save(tmp_path / f"north-{number}.json", valve(f"PSV-{number}"))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["reliefcheck", "--home", "~/home", *arguments])
        main(standalone_mode=False)

    run("import", "$UNIT-*.json")
    run("attach", "~/north-1.json", "--tag", "PSV-2", "--title", "~/$UNIT")
    run("attach", "north-2.json", "--tag", "PSV-1", "--title", "*")
    assert [each["title"] for each in json.loads(cli("documents", "--json").stdout)["documents"]] == ["~/$UNIT", "*"]


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "23 000 kg/h <= 10^9 m², DeltaP -> -5 °C, rho_1, Lodz \\u9600"),
        ("ascii", "23 000 kg/h <= 10^9 m2, DeltaP -> -5 degC, rho_1, Lodz \\u9600"),
    ],
)
def test_redirected_output_spells_what_its_code_page_lacks(monkeypatch, encoding, expected):
    redirected = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", redirected)
    spell_what_cannot_be_shown()
    redirected.write("23\u202f000 kg/h ≤ 10⁹ m², ΔP → −5 °C, ρ_₁, Lodź 阀")
    assert redirected.buffer.getvalue().decode(encoding) == expected


def test_content_types_do_not_come_from_the_registry(site, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    browser = Team(site).browser()
    for name, expected in (("pages.js", "text/javascript"), ("frame.css", "text/css"), ("icon.svg", "image/svg+xml")):
        assert browser.get(f"/static/{name}").headers["Content-Type"].startswith(expected)


@pytest.mark.parametrize("code", [0, 1])
def test_a_key_is_closed_to_others_before_it_is_written(site, tmp_path, monkeypatch, caplog, code):
    icacls, calls = tmp_path / "System32" / "icacls.exe", tmp_path / "calls"
    icacls.parent.mkdir()
    icacls.write_text(f'#!/bin/sh\nsize=$(wc -c < "$1"); shift; echo $size "$@" >> {calls}; exit {code}\n')
    icacls.chmod(0o700)
    monkeypatch.setenv("SYSTEMROOT", str(tmp_path))
    identity = site.identity
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32"))
    Keyring(tmp_path / "other").store(identity)
    assert calls.read_text() == "0 /inheritance:r /grant:r *S-1-3-4:F *S-1-5-18:F *S-1-5-32-544:F\n"
    assert ("others may be able to read" in caplog.text) == bool(code)
