"""Keep the pictures of a written answer, such as a photograph of a derivation."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .cell import Cell

# Colab writes a pasted picture into the text. Students resize one by making it an <img>.
_DATA = r"data:(image/(?:png|jpeg|gif));base64,([A-Za-z0-9+/=]+)"
_INLINE = re.compile(rf"!\[[^\[\]\n]{{0,200}}\]\({_DATA}\)")
_TAG = re.compile(r"""<img\s[^<>]{0,200}?src=["']((?:data|attachment):[^"'<>]+)["'][^<>]{0,200}>""")


def merged(cells: Sequence[Cell]) -> tuple[str, dict[str, Any]]:
    """The cells' text as one, and all their pictures as attachments."""
    attachments: dict[str, Any] = {}

    def attach(found: re.Match[str]) -> str:
        name = f"pasted-{len(attachments) + 1}"
        attachments[name] = {found[1]: found[2]}
        return f"![picture](attachment:{name})"

    parts = []
    for cell in cells:
        text = _TAG.sub(r"![picture](\1)", cell.source)
        for name, picture in cell.attachments.items():
            free = name
            if attachments.get(name, picture) != picture:  # Jupyter calls every one image.png
                free = f"{cell.number}-{name}"
                text = text.replace(f"attachment:{name}", f"attachment:{free}")
            attachments[free] = picture
        parts.append(_INLINE.sub(attach, text))
    return "\n\n".join(dict.fromkeys(parts)), attachments
