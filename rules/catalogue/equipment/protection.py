from rules.engine import Case, Fact, Rule, count, known, when
from rules.facts.causes import contradicted_count, devices_in_service, open_count
from rules.facts.loads import walls

has_none = devices_in_service == 0
# With no device in service no scenario answers a cause, so one that is not open is excluded.
needs_none = has_none & (open_count == 0)
devices_lacking = Fact(
    "devices_lacking", "n_lacking", "1", "Devices that the item lacks", when(has_none & ~needs_none, 1, 0)
)


class Protection(Rule):
    """An item needs a relief device in service, unless every cause of overpressure is excluded. A device protects
    the item that it names, and each item that names it. A spare is not in service."""

    id, version = "protection", 1
    severity, topic = "code", "basis"
    title = "Overpressure protection"
    source = "ASME VIII; 29 CFR 1910.119"
    advice = "Name the device that protects it, fit one, or give the reason why each cause is not credible."
    judged_on = ("equipment",)
    unit = "1"
    require = devices_lacking <= 0
    exceeded = when(
        count("devices") > 0, "Only a spare device protects this item.", "No relief device protects this item."
    )
    if_met = [
        Case(
            has_none & (contradicted_count > 0),
            "review",
            "It has no relief device, and its record contradicts one of the exclusions on which that rests.",
        )
    ]
    shows = [
        *(when(known(walls.height), fact, None) for fact in (walls.height, walls.wetted_height)),
        *(when(known(walls.height) & ~walls.is_sphere, fact, None) for fact in (walls.length, walls.head_depth)),
        when(walls.is_drawn, walls.wetted_area, None),
    ]
    notes = [when(needs_none & (contradicted_count == 0), "It needs no device, as every cause is excluded.", "")]
