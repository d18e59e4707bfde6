"""The `cyclic` key of a ward file, and the other keys that cannot go with it."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.errors import InputError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import loosely

_OF_THE_PAST = {
    "history": "the days before its period are its own last days",
    "since": "it continues only itself",
    "carried": "its counters are the same in every turn",
}


def read_cycle(value: Value, ward: Ward, fields: Mapping[str, Value]) -> Ward:
    """Make a ward cyclic if the value says so. `fields` are all of the ward file's keys."""
    is_rotating = value.is_text and loosely(value.text()) == "rotating"
    try:
        if not is_rotating and not value.flag():
            return ward
    except InputError:
        hint = "'true' repeats each nurse's line; 'rotating' moves her on to the next nurse's"
        raise value.wrong("true, false or rotating", hint) from None
    for key, reason in _OF_THE_PAST.items():
        if key in fields and not fields[key].is_empty:
            message, hint = (
                f"a cyclic ward has no '{key}': {reason}",
                f"remove '{key}', or 'cyclic'",
            )
            value.findings.error("not-in-a-cycle", message, fields[key].span, hint, value.span)
    for nurse in ward.nurses:
        if nurse.first > ward.period.start or nurse.last < ward.period.end:
            message = f"{nurse.name} is not on the staff for the whole period, which repeats"
            hint = "remove her 'from' or 'until', or 'cyclic'"
            value.findings.error("not-in-a-cycle", message, nurse.span, hint, value.span)
    for post in ward.posts if is_rotating else ():
        if post.holders and len(post.holders) < len(ward.nurses):
            message = f"the lines with the post {post.code} move on to nurses who may not hold it"
            hint = "rotate only nurses who may all hold it, or write 'cyclic: true'"
            value.findings.warn("some-lines-only", message, post.span, hint)
    return replace(
        ward,
        period=replace(ward.period, is_cyclic=True, since=0),
        nurses=tuple(
            replace(nurse, first=date.min, last=date.max, history=()) for nurse in ward.nurses
        ),
        rotation=tuple(ward.nurse_named) if is_rotating and ward.nurses[1:] else (),
    )
