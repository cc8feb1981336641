"""Recording a test in the browser and through the API."""

from tests.checker.service.visiting import words


def test_one_form_records_a_test_with_its_certificate(plant):
    browser = plant.browser("engineer")
    typed = {"tag": "PSV-1", "date": "2019-03-04", "tester": "<b>Shop</b>", "work": "Overhaul", "result": "Passed"}
    files = [("files", ("certificate.pdf", b"%PDF"))]
    refused = browser.send_form("/equipment/tests", files, as_received="9.6", **typed)
    assert refused.status_code == 422 and 'value="Overhaul"' in refused.text
    recorded = browser.send_form("/equipment/tests", files, as_received="9.6 barg", **typed)
    assert "2019-03-04 <b>Shop</b> Overhaul Passed 9.6 barg certificate.pdf" in words(recorded)
    assert "The test is overdue." in words(recorded)
    assert "overdue 2024-03-04" in words(browser.get("/tests?unit=North"))
    assert "PSV-1" not in words(browser.get("/tests?unit=South"))


def test_the_api_records_and_lists_tests(plant):
    program = plant.program("engineer")
    order = {"tag": "PSV-1", "date": "2019-03-04", "by": "Shop", "work": "Overhaul", "result": "Passed"}
    recorded = program.ok("POST", "/tests", 201, json=order | {"as_received_pressure": "9.6 barg"})
    assert {each["rule"]: each["status"] for each in recorded["verdicts"]} == {"test-due": "fail", "pop-test": "pass"}
    (line,) = program.ok("GET", "/tests/due")["items"]
    assert (line["tag"], line["state"], line["due"]) == ("PSV-1", "overdue", "2024-03-04")
    program.ok("GET", "/tests/due?tag=PSV-7", 404)
