"""Takes the tutorial's steps in a real browser, and saves the manual's pictures. `make tutorial` runs this."""

import io
import re
import secrets
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page

from scripts.serving import chromium, served
from scripts.tutorial import FILES, PAGE, with_outputs

PICTURES = PAGE.with_name("pictures")
WIDTH = 1100
COLOURS = 128
"""A palette makes a picture a third of the size."""
ENTRIES = {
    "Length of inlet pipe 1 of PSV-102": "0.6 m",
    "Length of outlet pipe 1 of PSV-202": "6 m",
    "MAWP of PSV-205": "3 barg",
    "Source for the rows that name none": "Walkdown",
}


def save(page: Page, name: str, height: int) -> None:
    """The top of the page."""
    page.wait_for_load_state("networkidle")
    shot = page.screenshot(full_page=True, clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
    picture = Image.open(io.BytesIO(shot)).convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    picture.save(PICTURES / f"{name}.png", optimize=True)


def take_pictures(page: Page, first_link: str, folder: Path) -> None:
    """From the first account to the sign-off. The steps that have no picture are taken by their commands."""

    def fill(texts: dict[str, str]) -> None:
        for label, text in texts.items():
            page.get_by_label(label, exact=True).fill(text)

    def press(name: str) -> None:
        page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()

    page.goto(first_link)
    fill({"Name": "engineer"} | dict.fromkeys(("New password", "New password, again"), secrets.token_urlsafe()))
    press("Create the account")

    press("Upload a register")
    page.get_by_label("Drop files here").set_input_files(FILES / "relief-valves.xlsx")
    press("Read the files")
    page.get_by_label(re.compile("Read .*H14 as")).fill("5 barg")
    page.get_by_label("Meaning of Reseat Diff").select_option(label="Blowdown")
    save(page, "upload", 790)
    press("Read again")
    page.get_by_role("status").filter(has_text="read again").wait_for()
    press("Import and check")
    press("See the concerns")
    press("Overview")
    save(page, "overview", 600)

    press("What to collect next")
    fill(ENTRIES)
    save(page, "missing", 740)
    press("Save and check")
    page.get_by_text("No check is waiting for an input.").wait_for()

    text = PAGE.read_text("utf-8")
    with_outputs(text[text.index("## 4.") : text.index("## 6.")], folder)
    press("Due")
    press("Review and sign off")
    save(page, "sign-off", 610)


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder, served(Path(folder, ".reliefcheck")) as service, chromium() as browser:
        assert service.link
        window = browser.new_page(viewport={"width": WIDTH, "height": 800})
        window.set_default_timeout(90_000)
        take_pictures(window, service.link, Path(folder))
