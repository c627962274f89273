"""Turn a saved file's bytes into text, remembering how, so that it can be written back alike."""

from __future__ import annotations

import codecs
import re
import unicodedata
from dataclasses import dataclass

from ..errors import CourseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# What spreadsheets save Latin letters as, likeliest first. A roster has too little text for
# charset-normalizer alone, so it only chooses among encodings that give something like names.
_LATIN = ("cp1252", "mac-roman", "cp1250", "cp850")
# Other encodings, each with what its words look like.
_SCRIPTS = {
    "cp1251": "[А-ЯЁІЄЇ]?[а-яёієї]*",
    "cp1253": "[Ά-Ω]?[ά-ώ]*",
    "euc_kr": "[가-힣]+",
    "gb2312": "[一-鿿]+",
    "cp932": "[ぁ-ヿ々一-鿿]+",
    "cp950": "[一-鿿]+",
    "gbk": "[一-鿿]+",
}
MOST_WORDS = 0.95  # a title may hold a word in capitals, or a symbol


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    mark: bytes = b""
    guessed: bool = False

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding)


def decode(name: str, data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark overrules `encoding`."""
    mark, marked = next(((m, e) for m, e in _MARKS if data.startswith(m)), (b"", None))
    chosen = marked or encoding or _unmarked_utf16(data)
    body = data[len(mark) :]
    try:
        codec = codecs.lookup(chosen or "utf-8").name
        codec = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le"}.get(codec, codec)
        return Decoded(body.decode(codec), codec, mark)
    except LookupError:
        raise CourseError(f"There is no encoding {chosen!r}. Try one like cp1252.") from None
    except UnicodeError as error:
        if not chosen and not _partly_utf8(data) and (guess := _legacy(data)):
            return Decoded(data.decode(guess), guess, guessed=True)
        row = body[: getattr(error, "start", 0)].count(b"\n") + 1
        raise CourseError(
            f"{name}, row {row}: this is not {chosen or 'UTF-8'} text. "
            "Save the file as “CSV UTF-8”, or name its encoding with --encoding."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 4 <= len(data):  # each Latin letter would have one zero byte
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _partly_utf8(data: bytes) -> bool:
    """Two files in different encodings have been joined, and no one encoding reads both."""
    for part in (data, *data.splitlines()):
        text = part.decode("utf-8", "replace")
        if len(re.findall("[A-Za-z][À-ž]|[À-ž][a-z]", text)) > text.count("\ufffd"):
            return True
    return False


def _legacy(data: bytes) -> str | None:
    oddities = {}
    for encoding in _LATIN:
        if "\ufffd" not in (text := data.decode(encoding, "replace")):
            oddities[encoding] = _oddities(text)
    best = min(oddities, key=oddities.__getitem__)
    high = sum(byte >= 0x80 for byte in data)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", data)))
    if 2 * max(in_runs, oddities[best]) <= high:  # other scripts have whole words of such bytes
        return best
    likely = [
        encoding
        for encoding, word in _SCRIPTS.items()
        if _is_written_in(data.decode(encoding, "replace"), word)
    ]
    if len(likely) <= 1:
        return likely[0] if likely else None

    from charset_normalizer import from_bytes

    ranked = [match.encoding for match in from_bytes(data, cp_isolation=likely) if match.coherence]
    return (ranked or likely)[0]


def _is_written_in(text: str, word: str) -> bool:
    runs = re.findall(r"[^\x00-\x7f\s«»№–—・，、（）]+", text)
    return sum(bool(re.fullmatch(word, run)) for run in runs) >= MOST_WORDS * len(runs)


def _oddities(text: str) -> int:
    """How many of the characters beyond ASCII could not stand where they do in a name."""
    count = 0
    for found in re.finditer(r"[^\x00-\x7f\xa0]", f"  {text} "):
        earlier, before, character, after = list(found.string[found.start() - 2 : found.end() + 1])
        if unicodedata.category(character) not in ("Ll", "Lu") or character in "µƒ":
            count += (
                before.isalpha() != after.isalpha()
                if character == "’"
                else (before.isalpha() or after.isalpha())
            )
        elif character.isupper():
            count += before.islower() or (before.isupper() and after.islower())
        else:
            starts_word = not before.isalpha() and after.isalpha()
            count += (
                after.isupper() or starts_word or (earlier + before).isupper() and earlier.isalpha()
            )
    return count
