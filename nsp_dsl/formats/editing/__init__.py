"""Changes some cells of a spreadsheet, and leaves the rest of the file as it was.

Libraries that load and save a workbook drop what they do not model, such as charts and pictures. So
a workbook's XML is edited in place (SpreadsheetML, in ECMA-376 part 1), and its other parts copied.

    delimited   a CSV file
    workbook    an .xlsx or .xlsm file, made of:
    package       its zip archive
    worksheet     one sheet's cells
    references    the cells that a formula reads
    dependents    the formulas that a change makes stale
"""
