"""The `layout` of a ward file."""

from nsp_dsl.formats.text import encoding_named
from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.layout import Area, StatedLayout, parse_area

KEYS = ("sheet", "days", "names", "shifts", "skip", "encoding")


def read_layout(value: Value) -> StatedLayout:
    fields = value.fields(KEYS, "a layout, as in {days: C4:AG4, names: B}")
    days, names, shifts = (
        _area(fields[key]) if key in fields else None for key in ("days", "names", "shifts")
    )
    skipped = fields["skip"].items() if "skip" in fields else []
    encoding = fields.get("encoding")
    return StatedLayout(
        sheet=fields["sheet"].name("a sheet") if "sheet" in fields else None,
        days=days,
        names=names,
        shifts=shifts,
        skip=tuple(item.name("a row's label or a cell") for item in skipped),
        encoding=encoding_named(encoding.name("an encoding"), encoding.span) if encoding else None,
    )


def _area(value: Value) -> Area:
    if area := parse_area(value.text("cells")):
        return area
    raise value.wrong("cells", "write cells as in C4:AG4, a column as in B, or a row as in 4")
