"""The cells of one sheet, as XML."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lxml import etree

from nsp_dsl.formats.editing.package import Element, Package
from nsp_dsl.formats.editing.references import Area, address, area_of, place_of
from nsp_dsl.formats.sheets.sheet import Place
from nsp_dsl.formats.xml_escapes import escape_characters

_LARGEST_ARRAY = 100_000  # cells; a formula may claim whole columns
_TRUE = ("1", "true")
_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


class Formula(NamedTuple):
    place: Place
    text: str
    shift: Place  # from the cell for which `text` was written, if several share it
    results: Area  # its own cell, or all those of an array formula

    def result_places(self) -> Iterator[Place]:
        return islice(self.results.places(), _LARGEST_ARRAY)


class Worksheet:
    def __init__(self, package: Package, part: str) -> None:
        self._package, self._part = package, part
        self._has_addresses = False

    @property
    def _root(self) -> Element:
        return self._package.read(self._part)

    @cached_property
    def _rows(self) -> dict[int, Element]:
        """A row or a cell that does not say where it is follows the one before."""
        rows, index = {}, -1
        for row in self._root.iterfind("{*}sheetData/{*}row"):
            index = int(float(row.get("r", index + 2))) - 1
            rows[index] = row
        return rows

    @cached_property
    def _cells(self) -> dict[Place, Element]:
        cells = {}
        for row_index, row in self._rows.items():
            place = row_index, -1
            for cell in row.iterfind("{*}c"):
                place = place_of(cell.get("r")) if cell.get("r") else (row_index, place[1] + 1)
                cells[place] = cell
        return cells

    def formulas(self) -> Iterator[Formula]:
        if self._root.find("{*}sheetData/{*}row/{*}c/{*}f") is None:
            return
        shared: dict[str, tuple[Place, str]] = {}  # only the first of a group spells it out
        for place, cell in self._cells.items():
            if (formula := cell.find("{*}f")) is None:
                continue
            origin, text = place, formula.text or ""
            if formula.get("t") == "shared":
                if text:
                    shared[formula.get("si")] = place, text
                origin, text = shared.get(formula.get("si"), (place, ""))
            is_array = formula.get("t") == "array" and formula.get("ref")
            results = area_of(formula.get("ref")) if is_array else Area(*place, *place)
            yield Formula(place, text, (place[0] - origin[0], place[1] - origin[1]), results)

    def merged(self) -> list[Area]:
        return [area_of(each.get("ref")) for each in self._merges()]

    def _merges(self) -> list[Element]:
        return list(self._root.iterfind("{*}mergeCells/{*}mergeCell"))

    def drop_downs(self) -> Iterator[tuple[list[Area], str]]:
        """The cells of each, and the formula that gives its choices."""
        # Excel keeps a list that is on another sheet in an extension, with elements for attributes.
        for rule in self._root.iter("{*}dataValidation"):
            if rule.get("type") == "list" and (source := rule.find("{*}formula1")) is not None:
                cells = rule.get("sqref") or rule.findtext("{*}sqref", "")
                yield list(map(area_of, cells.split())), "".join(source.itertext()).strip()

    @property
    def is_protected(self) -> bool:
        return any(each.get("sheet") in _TRUE for each in self._root.iterfind("{*}sheetProtection"))

    def holds_text(self, place: Place) -> bool:
        return place in self._cells and self._cells[place].get("t") in ("s", "str", "inlineStr")

    def style_of(self, place: Place) -> int:
        """A cell that is not in the file has the style of its row, or else of its column."""
        if place in self._cells:
            return int(self._cells[place].get("s", 0))
        row = self._rows.get(place[0])
        if row is not None and row.get("customFormat") in _TRUE:
            return int(row.get("s", 0))
        return next((style for columns, style in self._column_styles if place[1] in columns), 0)

    @cached_property
    def _column_styles(self) -> list[tuple[range, int]]:
        return [
            (range(int(each.get("min")) - 1, int(each.get("max"))), int(each.get("style", 0)))
            for each in self._root.iterfind("{*}cols/{*}col")
        ]

    def put(self, place: Place, text: str, is_number: bool = False) -> None:
        """Text is stored in the cell, so the workbook's shared strings stay as they are."""
        self._package.edit(self._part)
        cell = self._cells[place] if place in self._cells else self._new_cell(place)
        cell[:] = []
        for attribute in ("t", "cm", "vm"):  # the old value's type and metadata
            cell.attrib.pop(attribute, None)
        if is_number:
            _child(cell, "v").text = text
        elif text:
            cell.set("t", "inlineStr")
            run = _child(_child(cell, "is"), "t")
            run.text = escape_characters(text)
            run.set(_XML_SPACE, "preserve")

    def _new_cell(self, place: Place) -> Element:
        """Excel calls a sheet damaged if its rows or cells are out of order."""
        style, (row_index, column) = self.style_of(place), place
        self._state_addresses()
        if row_index not in self._rows:
            rows = self._root.find("{*}sheetData")
            row = _child(rows, "row", r=str(row_index + 1))
            rows.insert(sum(index < row_index for index in self._rows), row)
            self._rows[row_index] = row
        row = self._rows[row_index]
        row.attrib.pop("spans", None)  # an optional hint of which columns it has
        earlier = (
            cell
            for cell in row.iterchildren("{*}c", reversed=True)
            if place_of(cell.get("r"))[1] < column
        )
        before, cell = next(earlier, None), _child(row, "c", r=address(place))
        if before is None:
            row.insert(0, cell)
        else:
            before.addnext(cell)
        if style:
            cell.set("s", str(style))
        self._cells[place] = cell
        return cell

    def _state_addresses(self) -> None:
        """Else a new cell would move those after it that do not say where they are."""
        if self._has_addresses:
            return
        for index, row in self._rows.items():
            row.set("r", str(index + 1))
        for place, cell in self._cells.items():
            cell.set("r", address(place))
        self._has_addresses = True

    def unmerge(self, area: Area) -> None:
        self._package.edit(self._part)
        for merge in self._merges():
            if area_of(merge.get("ref")) == area:
                merges = merge.getparent()
                merges.remove(merge)
                merges.set("count", str(len(merges)))
                if not len(merges):  # the schema allows no empty list
                    self._root.remove(merges)

    def unshare(self, formula: Formula) -> None:
        """Gives a cell its own copy of a formula, so that it does not need the cell that had it."""
        from openpyxl.formula.translate import Translator  # slow to import

        self._package.edit(self._part)
        element, (down, across) = self._cells[formula.place].find("{*}f"), formula.shift
        moved = Translator(f"={formula.text}", "A1").translate_formula(None, down, across)
        element.text = moved.removeprefix("=")
        for attribute in ("t", "si", "ref"):
            element.attrib.pop(attribute, None)

    def forget_results(self, formula: Formula) -> None:
        self._package.edit(self._part)
        for place in filter(self._cells.__contains__, formula.result_places()):
            cell = self._cells[place]
            cell.attrib.pop("t", None)
            for value in (*cell.findall("{*}v"), *cell.findall("{*}is")):
                cell.remove(value)


def _child(parent: Element, name: str, **attributes: str) -> Element:
    """In its parent's namespace, which differs between strict and transitional workbooks."""
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name), attributes)
