"""A workbook's zip archive. A part that is not edited is copied byte for byte."""

import io
import posixpath
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from lxml import etree

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.limits import MAX_UNZIPPED

Element: TypeAlias = Any  # of lxml, which has no types

_CONTENT_TYPES = "[content_types].xml"
_MOST_UNPACKED = 4 * MAX_UNZIPPED  # with pictures, which are copied but not parsed


class Link(NamedTuple):
    id: str
    kind: str  # such as "worksheet"
    part: str


class Package:
    def __init__(self, file: str, data: bytes) -> None:
        self._archive = ZipFile(io.BytesIO(data))
        self._entries = {_part_name(each.filename): each for each in self._archive.infolist()}
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()
        sizes = {part: entry.file_size for part, entry in self._entries.items()}
        xml_size = sum(size for part, size in sizes.items() if part.endswith(".xml"))
        if xml_size > MAX_UNZIPPED or sum(sizes.values()) > _MOST_UNPACKED:
            message = "this workbook is too large to fill in"
            hint = "move the sheets of earlier months to another workbook"
            raise mistake("too-large", message, Span(file), hint)

    def read(self, part: str) -> Element:
        """The root of a part's XML."""
        if part not in self._trees:
            parser = etree.XMLParser(resolve_entities=False, no_network=True)
            self._trees[part] = etree.fromstring(self._archive.read(self._entries[part]), parser)
        return self._trees[part]

    def edit(self, part: str) -> Element:
        """As `read`, but changes to the tree are saved."""
        self._edited.add(part)
        return self.read(part)

    def links(self, part: str) -> list[Link]:
        """To the parts that this one refers to. The part "" stands for the whole package."""
        if _links_part(part) not in self._entries:
            return []
        links = (
            Link(
                link.get("Id"),
                posixpath.basename(link.get("Type")),
                _part_name(posixpath.join(posixpath.dirname(part), link.get("Target"))),
            )
            for link in self.read(_links_part(part)).iterfind("{*}Relationship")
        )
        return [link for link in links if link.part in self._entries]

    def remove(self, owner: str, link: Link) -> None:
        """Takes out a part that `owner` refers to."""
        del self._entries[link.part]
        for each in self.edit(_links_part(owner)).findall("{*}Relationship"):
            if each.get("Id") == link.id:
                each.getparent().remove(each)
        for each in self.edit(_CONTENT_TYPES).findall("{*}Override"):
            if _part_name(each.get("PartName")) == link.part:
                each.getparent().remove(each)

    def to_bytes(self) -> bytes:
        stream = io.BytesIO()
        with ZipFile(stream, "w") as archive:
            for part, entry in self._entries.items():
                if part in self._edited:
                    tree = self._trees[part].getroottree()
                    data = etree.tostring(tree, encoding="UTF-8", standalone=True)
                else:
                    data = self._archive.read(entry)
                archive.writestr(ZipInfo(entry.filename), data, ZIP_DEFLATED)
        return stream.getvalue()


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _part_name(path: str) -> str:
    """One spelling for the name of a part, which is a URI in any letter case."""
    return posixpath.normpath(unquote(path).replace("\\", "/")).lstrip("/").lower()
