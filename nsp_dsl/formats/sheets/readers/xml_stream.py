"""Parses a workbook's XML as it is unpacked, with no tree in memory."""

from collections.abc import Callable
from xml.parsers import expat

Attributes = dict[str, str]


class XmlStream:
    """Calls the handler of each tag that has one. Tags lose their prefixes.

    Between `collect` and `collected`, the text of the elements is kept.
    """

    def __init__(
        self,
        starts: dict[str, Callable[[Attributes], None]],
        ends: dict[str, Callable[[], None]] | None = None,
    ) -> None:
        self._starts, self._ends = starts, {} if ends is None else ends
        self.pieces: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype

    def feed(self, data: bytes, is_last: bool = False) -> None:
        self._parser.Parse(data, is_last)

    def collect(self, is_on: bool = True) -> None:
        self._parser.CharacterDataHandler = self.pieces.append if is_on else None

    def collected(self) -> str:
        self.collect(False)
        text = "".join(self.pieces)
        self.pieces.clear()
        return text

    def _start(self, tag: str, attributes: Attributes) -> None:
        if handler := self._starts.get(tag.rpartition(":")[2]):
            handler(attributes)

    def _end(self, tag: str) -> None:
        if handler := self._ends.get(tag.rpartition(":")[2]):
            handler()

    @staticmethod
    def _refuse_doctype(*_: object) -> None:
        raise ValueError("entities can expand without end, or pull in other files")


def elements(data: bytes, tag: str) -> list[Attributes]:
    found: list[Attributes] = []
    XmlStream({tag: found.append}).feed(data, is_last=True)
    return found
