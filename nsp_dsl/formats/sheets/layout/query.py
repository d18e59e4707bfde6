"""What is sought in a sheet, and what is known before it is opened."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import InputError
from nsp_dsl.ward.layout import StatedLayout
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup, loosely
from nsp_dsl.ward.period import Period

# A draft has no ward yet. "places" are the cells that a roster is to be written into.
Purpose = Literal["draft", "roster", "history", "requests", "places"]
Setting = Literal["period", "sheet", "days", "names"]
_LAST_MONTH = 31


class UnsettledError(InputError):
    """A doubt that one setting would settle, so that a person can be asked for it."""

    def __init__(
        self, error: Diagnostic, setting: Setting, question: str, choices: Sequence[str] = ()
    ) -> None:
        super().__init__([error])
        self.setting, self.question, self.choices = setting, question, tuple(choices)


@dataclass(frozen=True)
class Query:
    purpose: Purpose
    stated: StatedLayout
    wanted: Period | None = None  # for a draft, the period that the user gave
    ward: Ward | None = None
    trusts_stated_days: bool = False  # they are days one after another, whatever they hold

    @classmethod
    def for_ward(cls, ward: Ward, purpose: Purpose) -> "Query":
        last_month = Period(ward.period.date_of(-_LAST_MONTH), _LAST_MONTH)
        return cls(purpose, ward.layout, last_month if purpose == "history" else ward.period, ward)

    @cached_property
    def nurse(self) -> Callable[[str], str | None]:
        """Gives the ward's name for the nurse that a text names."""
        names = self.ward.nurse_named if self.ward else {}
        return cache(Lookup({name: name for name in names}).get)

    @cached_property
    def code(self) -> Callable[[str], str | None]:
        """Gives the ward's code for the shift that a text names."""
        return cache(Lookup(self.ward.code_for if self.ward else {}).get)

    def who(self, name: str) -> str:
        """The same text for each way to write one name."""
        return self.nurse(name) or loosely(name)

    def spelt(self, setting: str, example: object) -> str:
        """A setting as this user would write it: a flag of `init`, or a key of the ward."""
        value = f'"{example}"' if " " in str(example) else example
        return f"'layout: {{{setting}: {value}}}'" if self.ward else f"--{setting} {value}"

    def unsettled(
        self, code: str, message: str, span: Span, setting: Setting, what: str, example: object
    ) -> UnsettledError:
        """`what` says what the setting holds, such as "the column of the names"."""
        hint = f"give {what}, as in {self.spelt(setting, example)}"
        question = f"Give {what}, such as {example}:"
        return UnsettledError(Diagnostic(code, message, span, hint), setting, question)
