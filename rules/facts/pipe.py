"""A pipe's dimensions: those of a line, of a header, and of each pipe before and behind a device."""

from rules.engine import PI, Fact, PipeFact, by_subject, count, given, known, largest, missing, solver, when
from rules.physics import piping


@solver(version=1)
def standard_wall(size: str, schedule: str) -> float:
    """The wall of that size and schedule, from the ASME B36 tables in the fluids library."""
    return piping.pipe_dimensions(size, schedule)[1]


@solver(version=1)
def standard_bore(size: str, schedule: str) -> float:
    """The inside diameter of that size and schedule, from the ASME B36 tables in the fluids library."""
    return piping.pipe_dimensions(size, schedule)[0]


@solver(version=1)
def standard_outside(size: str) -> float:
    """The outside diameter of that nominal size."""
    return piping.outside_diameter(size)


@solver(version=1, answer={"turbulent": ("In turbulent flow", "1"), "laminar": ("Added, divided by Re", "1")})
def fitting_losses(fittings: dict[str, int], diameter: float) -> dict[str, float]:
    """The fittings' loss coefficients by Darby's three-constant method, from the fluids library."""
    turbulent, laminar = piping.fitting_losses(fittings, diameter)
    return {"turbulent": turbulent, "laminar": laminar}


@solver(version=2)
def pipe_shape(
    diameter: float, length: float, roughness: float, loss_k: float, laminar_k: float, climb: float
) -> piping.Shape:
    """The pipe, for the flow calculation."""
    shape: piping.Shape = {
        "diameter": diameter,
        "length": length,
        "roughness": roughness,
        "loss_k": loss_k,
        "laminar_k": laminar_k,
    }
    return shape | {"rise": climb} if climb else shape


size = PipeFact("size", "NPS", "", "Nominal size", key="pipe.size")
schedule = PipeFact("schedule", "Sch", "", "Schedule", key="pipe.schedule")
wall = PipeFact(
    "wall",
    "t_w",
    "m",
    "Wall thickness",
    when(known(size) | known(schedule), standard_wall(size, schedule), missing("pipe.wall")),
    key="pipe.wall",
)
inside_diameter = PipeFact(
    "inside_diameter",
    "D",
    "m",
    "Inside diameter",
    when(known(schedule) | ~known(wall), standard_bore(size, schedule), standard_outside(size) - 2 * wall),
    key="pipe.inside_diameter",
)
flow_area = PipeFact("flow_area", "A", "m2", "Flow area", PI * inside_diameter**2 / 4)
length = PipeFact("length", "L", "m", "Length", key="pipe.length")
roughness = PipeFact("roughness", "ε", "m", "Roughness", key="pipe.roughness", default=0.046e-3)
rise = PipeFact("rise", "Δz", "m", "Rise", key="pipe.rise", default=0.0)
climb = largest(rise, 0.0)
"""A fall earns nothing."""
material = PipeFact("material", "material", "", "Material", key="pipe.material", default="carbon-steel")

entrance_k = Fact("entrance_k", "K_ent", "1", "Entrance loss coefficient", key="entrance_k", default=0.5)
stated_k = PipeFact("loss_k", "K_other", "1", "Other loss coefficients", key="pipe.loss_k", default=0.0)
has_fittings = PipeFact("has_fittings", "fittings entered", "", "Fittings are entered", given("pipe.fittings"))
fittings = PipeFact("fittings", "fittings", "", "Fittings", key="pipe.fittings")
fitting_k = PipeFact(
    "fitting_k", "K_fit", "", "Loss coefficients of the fittings", fitting_losses(fittings, inside_diameter)
)
_own_k = when(has_fittings, stated_k + fitting_k["turbulent"], stated_k)
total_k = PipeFact(
    "total_k",
    "K",
    "1",
    "Sum of loss coefficients",
    by_subject(inlet=when(count("previous") == 0, entrance_k + _own_k, _own_k), other=_own_k),
)
laminar_k = when(has_fittings, fitting_k["laminar"], 0.0)
shape = PipeFact(
    "shape", "pipe", "", "The pipe", pipe_shape(inside_diameter, length, roughness, total_k, laminar_k, climb)
)
