"""Cold-formed names, which spell their sizes in millimetres, in the manner of NBR 6355: `Ue 150x60x20x2,00`."""

import re
from typing import Any

_SHAPES = {"u": "channel", "ue": "lipped_channel", "z": "zed", "ze": "zed", "z90": "zed", "cr": "hat"}
_SIZE = r"\d{1,4}(?:[.,]\d{1,3})?"
_NAME = re.compile(rf"(z90(?=[\s-])|ue?|ze?|cr)[\s-]*({_SIZE}(?:\s*[x×]\s*{_SIZE}){{2,3}})")


def spelt(name: str) -> dict[str, Any] | None:
    """The shape that a name spells as h, b, any lip c, and t. The inside radius is t."""
    match = _NAME.fullmatch(name.strip().casefold())
    if match is None:
        return None
    shape, sizes = _SHAPES[match[1]], [f"{size.replace(',', '.')} mm" for size in re.findall(_SIZE, match[2])]
    fields = "hbt" if shape == "channel" else "hbct"
    if len(sizes) != len(fields):
        return None
    return {"shape": shape, **dict(zip(fields, sizes, strict=True)), "r": sizes[-1]}
