"""Physical constants, and the customary units in which sources state their figures, in SI."""

GAS_CONSTANT = 8314.46
"""J/(kmol·K)"""
INCH = 0.0254
POUND = 0.45359237
GRAVITY = 9.80665
PSI = POUND * GRAVITY / INCH**2
BAR = 1e5
GAS_VISCOSITY = 0.015e-3
LIQUID_VISCOSITY = 1e-3
"""The default viscosities, in Pa·s. The liquid's also serves for a two-phase mixture."""
