"""What a user may choose about the look of a workbook or a page."""

from collections.abc import Sequence
from typing import NamedTuple

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, suggest

_EVERY_GROUP = "all"  # which no group may be called


class Look(NamedTuple):
    for_wall: bool = False  # the roster alone, with no verdict, violations or requests
    groups: tuple[str, ...] = ()  # to show beside the names

    def check(self, wards: Sequence[Ward]) -> None:
        """Each group must be that of some ward."""
        known = _groups_of(wards)
        for group in self.groups:
            if group != _EVERY_GROUP and Lookup(known).get(group) is None:
                message, hint = (
                    f"there is no group called '{group}'",
                    suggest(group, known, "groups"),
                )
                raise mistake("unknown-name", message, Span("--groups"), hint)

    def group_column(self, ward: Ward) -> dict[str, str]:
        """What stands beside each nurse's name. Empty if there is no such column."""
        known = _groups_of([ward])
        shown = set(known if _EVERY_GROUP in self.groups else map(Lookup(known).get, self.groups))
        column = {
            nurse.name: ", ".join(group for group in nurse.groups if group in shown)
            for nurse in ward.nurses
        }
        return column if any(column.values()) else {}


WORKING_COPY = Look()


def _groups_of(wards: Sequence[Ward]) -> dict[str, str]:
    return {group: group for ward in wards for nurse in ward.nurses for group in nurse.groups}
