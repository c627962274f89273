"""Read the times in downloads and worksheets, which are on local clocks and name no zone."""

from __future__ import annotations

import re
import unicodedata
from datetime import datetime

# The first letters of each month in English, German, French and Spanish.
_MONTHS = (
    *("jan|ene", "feb|fev", "mar", "apr|avr|abr", "may|mai", "jun|juin", "jul|juil"),
    *("aug|aou|ago", "sep", "oct|okt", "nov", "dec|dez|dic"),
)
_CLOCK = r"(?P<hour>\d\d?)[:_h ]?(?P<minute>\d\d)(?::(?P<second>\d\d))? ?(?P<half>[ap])?(?: ?m)?"
_DAYS = (
    r"(?P<month>[a-z]+) (?P<day>\d\d?) (?P<year>\d{4})",
    r"(?P<day>\d\d?) (?:de )?(?P<month>[a-z]+) (?:de )?(?P<year>\d{4})",
    r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)",
)


def local_time(text: str) -> datetime | None:
    """None for anything else, such as 02/03/26, whose month can't be known."""
    text = re.sub(r"^(\d{4}-\d\d-\d\d)-(\d\d)-(\d\d)-(\d\d)$", r"\1 \2:\3:\4", text)
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    plain = " ".join(re.sub(r"[,.]", " ", plain).split())
    for day in _DAYS:
        if found := re.fullmatch(rf"(?:[a-z]+ )??{day}[ t]{_CLOCK}", plain):
            named = (n for n, starts in enumerate(_MONTHS, 1) if re.match(starts, found["month"]))
            hour = int(found["hour"])
            if found["half"]:
                hour = hour % 12 + 12 * (found["half"] == "p")
            try:
                date = int(found["year"]), next(named, 0) or int(found["month"]), int(found["day"])
                return datetime(*date, hour, int(found["minute"]), int(found["second"] or 0))
            except ValueError:
                return None
    return None
