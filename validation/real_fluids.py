"""The mass flux of a real fluid, and the boiling of a mixture."""

from typing import Any

from rules.physics.equilibrium import MixtureEquilibrium
from rules.physics.substances import components_of
from validation.stability import fact
from validation.table import Section, judged
from validation.valves import Figure


def rated_flux(pressure: float, **scenario: Any) -> float:
    """The ideal mass flux of a valve whose rated pressure is this one, in Pa(a)."""
    valve = {"tag": "V", "type": "pilot", "size": "2J3", "set_pressure": f"{(pressure - 101325) / 1.1} Pag"}
    return fact(judged("device", valve | {"scenarios": [scenario]}), "rated_flux")


def _methanol_in_vapour() -> float:
    mixture = MixtureEquilibrium(components_of({"composition": {"methanol": 0.4, "water": 0.6}}))
    mixture.confirm(mixture.at_vapour_fraction(101325, 0))
    mixture.at_vapour_fraction(101325, 0)
    return float(mixture.state.mole_fractions_vapor()[0])


def figures() -> list[Figure]:
    """Every figure of this subject."""
    ethane = rated_flux(20e6, fluid="ethane", temperature="400 K")
    return [
        Figure("Mass flux of ethane from 20 MPa and 400 K, kg/m²s (A. Farrell, 2024)", 54_353, ethane, 0.001),
        Figure(
            "Mole fraction of methanol over 40 % methanol in water, 1 atm (P. Denis)",
            0.726,
            _methanol_in_vapour(),
            0.003,
        ),
    ]


def sections() -> list[Section]:
    """This subject's part of the page."""
    rows = [[figure.title, f"{figure.published:g}", f"{figure.ours:.5g}"] for figure in figures()]
    text = (
        "Denis's figure is a fit to ProSim's Simulis. No published example was found for a mixture's mass flux, its "
        "latent heat in a fire, or a real fluid's back pressure. The tests hold those against separate calculations."
    )
    return [Section("Real fluids and mixtures", text, [["Figure", "Published", "Ours"], *rows])]
