"""What a register says of the site as a whole."""

from typing import Annotated

from rules.records.quantities import parse_pressure, write_quantity
from rules.records.spelling import Unreadable, quoted
from rules.records.value_type import Model, ValueType, key
from rules.records.values import Label

UNITS = ("kPa", "bara", "psia", "Pa")


def _parse_atmosphere(text: str) -> float:
    pressure, reference = parse_pressure(text)
    if reference == "gauge":
        raise Unreadable(f"{quoted(text)} is gauge, but the atmosphere is absolute, as in 101.325 kPa")
    return pressure


ATMOSPHERE = ValueType("pressure", _parse_atmosphere, lambda value: write_quantity(value, "pressure", UNITS), UNITS)


class Site(Model):
    """The keys beside a register's lists."""

    site: Label = key("The site's name.", "site name")
    atmosphere: Annotated[float, ATMOSPHERE.where(lambda value: 45e3 <= value <= 120e3, "from 45 to 120 kPa")] = key(
        "The site's atmospheric pressure; 101.325 kPa if absent.", "atmospheric pressure"
    )
