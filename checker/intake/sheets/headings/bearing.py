"""Whether a column that no key takes looks as if it could change a verdict."""

import functools
import re

from checker.intake.sheets.headings.words import in_order
from rules.records.choices import is_open_air
from rules.records.spelling import is_nothing, is_unknown, tidy

_LOOKS = {
    "derating": r"derat\w*|de rat\w*|factors?|coefficients?|correction|disk|rd|k[bcdnvw]|ksh|restricted|efficiency",
    "back pressure": r"back pressure|superimposed|built up|bubp|sbp"
    r"|(flare|header|downstream|outlet|destination) pressure",
    "overpressure": r"over pressure|accumulation",
    "inlet loss": r"inlet( \w+)* (loss|drop|dp|δp)|(loss|drop|dp|δp)( \w+)* inlet",
    "piping": r"equivalent length|eq length|l d|fittings|elbow|tees?|reducers?|expanders?|strainer|silencer",
    "spare": r"spares?|spared|sparing|stand ?by",
    "quantity": r"quantity|no valve",
    "rated capacity": r"capacity|(rated|stamped|certified|nameplate|maximum)( \w+)* (flow|rate)",
}
_HARMLESS = re.compile(
    r"\b(material|matl|trim|seat|insert|holder|parts?|bolts?|date|rev|revision|cost|price|criticality|risk|weight"
    r"|compressibility|friction|conversion|required capacity|heat capacity)\b"
)
_OF_A_TABLE = {
    "device": tuple(_LOOKS),
    "pipe": ("inlet loss", "back pressure", "piping"),
    "header": ("back pressure", "piping"),
}
_NO_EFFECT = {
    "derating": (1.0, 100.0),
    "quantity": (1.0,),
    "back pressure": (0.0,),
    "inlet loss": (0.0,),
    "piping": (0.0,),
    "spare": (0.0,),
}
_NUMBER = re.compile(r"[0-9]*[.,]?[0-9]+")
_NO = re.compile(r"(?i)(no|n|none|nil|false|not (required|fitted|installed|used))\.?")
_IN_A_REMARK = {
    "spare": re.compile(r"(?i)(?<!no )(?<!not )(?<!not a )\b(spare|stand-?by)\b(?! parts?)"),
    "derating": re.compile(
        r"(?i)(?<!no )(?<!without )\b((rupture|bursting|burst) dis[ck]|restricted lift|de-?rated)\b"
    ),
}
_ANY_OF_THEM = re.compile("spare|stand|dis[ck]|lift|rated")


def bearing_of(heading: str, table: str) -> str:
    """One of `rules.records.choices.BEARINGS`; empty if the heading looks harmless."""
    words = " ".join(in_order(heading))
    found = (bearing for bearing in _OF_A_TABLE.get(table, ()) if re.search(rf"\b({_LOOKS[bearing]})\b", words))
    return "" if _HARMLESS.search(words) else next(found, "")


@functools.lru_cache(maxsize=4096)
def bears(bearing: str, text: str) -> bool:
    """Whether a cell of such a column could change anything, as a factor of 1 or a back pressure of 0 cannot."""
    if is_nothing(text) or _NO.fullmatch(tidy(text)) or is_open_air(text):
        return is_unknown(text)
    numbers = [float(number.replace(",", ".")) for number in _NUMBER.findall(re.sub(r"(?i)cm2|h2o", "", text))]
    if not numbers:
        return bearing not in ("overpressure", "rated capacity")
    return any(number not in _NO_EFFECT.get(bearing, ()) for number in numbers)


@functools.lru_cache(maxsize=4096)
def bearing_in(remark: str) -> str:
    """What a free text may bear on, as `Installed spare` does; empty if nothing."""
    if not _ANY_OF_THEM.search(remark.lower()):
        return ""
    return next((bearing for bearing, pattern in _IN_A_REMARK.items() if pattern.search(remark)), "")
