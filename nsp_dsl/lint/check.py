"""What a check declares about itself."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple

from nsp_dsl.ward.diagnostics import Diagnostic, Span


class Check(NamedTuple):
    """A check's identity. An error claims that the ward has no roster."""

    code: str  # users write it in comments, so it never changes
    name: str
    severity: Literal["error", "warning"]

    def diagnostic(
        self, spans: Iterable[Span], message: str, hint: str, day: date | None = None
    ) -> Diagnostic:
        """Make a finding of this check. The first span is the main one.

        An error's spans must hold every rule that its proof rests on: `explain` starts from them.
        """
        main, *related = dict.fromkeys(spans)
        return Diagnostic(self.code, message, main, hint, tuple(related), self.severity, day)
