"""The links and columns that several kinds have."""

from rules.engine.subjects import Link, Subject

SCENARIO = "scenarios.*."
TERMINAL = Link("plain", "the last header of the tree")
HEADER = Link("header", "the next header downstream")
TAILPIPE = Link("header", "the next header downstream, if no other device feeds it")
PROTECTED = {
    "items": Link("equipment", "the equipment that the device protects"),
    "own_item": Link("equipment", "the item that the device's record describes"),
    "other_items": Link("equipment", "the other equipment that names the device"),
}
"""The links of every sheet of a device. `items` is `own_item`, if there is one, and then the `other_items`."""

FLUID_KEYS = "fluid.name fluid.phase fluid.molar_mass fluid.k fluid.z fluid.density fluid.viscosity"
PIPE_KEYS = "size schedule length loss_k fittings"

Subject("plain", "a record that another one reads without a scenario", (), PROTECTED, pipe="", is_judged=False)
