"""Files within the limits, and their text as people save it: in any common encoding, with any line ends."""

import codecs
import os
import re

from rules.errors import BadInput

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
SAVE_AGAIN = "save it as UTF-8"
MEGABYTE = 1024**2
LARGEST_FILE = 100 * MEGABYTE
DEEPEST = 30
"""How far lists and tables may nest in any file."""


def check_size(size: int, largest: int = LARGEST_FILE) -> None:
    """Refuses a file of so many bytes if it is past the limit."""
    if size > largest:
        raise BadInput(f"the file is too large: the limit is {largest // MEGABYTE} MB")


def load(path: str | os.PathLike[str], largest: int = LARGEST_FILE) -> bytes:
    """A file's bytes. The message of the BadInput that it may raise leaves the file's name to the caller."""
    try:
        with open(path, "rb") as file:
            check_size(size := os.fstat(file.fileno()).st_size, largest)
            # A pipe states no size.
            data = file.read() if size else file.read(largest + 1)
    except FileNotFoundError:
        raise BadInput("there is no such file") from None
    except (OSError, ValueError) as error:
        cause = "it is a folder; name the files in it" if os.path.isdir(path) else getattr(error, "strerror", error)
        raise BadInput(f"it cannot be read: {cause}") from None
    check_size(len(data), largest)
    return data


def decode(data: bytes) -> tuple[str, str]:
    """The text with `\\n` for line ends, and a notice if its encoding had to be inferred."""
    encoding = next((encoding for mark, encoding in MARKS if data.startswith(mark)), None) or _unmarked_width(data)
    notice = ""
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise BadInput(f"it starts as {encoding.upper()} but is not, at byte {error.start}; {SAVE_AGAIN}") from None
        text, notice = _decode_code_page(data)
    if "\0" in text:
        raise BadInput("it is not a text file; check that its name has the right ending")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace(
        "\r", "\n"
    ), notice


def plain_spaces(text: str) -> str:
    """The text with plain spaces for non-breaking and other odd ones, which no file's syntax knows."""
    return text if text.isascii() else re.sub("[\u00a0\u2000-\u200a\u202f\u205f\u3000]", " ", text)


def _unmarked_width(data: bytes) -> str | None:
    """UTF-16 without a mark shows by the zero byte in each Latin letter."""
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _decode_code_page(data: bytes) -> tuple[str, str]:
    """A few signs, such as °, are the same in all Europe's Windows code pages. Any other needs a notice."""
    foreign = re.search(rb"[\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data)
    mixed = re.search(rb"\xc2[\xa0-\xbf]|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]", data)
    if found := foreign or mixed:
        line = data.count(b"\n", 0, found.start()) + 1
        cause = "is in a code page that cannot be told" if foreign else "is UTF-8, but other lines are not"
        raise BadInput(f"the encoding is unclear: line {line} {cause}; {SAVE_AGAIN}")
    text = data.decode("cp1252")
    word = re.search(r"\w{0,20}[^\x00-\x7f\xa0°±µ·‘’“”–—]\w{0,20}", text)
    notice = f"it is not UTF-8 and is read as Windows-1252; if '{word[0]}' is wrong, {SAVE_AGAIN}" if word else ""
    return text, notice
