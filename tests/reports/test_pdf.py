import http.server
import json
import os
import re
import subprocess
import threading

import pikepdf
import pytest

from checker.issuing import write_report
from checker.runs.checking import check
from checker.site import Site
from checker.verification import verify_report
from reports.pdf import printing, workers
from reports.pdf.layout import lay_out
from rules.errors import BadInput
from tests.reports.registers import PERF_VALVE, fast_lines, one_line, pages_of, saved

LONG_TAG = "PSV-" + "W0123456789" * 5
MARKUP = "<b>{{ 7*7 }}</b> {% raw %} &amp;"


@pytest.fixture(scope="module")
def merged(tmp_path_factory):
    """A site report in many parts, of records with awkward text."""
    folder, steps = tmp_path_factory.mktemp("merged"), []
    register = PERF_VALVE.replace("PSV-1", f"{LONG_TAG}\n  description: {json.dumps(MARKUP + ' ' + 'x' * 300)}")
    with Site(folder / "home", actor="engineer") as site, pytest.MonkeyPatch.context() as patch:
        patch.setattr(printing, "LARGEST_PART", 900)
        check(site, [saved(folder, register.replace("name: test", f"name: {'y' * 70}") + fast_lines(3))])
        issued = write_report(site, folder / "site.pdf", progress=lambda stage, *step: steps.append(step))
        yield site, folder / "site.pdf", issued, steps


@pytest.fixture(scope="module")
def pages(merged):
    return pages_of(merged[1])


def test_progress_counts_the_parts(merged):
    steps = merged[3]
    assert len(steps) > 4
    assert steps == [(done, len(steps)) for done in range(1, len(steps) + 1)]


def test_the_opening_pages_say_what_by_whom_and_that_the_signer_vouches_for_itself(pages):
    cover = one_line(pages[0] + pages[1])
    for fact in ("Site Test rig", "Scope The whole register: 3 lines, 1 device", "Author engineer", "Profile standard"):
        assert fact in cover
    assert re.search(r"Date \d{4}-\d\d-\d\d", cover)
    assert "The certificate is self-signed" in cover
    assert "screening tool" in cover


def test_every_page_has_its_number(merged, pages):
    assert len(pages) == merged[2].pages
    numbers = [re.findall(r"Page (\d+) of (\d+)", page) for page in pages]
    assert numbers == [[(str(n), str(len(pages)))] for n in range(1, len(pages) + 1)]


def test_the_contents_give_the_page_of_each_chapter(pages):
    entries = re.findall(r"^ *(\d+) +(\S.*?) {2,}(\d+)$", pages[1], re.MULTILINE)
    assert [int(order) for order, _, _ in entries] == list(range(1, len(entries) + 1))
    assert entries[-1][1] == "How to verify this report"
    for order, title, page in entries:
        below_the_running_head = pages[int(page) - 1].strip().partition("\n")[2]
        assert f"{order} {title}" in one_line(below_the_running_head)


def test_each_concern_gives_the_page_of_its_sheet(pages):
    findings = re.findall(r"fail +(L-\d) +Discharge .* (\d+)$", "".join(pages), re.MULTILINE)
    assert [tag for tag, _ in findings] == ["L-3", "L-2", "L-1"]
    for tag, page in findings:
        assert f"· {tag} · " in one_line(pages[int(page) - 1])


def test_each_bookmark_opens_the_page_that_holds_its_heading(merged, pages):
    with pikepdf.open(merged[1]) as pdf, pdf.open_outline() as outline:
        (sheets,) = [item for item in outline.root if item.title.endswith("Calculation sheets")]
        items = [*outline.root, *(item for item in sheets.children if item.title != LONG_TAG)]
        found = [(item.title, pikepdf.Page(item.destination[0]).index) for item in items]
    assert {"Contents", "L-1", "L-2", "L-3"} <= {title for title, _ in found}
    assert all(one_line(title) in one_line(pages[index]) for title, index in found)


def test_it_is_still_an_archive_file_with_its_evidence_and_it_verifies(merged):
    site, path, _, _ = merged
    with pikepdf.open(path) as pdf:
        assert pdf.open_metadata().pdfa_status == "3B"
        assert pdf.Root.OutputIntents[0].S == "/GTS_PDFA1"
        assert list(pdf.attachments) == ["evidence.json"]
    fonts = subprocess.run(["pdffonts", path], capture_output=True, text=True, check=True).stdout.splitlines()[2:]
    assert {font.split()[-5] for font in fonts} == {"yes"}
    assert verify_report(path.read_bytes(), site).status == "verified"


def test_markup_and_template_syntax_show_as_text(pages):
    assert MARKUP in one_line("".join(pages))


def test_no_word_leaves_the_margins(merged):
    boxes = subprocess.run(["pdftotext", "-bbox", merged[1], "-"], capture_output=True, text=True, check=True).stdout
    words = re.findall(r'xMin="([-\d.]+)".*?xMax="([\d.]+)" yMax="([\d.]+)">(.*?)<', boxes)
    left, right, bottom = (millimetres * 72 / 25.4 for millimetres in (17.5, 210 - 15.5, 297 - 9))
    assert len(words) > 1000
    assert [word for x1, x2, y, word in words if float(x1) < left or float(x2) > right or float(y) > bottom] == []


def test_layout_fetches_no_file_or_address_even_if_markup_got_through(tmp_path):
    asked = []

    class Listener(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    style = saved(tmp_path, "p::after { content: 'leaked' }", "style.css").as_uri()
    with http.server.HTTPServer(("127.0.0.1", 0), Listener) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            html = f'<link rel="stylesheet" href="{style}"><img src="http://127.0.0.1:{server.server_port}/"><p>shown'
            (tmp_path / "part.pdf").write_bytes(workers.in_worker(lay_out, html).pdf)
        finally:
            server.shutdown()
    assert asked == []
    assert one_line(pages_of(tmp_path / "part.pdf")[0]) == "shown"


def test_a_worker_that_dies_gives_a_message_and_is_replaced():
    with pytest.raises(BadInput, match="stopped"):
        workers.in_worker(os._exit, 1)
    assert [workers.in_worker(abs, -2) for _ in range(workers.COUNT)] == [2] * workers.COUNT


def test_a_character_that_no_font_has_is_spelled_out_with_a_warning(site, tmp_path, caplog):
    """It is one for private use, and stands in the running heads too."""
    check(site, [saved(tmp_path, PERF_VALVE.replace("PSV-1", '"PSV-\\U0010FFFD"'))])
    issued = write_report(site, tmp_path / "dossier.pdf", tags=["PSV-\U0010fffd"], sheets="none")
    text = " ".join(pages_of(tmp_path / "dossier.pdf"))
    assert "PSV-[U+10FFFD]" in text
    assert "\U0010fffd" not in text
    assert "no font on this computer has" in caplog.text
    assert issued.evidence["scope"] == ["PSV-\U0010fffd"]
