"""Writes a ward's own files. `language` reads them, and knows nothing of this package.

    nsp init      `draft`      a first ward file, from a real roster
    nsp import    `imported`   a ward file, from a benchmark file
    nsp next      `next_ward`  the next period's ward file, from this one and its roster
    nsp fmt       `formatter`  the same file, tidied
    --into        `own_sheet`  the ward's own spreadsheet, with a roster filled in

Each returns a file's content, and leaves saving it to `cli`.
"""
