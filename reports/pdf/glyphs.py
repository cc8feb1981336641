"""Characters that no installed font has. PDF/A forbids the empty box that would be drawn for one."""

import logging
from collections.abc import Callable, Iterable
from typing import TypeVar

from reports.wording import listed

Made = TypeVar("Made")


class _Listener(logging.Handler):
    """WeasyPrint tells of a missing glyph only in its log, as it draws."""

    def __init__(self) -> None:
        super().__init__()
        self.missing: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if str(record.msg).startswith(".notdef glyph") and isinstance(record.args, tuple):
            self.missing.add(str(record.args[0]))


def without_missing_glyphs(draw: Callable[[str], Made], html: str) -> tuple[Made, set[str]]:
    """What `draw` makes of the HTML, and the characters that it had to spell out. Two tags never become alike."""
    log, listener = logging.getLogger("weasyprint"), _Listener()
    log.addHandler(listener)
    try:
        made = draw(html)
        if listener.missing:
            made = draw(html.translate({ord(each): _code(each) for each in listener.missing}))
    finally:
        log.removeHandler(listener)
    return made, listener.missing


def warning_of(missing: Iterable[str]) -> str:
    """What to tell the user; empty if nothing was missing."""
    if not (characters := sorted(missing)):
        return ""
    return (
        f"Warning: no font on this computer has {listed([f'{each} {_code(each)}' for each in characters], 5)}. "
        "The PDF shows the codes in their place, and its evidence keeps the text. "
        "Install a font for them, such as Noto, and issue it again."
    )


def _code(character: str) -> str:
    return f"[U+{ord(character):04X}]"
