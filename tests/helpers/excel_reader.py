"""openpyxl's reader, with a workbook's texts left as they were saved."""

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse


class VerbatimReader(ExcelReader):
    def read_strings(self):
        """openpyxl's own drops every "x005F_", after which an escape cannot be told from text."""
        self.shared_strings = []
        if (part := self.package.find(SHARED_STRINGS)) is None:
            return
        with self.archive.open(part.PartName[1:]) as source:
            for _, node in iterparse(source):
                if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                    self.shared_strings.append(Text.from_tree(node).content)
                    node.clear()
