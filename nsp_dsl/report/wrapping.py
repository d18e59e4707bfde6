"""Wraps text by the columns that it takes on a terminal, where a kanji takes two."""

from rich.cells import cell_len, chop_cells, set_cell_size

_ELLIPSIS = "..."


def wrapped(text: str, width: int, indent: int = 0, most_lines: int | None = None) -> list[str]:
    """Break text at its spaces. Lines after the first are indented, and the last may be cut."""
    lines = [""]
    for word in text.split():
        for piece in chop_cells(word, width - indent):
            joined = f"{lines[-1]} {piece}" if lines[-1] else piece
            if cell_len(joined) <= width:
                lines[-1] = joined
            else:
                lines.append(" " * indent + piece)
    if most_lines is None or len(lines) <= most_lines:
        return lines
    *kept, last = lines[:most_lines]
    return [*kept, set_cell_size(last, width - len(_ELLIPSIS)).rstrip(" ,;") + _ELLIPSIS]
