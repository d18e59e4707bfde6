"""`nsp cover`."""

from argparse import Namespace

from nsp_dsl import api
from nsp_dsl.cli.days import dates_in
from nsp_dsl.cli.printing import print_json
from nsp_dsl.cli.results import loaded
from nsp_dsl.cli.roster_input import given_roster
from nsp_dsl.cli.status import Exit
from nsp_dsl.report.console import console
from nsp_dsl.report.trials import cover_json, print_cover
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, listing
from nsp_dsl.ward.slips import slip_for


def run(arguments: Namespace) -> int:
    ward = loaded(arguments.ward, arguments, arguments.rule)
    roster = given_roster(arguments.roster, ward)
    dates = dates_in(arguments.days, ward.period)
    if shifts := _extra_shifts(arguments.what, ward, arguments.extra):
        cover = api.cover(ward, roster, dates, shift=shifts)
    else:
        cover = api.cover(ward, roster, dates, nurse=arguments.what)
    if arguments.json:
        print_json(cover_json(ward, cover))
    else:
        print_cover(console(), ward, cover)
    return Exit.SUCCESS if cover.can else Exit.RULES_BROKEN


def _is_one_cell(text: str, ward: Ward) -> bool:
    """Tell whether a text is one combination in spite of its spaces, as `D + OC` is."""
    return Lookup(ward.code_for).get(text) in {cell.code for cell in ward.combinations}


def _extra_shifts(text: str, ward: Ward, is_extra: bool) -> list[str]:
    """Read the text as one or more shifts. If it is a nurse's name, there are none."""
    if not is_extra and Lookup({name: name for name in ward.nurse_named}).get(text) is not None:
        return []
    codes = Lookup(ward.code_for)
    words = [text] if text in ward.code_for or _is_one_cell(text, ward) else text.split() or [text]
    if is_extra or all(codes.get(word) for word in words):
        return words
    work = [shift.code for shift in ward.shifts if not shift.leave]
    hint = f"the nurses are {listing(ward.nurse_named)}; the shifts are {listing(work)}"
    if match := slip_for(text, [*ward.nurse_named, *work]):
        hint = f"did you mean '{match}'?"
    raise mistake("unknown-name", f"there is no nurse or shift called '{text}'", Span(""), hint)
