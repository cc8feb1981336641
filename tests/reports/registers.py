"""Small registers for the tests of reports, and ways to read a report back."""

import html
import re
import subprocess

PERF_VALVE = """\
site: Test rig
devices:
- tag: PSV-1
  type: conventional
  size: 2J3
  set_pressure: 50 psig
  mawp: 50 psig
  blowdown: 8 %
  opening_time: 31.9 ms
  inlet:
  - {size: 2 in, schedule: 40, length: 6 ft}
  outlet:
  - {size: 3 in, schedule: 40, length: 3 ft}
  discharges_to: atmosphere
  scenarios:
  - name: test
    required_flow: 0.8 kg/s
    fluid: {phase: gas, molar_mass: 28.0134, k: 1.4}
    temperature: 25 degC
    rated_flow: 0.94 kg/s
    inlet_loss: 4.09 %
    built_up_back_pressure: 4.182 psi
"""
"""The worked example of the force balance: -1.27 psi on closing, with an inlet loss of 4.09 %."""


def on_header(tag, flow):
    return f"""\
- tag: {tag}
  type: bellows
  size: 4M6
  set_pressure: 200 psig
  outlet: [{{size: 6 in, schedule: 40, length: 12 m}}]
  discharges_to: MAIN
  scenarios:
  - {{name: power, event: power failure, required_flow: {flow} kg/s, temperature: 350 K,
     fluid: {{phase: gas, molar_mass: 44, k: 1.13}}}}
"""


NETWORK = (
    "headers:\n- {tag: MAIN, size: 8 in, schedule: 40, length: 50 m, outlet_pressure: 0.1 barg}\ndevices:\n"
    + on_header("PSV-A", 9)
    + on_header("PSV-B", 3)
)


def fast_lines(count):
    """Lines that fail, each faster than the last."""
    return "lines:\n" + "".join(
        f"- {{tag: L-{n}, size: 4 in, schedule: 40, service: process, scenarios: [{{name: design, flow: {5 + n} kg/s, "
        "pressure: 10 bara, temperature: 300 K, fluid: {phase: gas, molar_mass: 20, k: 1.3}}]}\n"
        for n in range(1, count + 1)
    )


def saved(folder, text, name="register.yaml"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def one_line(text):
    return " ".join(text.split())


def text_of_html(content):
    """What a browser shows, on one line."""
    body = re.sub(r"</?su[bp]>", "", content.decode().partition("<body>")[2])
    return one_line(html.unescape(re.sub(r"<[^>]*>", " ", body)))


def pages_of(path):
    """The text of each page of a PDF, as Poppler reads it."""
    text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True).stdout.decode()
    return text.split("\f")[:-1]
