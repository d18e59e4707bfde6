"""Changes cells in one sheet of an .xlsx or .xlsm file."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from itertools import takewhile

from lxml import etree

from nsp_dsl.formats.editing.dependents import CellSet, stale_formulas
from nsp_dsl.formats.editing.package import Link, Package
from nsp_dsl.formats.editing.references import Area, References, Table, address, area_of, texts_in
from nsp_dsl.formats.editing.worksheet import Formula, Worksheet
from nsp_dsl.formats.sheets.sheet import Place
from nsp_dsl.formats.xml_escapes import unescape_characters
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake

Texts = Mapping[Place, str]

_NUMBER = re.compile(r"(0|[1-9][0-9]{0,8})(\.[0-9]{0,5}[1-9])?")  # that reads back as written
_TEXT_FORMAT = "49"
# The children of <workbook> that the schema puts after <calcPr>.
_AFTER_CALCULATION = (
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
)


class WorkbookEditor:
    """For one use, as `edited` changes the XML that it holds."""

    def __init__(self, file: str, data: bytes, sheet: str) -> None:
        self._file, self._name = file, sheet
        self._package = package = Package(file, data)
        mains = (link.part for link in package.links("") if link.kind == "officeDocument")
        self._main = next(mains, "xl/workbook.xml")
        links = {link.id: link for link in package.links(self._main)}
        self._links: dict[str, Link | None] = {}  # of every sheet in order, with those of charts
        for each in package.read(self._main).iterfind("{*}sheets/{*}sheet"):
            link_id = next(value for key, value in each.items() if key.endswith("}id"))
            self._links[unescape_characters(each.get("name"))] = links.get(link_id)
        self._parts = {
            name: link.part
            for name, link in self._links.items()
            if link and link.kind == "worksheet"
        }
        self._sheets = {name: Worksheet(package, part) for name, part in self._parts.items()}
        self.sheet = self._sheets[sheet]

    @cached_property
    def _references(self) -> References:
        sheets, names, tables = list(self._links), {}, {}
        for each in self._package.read(self._main).iterfind("{*}definedNames/{*}definedName"):
            scope = sheets[int(each.get("localSheetId"))] if each.get("localSheetId") else ""
            names[scope, each.get("name")] = each.text or ""
        for sheet, part in self._parts.items():
            for link in self._package.links(part):
                if link.kind == "table":
                    table = self._package.read(link.part)
                    columns = table.iterfind("{*}tableColumns/{*}tableColumn")
                    headings = [unescape_characters(column.get("name")) for column in columns]
                    area = area_of(table.get("ref"))
                    tables[table.get("displayName")] = Table(sheet, area, headings)
        return References(sheets, names, tables)

    def choices(self, places: Collection[Place], book: Mapping[str, Texts]) -> set[str]:
        """What the drop-down lists of these cells offer. `book` has each sheet's texts."""
        cells, found = CellSet(places), set[str]()
        for source in {each for on, each in self.sheet.drop_downs() if any(map(cells.meets, on))}:
            if source.startswith('"'):
                found.update(each.strip() for each in "".join(texts_in(source)).split(","))
            for sheet, area in self._references.areas(source, self._name):
                found.update(text for at, text in book.get(sheet, {}).items() if area.holds(at))
        return found

    def counted(self, places: Collection[Place], book: Mapping[str, Texts]) -> set[str]:
        """What the sheet's formulas look for in these cells, as "N" in COUNTIF(B3:AE3,"N")."""
        cells, found = CellSet(places), set()
        for formula in self.sheet.formulas():
            inputs = list(self._references.areas(formula.text, self._name, formula.shift))
            others = [
                (on, area) for on, area in inputs if on != self._name or not cells.meets(area)
            ]
            if len(others) < len(inputs):
                found.update(texts_in(formula.text))
                labels = (book.get(on, {}).get(area[:2]) for on, area in others if area.is_one_cell)
                found.update(filter(None, labels))
        return found

    def calculated(self) -> set[Place]:
        """The sheet's cells that show a formula's result."""
        return {place for formula in self.sheet.formulas() for place in formula.result_places()}

    def dependents(self, places: Collection[Place]) -> set[Place]:
        """The sheet's formulas whose results may change with these cells."""
        return {formula.place for sheet, formula in self._stale(places) if sheet == self._name}

    def _stale(self, changed: Collection[Place]) -> list[tuple[str, Formula]]:
        formulas = {name: sheet.formulas() for name, sheet in self._sheets.items()}
        return stale_formulas(formulas, self._references, self._name, changed)

    def edited(self, grid: Texts, changes: Texts) -> bytes:
        """The file with new texts in some cells of a grid. An empty text clears its cell.

        `grid` has every cell's present text. A text such as 1 is stored as a number, as if it were
        typed, unless the grid has it as text.
        """
        kept_as_text = {text for place, text in grid.items() if self.sheet.holds_text(place)}
        changes = {**self._unmerge(grid, changes), **changes}
        self._free_of_formulas(changes)
        for place, text in sorted(changes.items()):
            is_number = bool(_NUMBER.fullmatch(text)) and text not in kept_as_text
            self.sheet.put(place, text, is_number and not self._is_formatted_as_text(place))
        self._forget_stale_results(grid, changes)
        return self._package.to_bytes()

    def _unmerge(self, grid: Texts, changes: Texts) -> Texts:
        """Splits a block, such as a week of leave, that changes. Gives the texts of its cells."""
        texts: dict[Place, str] = {}
        for area in filter(CellSet(changes).meets, self.sheet.merged()):
            if (area.top, area.left) not in grid:
                message = "this merged cell lies partly in the roster, and partly outside it"
                raise mistake("sheet-unfit", message, self._span(area), "unmerge it")
            inside = {place: grid[place] for place in area.places() if place in grid}
            if len(inside) > 1:
                self.sheet.unmerge(area)
                texts |= inside
        return texts

    def _is_formatted_as_text(self, place: Place) -> bool:
        return self.sheet.style_of(place) in self._text_styles

    @cached_property
    def _text_styles(self) -> set[int]:
        found = set()
        for link in self._workbook_links("styles"):
            styles = self._package.read(link.part)
            defined = styles.iterfind("{*}numFmts/{*}numFmt[@formatCode='@']")
            formats = {_TEXT_FORMAT, *(each.get("numFmtId") for each in defined)}
            numbered = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            found |= {index for index, style in numbered if style.get("numFmtId") in formats}
        return found

    def _workbook_links(self, kind: str) -> Iterator[Link]:
        return (link for link in self._package.links(self._main) if link.kind == kind)

    def _free_of_formulas(self, places: Collection[Place]) -> None:
        """Makes the rest of the workbook do without any formulas that these cells hold."""
        formulas, cells = list(self.sheet.formulas()), CellSet(places)
        for formula in formulas:
            if not formula.results.is_one_cell and cells.meets(formula.results):
                message = "an array formula fills cells of the roster"
                raise mistake("sheet-unfit", message, self._span(formula.results), "delete it")
        lost = {formula.place for formula in formulas if formula.place in places}
        for formula in formulas:
            (row, column), (down, across) = formula.place, formula.shift
            if formula.place not in lost and (row - down, column - across) in lost:
                self.sheet.unshare(formula)
        # Excel rebuilds a missing chain, but calls one damaged that lists a cell with no formula.
        for link in self._workbook_links("calcChain") if lost else ():
            self._package.remove(self._main, link)

    def _span(self, area: Area) -> Span:
        return Span(self._file, cell=f"{self._name}!{address((area.top, area.left))}")

    def _forget_stale_results(self, grid: Collection[Place], changed: Collection[Place]) -> None:
        """LibreOffice calculates a formula on opening only if it has no stored result.

        Totals of unchanged cells go too, as some programs store 0 for every result. Formulas in
        the grid itself keep theirs if they can, since they are read as shifts.
        """
        stale = self._stale(grid)
        in_grid = {each.place for name, each in stale if name == self._name and each.place in grid}
        kept = in_grid - self.dependents(changed) if in_grid else set()
        for name, formula in stale:
            if name == self._name and formula.place in kept:
                continue
            self._sheets[name].forget_results(formula)
        if stale:
            self._ask_excel_to_calculate()

    def _ask_excel_to_calculate(self) -> None:
        book = self._package.read(self._main)
        if (settings := book.find("{*}calcPr")) is None:
            earlier = takewhile(lambda each: not str(each.tag).endswith(_AFTER_CALCULATION), book)
            settings = etree.Element(etree.QName(etree.QName(book).namespace, "calcPr"))
            book.insert(len(list(earlier)), settings)
        if settings.get("fullCalcOnLoad") not in ("1", "true"):
            self._package.edit(self._main)
            settings.set("fullCalcOnLoad", "1")
