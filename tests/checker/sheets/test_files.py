"""Files as people save them, and files that cannot be taken."""

import io
import random
import zipfile

import openpyxl
import pytest

from checker.intake import IntakeError, read_bytes
from tests.checker.sheets.files import WORKBOOKS, saved

CLEAN = """Tag,Protects,"Set Pressure, barg",Temp (°C),Relief Rate (kg/h)
PSV-1,Séparateur 2,10.5,40,1234.5
PSV-2,V-2,8,-5.5,900
"""
SEMICOLONS = """Tag;Protects;Set Pressure, barg;Temp (°C);Relief Rate (kg/h)
PSV-1;Séparateur 2;10,5;40;1.234,5
PSV-2;V-2;8;-5,5;900
"""
TABS = SEMICOLONS.replace(";", "\t")
ROWS = [["Tag", "SP (barg)"], ["PSV-1", 10]]
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": TABS.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "semicolons and decimal commas": SEMICOLONS.encode(),
    "tabs": TABS.encode(),
    "bars": SEMICOLONS.replace(";", "|").encode(),
    "a sep line": f"sep=;\r\n{SEMICOLONS}".encode(),
    "CR LF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "no last line end": CLEAN.rstrip().encode(),
    "stray spaces": SEMICOLONS.replace(";", " ; ").encode(),
    "spaces around quotes": CLEAN.replace(',"', ', "').replace('",', '" ,').encode(),
    "non-breaking spaces": SEMICOLONS.replace(" ", "\xa0").replace("1.234", "1\u202f234").encode(),
    "a delimiter after each row": SEMICOLONS.replace("\n", ";\n").encode(),
    "titles and empty rows": f"Relief register, rev. 3;;;;\n;;;;\n\n{SEMICOLONS};;;;\n\n".encode(),
    "capitals": (CLEAN[:63].upper() + CLEAN[63:]).encode(),
}


def records(data, name="register.csv"):
    return read_bytes([(name, data)]).records


def refusal(data, name="register.csv"):
    with pytest.raises(IntakeError) as refused:
        records(data, name)
    return str(refused.value)


def rewritten(data, member, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return content.getvalue()


def test_the_clean_file_is_read():
    first, second = records(CLEAN.encode())
    assert (first["protects"], first["set_pressure"]) == ("Séparateur 2", {"gauge": 10.5e5})
    assert second["scenarios"] == [{"name": "scenario 1", "temperature": 267.65, "required_flow": 0.25}]


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_form_gives_the_same_as_the_clean_file(form):
    assert records(SAVED[form]) == records(CLEAN.encode())


@pytest.mark.parametrize("form", [*WORKBOOKS, "csv"])
@pytest.mark.parametrize("name", ["register.XLSM", "register.xls", "register.txt"])
def test_the_content_tells_the_format_whatever_the_name(form, name):
    assert records(saved(form, ROWS)[1], name)[0]["set_pressure"] == {"gauge": 10e5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Tag;Relief Rate (kg/h)\nPSV-1;12.500\n", "could be decimal or for thousands"),
        ("Tag,Relief Rate (kg/h),MW\nPSV-1,1,234,44\n", "row 2: PSV-1: it has more cells"),
        ("Tag,Relief Rate (kg/h),MW\nPSV-1,1,234,\nPSV-2,900,44\n", "row 2: PSV-1: it has more cells"),
        ('Tag,Size,Type\nPSV-1,"2J3,BB\nPSV-2,J,BB\n', "row 2 opens a quotation mark"),
        ('Tag,Service,Type,Size\nPSV-1,",BB,J\nPSV-2,",BB,J\n', "row 2 opens a quotation mark"),
        ("<html><table><tr><td>Tag", "web page"),
        ("", "no row of known headings"),
        ("Tag\n" + "PSV-1\n" * 200_000, "the limit is 200,000 rows"),
        ("Tag" + "," * 100_000 + "\n" + "PSV-1\n" * 200, "12,000,000 cells"),
        ("Tag" + ",x" * 2000, "more than 1,000 headings"),
    ],
    ids=range(10),
)
def test_text_that_cannot_be_trusted_is_refused(text, cause):
    assert cause in refusal(text.encode())


@pytest.mark.parametrize(
    ("address", "cause"), [("XFD1048576", "row 1,048,576"), ("XFD5000", "column XFD and row 5,000")]
)
def test_a_far_off_cell_is_named_before_any_grid_is_made(address, cause):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active[address] = "Tag", "x"
    book.save(content)
    assert cause in refusal(content.getvalue(), "register.xlsx")


def test_repeated_rows_count_only_where_they_are_filled():
    def with_rows(cell):
        row = b'<table:table-row table:number-rows-repeated="1000000">%s</table:table-row></table:table>' % cell
        return rewritten(saved("ods", ROWS)[1], "content.xml", lambda xml: xml.replace(b"</table:table>", row))

    assert len(records(with_rows(b'<table:table-cell table:number-columns-repeated="1024"/>'), "register.ods")) == 1
    filled = b'<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="1024"/>'
    assert "the limit is 200,000 rows" in refusal(with_rows(filled), "register.ods")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: xml + b" " * 20_000_000, "unpacks to 20 MB"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "XML entities"),
        (lambda xml: xml[:-40], "damaged"),
    ],
)
def test_a_workbook_that_is_not_what_it_seems_is_refused(change, cause):
    assert cause in refusal(rewritten(saved("xlsx", ROWS)[1], "xl/worksheets/sheet1.xml", change), "register.xlsx")


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_workbook_that_was_cut_short_is_refused(form):
    name, data = saved(form, ROWS)
    assert "damaged" in refusal(data[:700], name)


@pytest.mark.parametrize(
    ("form", "member"), [("xlsx", "xl/worksheets/sheet1.xml"), ("ods", "content.xml"), ("xls", None)]
)
def test_damage_gives_a_refusal_or_a_reading_but_no_crash(form, member):
    chance, (name, data) = random.Random(6), saved(form, ROWS)

    def damaged(content):
        place = chance.randrange(len(content))
        return content[:place] + bytes([chance.choice(b"0129AZ-\xff")]) + content[place + 1 :]

    refused = 0
    for _ in range(100):
        try:
            records(rewritten(data, member, damaged) if member else damaged(data), name)
        except IntakeError:
            refused += 1
    assert refused
