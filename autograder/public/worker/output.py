"""Gather what a cell prints and draws, up to a limit."""

from __future__ import annotations

import base64
import io
import sys

MAX_FIGURES = 6
MAX_FIGURE_BYTES = 700_000  # so that all of a cell's figures fit in one message
TEST_FILE = "<test"


class Output(io.TextIOBase):
    """Stands for standard output or standard error."""

    encoding = "utf-8"

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._text = ""
        self._dropped = 0
        self.written_by_test = False

    def writable(self) -> bool:
        return True

    def close(self) -> None:
        """Stay open: later cells print too."""

    def write(self, text: str) -> int:
        kept = text[: self._limit - len(self._text)]
        self._text += kept
        self._dropped += len(text) - len(kept)
        self.written_by_test |= sys._getframe(1).f_code.co_filename.startswith(TEST_FILE)
        return len(text)

    def take(self) -> str:
        """What was written since the last time, marked where it was cut."""
        cut = f"\n[output cut: {self._dropped:,} more characters]\n" if self._dropped else ""
        text, self._text, self._dropped, self.written_by_test = self._text + cut, "", 0, False
        return text


def take_figures(draw: bool) -> list[str]:
    """Close the open figures. Drawing one takes longer than marking, so it is done on demand."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None:
        return []
    pictures = []
    for number in pyplot.get_fignums()[: MAX_FIGURES if draw else 0]:
        picture = io.BytesIO()
        pyplot.figure(number).savefig(picture, format="png", dpi=80)
        if picture.tell() <= MAX_FIGURE_BYTES:
            pictures.append(base64.b64encode(picture.getvalue()).decode())
    pyplot.close("all")
    return pictures
