"""The design file, squeezed into a link: its version, a dot, and URL-safe base64 of zlib."""

import base64
import json
import re
import zlib
from dataclasses import dataclass, replace
from urllib.parse import parse_qs

from milkflow_core.base.validity import InputError
from milkflow_core.saved.design import SCHEMA, Design
from milkflow_core.saved.file import check_version, from_file, to_document
from milkflow_core.saved.migrations import FORMAT_1_DEFAULTS, VERSION

# Many web servers refuse an address over 8 kB.
PREFERRED_LENGTH = 7500
MAX_LENGTH = 60_000
MAX_DECODED_BYTES = 1_000_000
_MOST_READINGS = 2000  # However well they compress, more could pass the decoded limit.
# Text that most designs share, so that zlib need not repeat it. Links depend on every byte of it.
_DICTIONARY = FORMAT_1_DEFAULTS
_TOKEN = re.compile(r"([0-9]{1,6})\.([A-Za-z0-9_-]+)")
_DAMAGED = "This link is damaged, or was cut short. Copy the whole link and try again."


@dataclass(frozen=True)
class Link:
    """``left_out`` names the sections whose readings were too many for a link."""

    token: str
    left_out: tuple[str, ...] = ()


def to_link(design: Design) -> Link:
    """The whole design, less the longest tables of readings if they would not fit."""

    def readings(section: str) -> int:
        copies = (design, design.before or design)
        return max(len(copy.entered.get((section, "readings"), ())) for copy in copies)

    left_out: list[str] = []
    for section in sorted(SCHEMA, key=readings, reverse=True):
        if readings(section) <= _MOST_READINGS:
            token = _encode(design, left_out)
            if len(token) <= PREFERRED_LENGTH or not readings(section):
                break
        left_out.append(section)
    return Link(token, tuple(left_out))


def _encode(design: Design, left_out: list[str]) -> str:
    def trimmed(copy: Design) -> Design:
        return replace(copy, entered={a: v for a, v in copy.entered.items() if a not in gone})

    gone = {(section, "readings") for section in left_out}
    kept = (
        replace(trimmed(design), before=design.before and trimmed(design.before))
        if gone
        else design
    )
    text = json.dumps(to_document(kept), separators=(",", ":"), ensure_ascii=False).encode()
    squeezer = zlib.compressobj(zdict=_DICTIONARY)
    packed = squeezer.compress(text) + squeezer.flush()
    return f"{VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def from_link(token: str) -> Design:
    """Open the ``d`` parameter of a link, or raise ``InputError`` with the reason.

    >>> from_link(to_link(Design()).token) == Design()
    True
    """
    if len(token) > MAX_LENGTH:
        raise InputError(f"A link may be at most {MAX_LENGTH} characters long.")
    match = _TOKEN.fullmatch(token)
    if not match:
        raise InputError(_DAMAGED)
    check_version(int(match[1]))
    opener = zlib.decompressobj(zdict=_DICTIONARY)
    try:
        text = opener.decompress(base64.urlsafe_b64decode(match[2] + "=="), MAX_DECODED_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(text) > MAX_DECODED_BYTES:
        raise InputError(f"A link may unpack to at most {MAX_DECODED_BYTES // 10**6} MB.")
    if not opener.eof or opener.unused_data:
        raise InputError(_DAMAGED)
    return from_file(text)


def token_in(link: str) -> str:
    """The ``d`` parameter of a whole address, or the text itself if it is no address.

    >>> token_in("http://localhost:8501/system?d=2.abc&units=us"), token_in("2.abc")
    ('2.abc', '2.abc')
    """
    text = link.strip()
    if "?" not in text and "/" not in text:
        return text.removeprefix("d=")
    found = parse_qs(text.partition("?")[2].partition("#")[0]).get("d")
    if not found:
        raise InputError("This link holds no design: it has no d= part.")
    return found[0]
