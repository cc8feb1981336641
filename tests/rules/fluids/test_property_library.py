"""The quick start of CoolProp gives the answers of the usual one, to the last digit, and prints nothing."""

import subprocess
import sys

PROGRAM = """
import sys
from rules.physics import property_library
from rules.physics.substances import backend

library = property_library.coolprop()
for name in sys.argv[1:]:
    fluid = backend("HEOS", *name.split("&"))
    if "&" in name:
        fluid.set_mole_fractions([0.4, 0.6])
    fluid.update(library.PQ_INPUTS, 1e6, 0.3)
    found = [fluid.T(), fluid.hmass()]
    fluid.update(library.PT_INPUTS, 2e5, fluid.T() + 20)
    print(*found, fluid.rhomass(), fluid.speed_sound(), fluid.viscosity())
print(bool(property_library._lacking_curves))
"""
FLUIDS = ["Propylene", "Water", "Ethane&n-Butane"]
"""The viscosity of the first is scaled from another fluid's."""


def printed(program):
    return subprocess.run([sys.executable, "-c", program, *FLUIDS], capture_output=True, text=True, check=True).stdout


def test_the_answers_are_the_same():
    *quick, was_quick = printed(PROGRAM).splitlines()
    *usual, was_also_quick = printed(f"import CoolProp\n{PROGRAM}").splitlines()
    assert (quick, was_quick, was_also_quick) == (usual, "True", "False")
