"""A column of fluids holds the plant's names. Only some of them name a substance whose properties are known."""

from checker.intake.sheets.grids.grid import LITERAL
from checker.intake.sheets.tables.stand_ins import Values
from rules.records.fluid import DEFINING
from rules.records.fluid_names import is_code, substance_named
from rules.records.spelling import TBD, letters, quoted, tidy

_HOLDERS = ("fluid.", "tubes.fluid.", "shell.fluid.")
_LONGEST_FORMULA = 5
NO_SUBSTANCE = (
    "the fluid is not in the property library, so its name is kept as its label; give its phase and properties"
)


def settle_names(values: Values) -> list[str]:
    """Makes a label of each fluid's name that names no substance. Gives the notices."""
    notices = []
    for at in (at for at in _HOLDERS if f"{at}name" in values):
        name = tidy(values[f"{at}name"].text)
        stated = (values[at + key].text for key in (*DEFINING, "composition") if at + key in values)
        if name.startswith(LITERAL) or any(text != TBD for text in stated):
            continue
        substance = substance_named(name)
        if substance and not is_code(name):
            if len(name) <= _LONGEST_FORMULA and letters(name) not in (letters(substance), "steam"):
                notices.append(f"the fluid {quoted(name)} is read as {substance}")
            continue
        label = values.pop(f"{at}name")
        if (other := values.setdefault(f"{at}label", label)).text != label.text:
            values[f"{at}label"] = other._replace(text=f"{other.text}, {name}")
        of_a_code = (
            f"the code {quoted(name)} is kept as the fluid's label, and not taken for {substance}; give its phase and "
            "properties, or its substance under `cells:` in a mapping file (--mapping)"
        )
        notices.append(of_a_code if substance else NO_SUBSTANCE)
    return notices
