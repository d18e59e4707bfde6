"""A posted roster is changed for one occasion, which a cyclic ward cannot say."""

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward


def refuse_if_cyclic(ward: Ward) -> None:
    if ward.period.is_cyclic:
        message = "this ward is cyclic, so a change to its roster would come back in every turn"
        hint = "for one turn, use a copy with no 'cyclic', and with the turn before as 'history'"
        raise mistake("not-in-a-cycle", message, Span(ward.files[0] if ward.files else ""), hint)
