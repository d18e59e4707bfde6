"""What was understood of a sheet, in a few lines."""

from collections.abc import Iterator, Sequence

from nsp_dsl.formats.roster_table import PassedOver
from nsp_dsl.formats.sheets.layout.model import Layout
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.layout import Area
from nsp_dsl.ward.names import counted, listing

_LONGEST_LABEL = 24
_MOST_LABELS = 4


def layout_lines(layout: Layout) -> list[str]:
    names = [line.name.text for line in layout.lines]
    lines = [_where(layout), _when(layout), f"Nurses: {len(names)} ({listing(names)})."]
    if layout.passed_over:
        lines.append(f"Passed over: {passed_over_words(layout.passed_over)}.")
    if layout.other_sheets:
        lines.append(f"Other sheets with days, not read: {listing(layout.other_sheets)}.")
    return lines


def _where(layout: Layout) -> str:
    names = [sheet.name for sheet in layout.sheets if sheet.name]
    sheets = f"Sheet{'s' * (len(names) > 1)} {listing(names)}" if names else "Layout"
    labels = "shifts" if layout.shape == "names in the cells" else "names"
    days_at, labels_at = _area_words(layout.days_at), _area_words(layout.labels_at)
    return f"{sheets}: {layout.shape}, with the days in {days_at} and the {labels} in {labels_at}."


def _area_words(area: Area) -> str:
    if area.rows and area.columns:
        return str(area)
    return ("row" if area.rows else "column") + "s" * (":" in str(area)) + f" {area}"


def _when(layout: Layout) -> str:
    period, extent = layout.period, layout.extent
    others = {"before": extent.day_of(period.start), "after": (extent.end - period.end).days}
    left_out = " and ".join(
        f"{counted(days, 'day')} {when}" for when, days in others.items() if days
    )
    words = f"Dates: {period}, by {' and '.join(layout.evidence)}."
    return words + f" Left out: {left_out}." * bool(left_out)


def passed_over_words(passed_over: Sequence[PassedOver]) -> str:
    """Rows or columns that share a reason are named together, with their first labels."""
    groups: dict[tuple[str, str], list[PassedOver]] = {}
    for each in sorted(passed_over, key=lambda each: (each.line != "row", each.number)):
        groups.setdefault((each.line, each.reason), []).append(each)
    return "; ".join(map(_group_words, groups.values()))


def _group_words(group: Sequence[PassedOver]) -> str:
    line, reason = group[0].line, group[0].reason
    numbers = sorted({each.number for each in group})
    labels = list(dict.fromkeys(_shortened(each.label.text) for each in group))
    # A name that may be a nurse's is never left out of the list.
    most = len(labels) if "nurse" in reason or reason == "hidden" else _MOST_LABELS
    shown = ", ".join(labels[:most]) + ", ..." * (len(labels) > most)
    return f"{line}{'s' * (len(numbers) > 1)} {listing(_ranges(line, numbers))} ({reason}: {shown})"


def _ranges(line: str, numbers: Sequence[int]) -> Iterator[str]:
    for run in runs_in(numbers):
        cells = range(run[0], run[-1] + 1)
        yield str(Area(cells, None) if line == "row" else Area(None, cells)).replace(":", "-")


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 3] + "..."
