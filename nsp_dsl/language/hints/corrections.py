"""Puts a corrected rule in the hint of a mistake, once that rule has been read without one.

"did you mean 'X'?" always means that X takes the place of what the diagnostic marks. So if a
correction goes beyond the mistake's own words, the diagnostic marks the whole statement.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

from nsp_dsl.language.folding import keywords
from nsp_dsl.language.hints.forms import advice_on, forms_of
from nsp_dsl.language.hints.masking import ANY_MASK, Masked, Vocabulary
from nsp_dsl.language.hints.offers import offer, offered
from nsp_dsl.language.hints.phrasebook import reworded
from nsp_dsl.language.rule_text import RuleText
from nsp_dsl.language.rules_section import read_rules
from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.syntax import Node, parse_line
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings, InputError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.slips import slips_for
from nsp_dsl.ward.spelling import quote

_OF_WORDING = {
    *("syntax", "unknown-name", "wrong-kind", "missing-attribute", "bad-band", "bad-number"),
    *("bad-sum", "stray-clause", "missing-clause", "repeated-clause"),
}
_QUOTED = r'"(?:\\.|[^"\\])*"'
_STATEMENT = re.compile(rf'(?:{_QUOTED} *: *)?((?:{_QUOTED}|[^"#])*[^"#\s]|.*?")\s*(?:#.*)?')
_JOINED = ("at least", "at most", "up to", "relative to", "longer than", "starting before")
_LONGEST = 200  # characters in a statement that is worth rewording
_MOST_SPELLINGS = 8  # of one line, where its words could be slips for several things
_EFFORT = 3_000_000  # for all trials together, in cells of the roster
_TRIAL = "<trial>"


def correct_hints(ward: Ward, text: RuleText, findings: Findings) -> None:
    """Give each line of rules that has a mistake the best hint that can be found for it."""
    by_line: dict[tuple[str, int, str], list[Diagnostic]] = {}
    for found in findings.failure().diagnostics:
        by_line.setdefault((found.span.file, found.span.line, found.span.source), []).append(found)
    corrector = None
    for line in text.lines:
        end = line.column + line.length
        errors = by_line.get((line.file, line.line, line.source), ())
        own = [found for found in errors if line.column <= found.span.column <= end]
        parts = _STATEMENT.fullmatch(line.text) if own and line.length <= 2 * _LONGEST else None
        if parts and len(parts[1]) <= _LONGEST and any(each.code in _OF_WORDING for each in own):
            corrector = corrector or _Corrector(ward, [node for node, _ in text.statements])
            if corrector.effort < _EFFORT:
                with suppress(RecursionError):  # a chain of `let` names, reported elsewhere
                    statement = line.part(parts.start(1), len(parts[1]))
                    findings.swap(own, corrector.hinted(statement, own, parts.start(1) > 0))


class _Corrector:
    def __init__(self, ward: Ward, statements: Sequence[Node]) -> None:
        self._ward, self._names = ward, ward_names(ward)
        self._declared = [each for each in statements if each.kind in ("let", "counter", "weekend")]
        self._vocabulary = Vocabulary(ward, self._declared)
        self.effort = 0

    def hinted(
        self, statement: Span, errors: list[Diagnostic], has_label: bool
    ) -> list[Diagnostic]:
        """The diagnostics to show for a statement in place of its `errors`."""
        for rivals in self._candidates(statement.text):
            sound = [lines for lines in rivals if not self._mistakes(lines, statement)]
            if len(sound) == 1 and not (has_label and sound[0][1:]):
                return [_with_correction(errors, statement, sound[0])]
            if sound:
                break
        if advice := advice_on(statement.text):
            return [replace(errors[0], hint=advice)]
        return [self._checked(found, statement) for found in errors]

    def _candidates(self, text: str) -> Iterator[list[tuple[str, ...]]]:
        """Yield sets of corrections, the likeliest first. Two sound ones in a set are a doubt."""
        if re.search(f"[{ANY_MASK}]", text):
            return
        lines = self._reworded(text)
        retyped = list(islice(self._retyped(text, " ".join(lines)), _MOST_SPELLINGS))
        if lines != (text,):
            yield [lines]
        yield [(each,) for each in retyped]
        yield list(dict.fromkeys(map(self._reworded, retyped)))

    def _reworded(self, text: str) -> tuple[str, ...]:
        return tuple(reworded(Masked(text, self._vocabulary)))

    def _retyped(self, text: str, left: str) -> Iterator[str]:
        """Yield the line with its slips put right: those that are still `left` once reworded."""
        pieces = re.split(rf"({_QUOTED}|[^\W\d][\w'-]*)", text)
        unknown = set(re.findall(r"[\w'-]+", left.lower()))
        choices = [
            (self._meant(piece) if at % 2 and piece.lower() in unknown else []) or [piece]
            for at, piece in enumerate(pieces)
        ]
        return (line for line in map("".join, product(*choices)) if line != text)

    def _meant(self, word: str) -> list[str]:
        vocabulary = self._vocabulary
        words = {*keywords(), *vocabulary.built_in}
        if vocabulary.name_for(word) or word.lower() in map(str.lower, words):
            return []
        if set(word) == {word[0]} and word[0] in self._ward.code_for:  # `forbid NNN`
            return [" ".join(word)]
        # `night` is not the attribute `nights`, which is a number.
        plurals = {name for name in vocabulary.numbers if name.lower() == f"{word.lower()}s"}
        names = vocabulary.names - plurals
        found = slips_for(word, [*sorted(words), *_JOINED, *sorted(names)])
        if len(set(found) - {*keywords(), *_JOINED}) > 1:  # only keywords are told by their place
            return []
        return [quote(each) if each in vocabulary.names else each for each in found]

    def _mistakes(self, lines: Sequence[str], instead_of: Span) -> list[Diagnostic]:
        """Read these lines as the ward's only rules, with the names that it defines."""
        spans = [Span(_TRIAL, at, 1, len(line), line) for at, line in enumerate(lines, 1)]
        findings, ward = Findings(), self._ward
        text = RuleText(self._names, findings)
        place = instead_of.file, instead_of.line
        try:
            nodes = [parse_line(span, self._names) for span in spans]
            if any(node and node.kind in ("use", "disable", "soften") for node in nodes):
                return []  # these are about other lines, so only their syntax can be tried
            self.effort += 2000 + len(ward.nurses) * ward.period.length + 200 * len(self._declared)
            others = (each for each in self._declared if (each.span.file, each.span.line) != place)
            text.statements += [(node, None) for node in others]
            text.add(spans, Path())
            read_rules(ward, text, findings)
        except InputError as error:
            return list(error.diagnostics) or [Diagnostic("syntax", "", spans[0])]
        return [found for found in findings.failure().diagnostics if found.span.file == _TRIAL]

    def _checked(self, found: Diagnostic, statement: Span) -> Diagnostic:
        """Keep a suggestion for one word only if the line then has no mistake at that word."""
        start = found.span.column - statement.column
        if len(new := offered(found.hint)) != 1 or start < 0:
            return found
        line = statement.text[:start] + new[0] + statement.text[start + found.span.length :]
        for left in self._mistakes([line], statement):
            first = left.span.column - 1
            overlaps = first < start + len(new[0]) and start < first + left.span.length
            if overlaps or (left.code == "syntax" and not offered(left.hint)):
                return replace(found, hint=forms_of(line))
        return found


def _with_correction(errors: list[Diagnostic], statement: Span, lines: Sequence[str]) -> Diagnostic:
    """Offer one word for one word where that is all that changes, and otherwise whole lines."""
    first, old, new = errors[0], statement.text, lines[0]
    start, wrong = first.span.column - statement.column, first.span.text
    before, after = old[:start], old[start + first.span.length :]
    right = new[len(before) : len(new) - len(after)]
    is_local = start >= 0 and [*lines] == [before + right + after] and wrong.strip() and right
    if is_local and (" " not in right or right in (*_JOINED, quote(wrong))):
        return replace(first, hint=offer([right]))
    return replace(first, span=statement, hint=offer(lines))
