"""The exception families: a user's mistake, a solver that cannot run, and our own bug."""

import traceback
from collections.abc import Callable, Iterable, Iterator, Set
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.limits import MAX_ERRORS


class InputError(Exception):
    """A file or an argument cannot be used. `diagnostics` holds every mistake found."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class SolverError(Exception):
    """The chosen solver is unknown, is not installed, or failed before it had a roster."""


class InternalError(Exception):
    """A solver and the checker disagree. This is a bug in nsp-dsl, and no result is given."""


def mistake(code: str, message: str, span: Span, hint: str = "", *related: Span) -> InputError:
    """An `InputError` with a single diagnostic."""
    return InputError([Diagnostic(code, message, span, hint, related)])


def too_large(what: str, limit: int, span: Span, hint: str = "is it the right file?") -> InputError:
    return mistake("too-large", f"this has more than {limit:,} {what}", span, hint)


def bug_words(error: BaseException) -> str:
    """Enough to find it by, on one line."""
    frames = traceback.extract_tb(error.__traceback__)[:-4:-1]
    places = ", from ".join(f"{PurePath(frame.filename).name}:{frame.lineno}" for frame in frames)
    return f"{type(error).__name__}: {error} (at {places})"


class _TooManyError(InputError):
    """Passes through every `attempt`."""


class Mentions(NamedTuple):
    """The names that a ward's rules use, and those of its counters, written `loosely`."""

    names: Set[str]
    counters: Set[str]


class Findings:
    """Gathers diagnostics, so that one run reports every mistake."""

    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}
        self._mistakes = 0
        self._files: list[str] = []  # in the order that they had before a `swap`
        self._doubts: list[tuple[Diagnostic, Callable[[Mentions], bool]]] = []

    def add(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._found.update(dict.fromkeys(diagnostics))

    def error(self, code: str, message: str, span: Span, hint: str = "", *related: Span) -> None:
        self._count([Diagnostic(code, message, span, hint, related)])

    def _count(self, errors: Iterable[Diagnostic]) -> None:
        for error in errors:
            self._mistakes += error not in self._found
            self._found[error] = None
            if self._mistakes >= MAX_ERRORS:
                message = f"reading stopped after {MAX_ERRORS} mistakes"
                last = Diagnostic("too-many", message, Span(error.span.file), "mend these first")
                raise _TooManyError((*self.failure().diagnostics, last))

    def warn(self, code: str, message: str, span: Span, hint: str = "") -> None:
        self._found[Diagnostic(code, message, span, hint, severity="warning")] = None

    def fail_if(self, error: Diagnostic, matters: Callable[[Mentions], bool]) -> None:
        """For a flaw that is found before the rules are read, and may do them no harm."""
        self._doubts.append((error, matters))

    def warn_or_fail(self, error: Diagnostic, matters: Callable[[Mentions], bool]) -> None:
        self.add([replace(error, severity="warning")])
        self.fail_if(error, matters)

    def settle_doubts(self, mentions: Callable[[], Mentions]) -> None:
        """Once the rules have been parsed."""
        doubts, self._doubts = self._doubts, []
        if doubts:
            rules = mentions()
            for error in (error for error, matters in doubts if matters(rules)):
                self._found.pop(replace(error, severity="warning"), None)
                self._count([error])

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Note an `InputError` from the block, and carry on after it."""
        try:
            yield
        except _TooManyError:
            raise
        except InputError as error:
            self._count(error.diagnostics)

    @contextmanager
    def also(self, read: Callable[[], object]) -> Iterator[None]:
        """If the block fails, note the mistakes of `read` too, which would have come next."""
        try:
            yield
        except InputError:
            with self.attempt():
                read()
            raise

    @property
    def failed(self) -> bool:
        return any(found.severity == "error" for found in self._found)

    def drop(self, *codes: str) -> None:
        """Forget findings that only follow from another mistake."""
        self._found = {found: None for found in self._found if found.code not in codes}

    def swap(self, old: Iterable[Diagnostic], new: Iterable[Diagnostic]) -> None:
        """Tell the same mistakes in other words."""
        self._files = list(dict.fromkeys(found.span.file for found in self.ordered()))
        for found in old:
            del self._found[found]
        self.add(new)

    def failure(self) -> InputError:
        return InputError(found for found in self.ordered() if found.severity == "error")

    def finish(self) -> tuple[Diagnostic, ...]:
        """Raise if there was an error; otherwise give the warnings."""
        if self.failed:
            raise self.failure()
        return tuple(self.ordered())

    def ordered(self) -> list[Diagnostic]:
        files = list(dict.fromkeys([*self._files, *(found.span.file for found in self._found)]))
        return sorted(
            self._found, key=lambda d: (files.index(d.span.file), d.span.line, d.span.column)
        )
