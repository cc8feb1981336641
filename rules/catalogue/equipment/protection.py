from rules.engine import Case, Fact, Rule, count, when
from rules.facts.causes import all_excluded, contradicted_count, devices_in_service

devices_needed = Fact("devices_needed", "n_needed", "1", "Devices needed in service", when(all_excluded, 0, 1))
has_none = devices_in_service == 0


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
    require = when(has_none, devices_needed, 1) <= devices_in_service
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
    notes = [
        when(has_none & all_excluded & (contradicted_count == 0), "It needs no device, as every cause is excluded.", "")
    ]
