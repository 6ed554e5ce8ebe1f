"""The design file, squeezed into a link: ``1.`` and then URL-safe base64 of zlib."""

import base64
import json
import re
import zlib
from dataclasses import dataclass
from importlib.resources import files

from milkflow_core.base.validity import InputError
from milkflow_core.saved.design import SCHEMA, Design, Sections
from milkflow_core.saved.file import VERSION, check_version, from_file, to_document

# Many web servers refuse an address over 8 kB.
PREFERRED_LENGTH = 7500
MAX_LENGTH = 60_000
MAX_DECODED_BYTES = 1_000_000
_MOST_READINGS = 2000  # However well they compress, more could pass the decoded limit.
# Text that most designs share, so that zlib need not repeat it. Links already given out depend on
# every byte of it: never edit it. It supplies no defaults; a link decodes to every value.
_DICTIONARY = files("milkflow_core").joinpath("data/link_dictionary_1.txt").read_bytes()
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
        copies = (design.sections, design.before or design.sections)
        return max(len(copy[section].get("readings", ())) for copy in copies)

    left_out: list[str] = []
    for section in sorted(SCHEMA, key=readings, reverse=True):
        if readings(section) <= _MOST_READINGS:
            token = _encode(design, left_out)
            if len(token) <= PREFERRED_LENGTH or not readings(section):
                break
        left_out.append(section)
    return Link(token, tuple(left_out))


def _encode(design: Design, left_out: list[str]) -> str:
    def trimmed(sections: Sections) -> Sections:
        return {**sections, **{name: {**sections[name], "readings": ()} for name in left_out}}

    kept = Design(trimmed(design.sections), design.before and trimmed(design.before))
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
