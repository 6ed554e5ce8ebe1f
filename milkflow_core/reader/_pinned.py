"""Text that is pinned to an xlsx sheet and is in no cell: comments and text boxes."""

import posixpath
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, fromstring


def pinned_to(part: str, parts: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    """Each text on the worksheet ``part``, after the address of the cell that it is on."""
    from openpyxl.utils import get_column_letter

    folder, name = posixpath.split(part)
    for link in fromstring(parts.get(f"{folder}/_rels/{name}.rels", b"<none/>")):
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if target not in parts or not link.get("Type", "").endswith(("/comments", "/drawing")):
            continue
        root = fromstring(parts[target])
        for comment in root.iterfind(".//{*}comment"):
            yield comment.get("ref", "A1"), _text(comment)
        for shape in root.iterfind("*"):
            if shape.find(".//{*}txBody") is not None and shape.find(".//{*}graphicFrame") is None:
                row, column = (
                    int(shape.findtext(f"{{*}}from/{{*}}{side}") or 0) + 1
                    for side in ("row", "col")
                )
                yield f"{get_column_letter(column)}{row}", _text(shape)


def _text(element: Element) -> str:
    return " ".join(run.text or "" for run in element.iterfind(".//{*}t"))
