"""Turns a parser's complaint into something a person can act on."""

import re
from collections.abc import Collection

from lark import UnexpectedInput, UnexpectedToken

from nsp_dsl.language import folding
from nsp_dsl.language.hints.forms import FORMS, forms_of
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.slips import slip_for
from nsp_dsl.ward.spelling import KEYWORDS

CLAUSE_WORDS = ("for", "on", "soft", "except")
ONE_A_LINE = "write one rule a line; in YAML, start the block with 'rules: |'"
_PHRASES: tuple[str, ...] = (
    *CLAUSE_WORDS,
    "not",
    "exactly",
    "least",
    "most",
    "at least",
    "at most",
    "up to",
)
_PHRASES += ("require", "within", "during", "squared", "priority", "then", "with", "week", "days")
_WORD = re.compile(r'[^\s|&(),"]+')
_TERMINALS = {
    "_EXACTLY": "a band (3, 2..4, at least 2, at most 4)",
    "_REQUIRE": "'require'",
    "_THEN": "'then'",
    "CLOCK": "a time such as 07:00",
    "NAME": "a name",
    "NUMBER": "a number",
    "DURATION": "a length of time such as 11h",
    "DATE": "a date such as 2027-01-04",
    "DAYS": "'days' or 'weeks'",
    "STRING": "a rule's label in double quotes",
    "RPAR": "')'",
    "RBRACE": "'}'",
    "EQUAL": "'='",
    "COLON": "':' after the label",
}


def is_statement_word(word: str) -> bool:
    return word in FORMS


def explain(error: UnexpectedInput, line: Span, names: Collection[str]) -> InputError:
    text, at = line.text, error.pos_in_stream or 0
    if not isinstance(error, UnexpectedToken):
        if text[at] == '"':
            message = "these quotes are never closed"
            return mistake("syntax", message, line.part(at, 1), 'add the closing "')
        return mistake("syntax", f"'{text[at]}' has no meaning here", line.part(at, 1), "remove it")

    token, accepted = error.token, error.accepts or set()
    word = str(token)
    at = (token.end_pos or 0) if token.type == "$END" else at
    span = line.part(at, len(word) or 1)
    keywords = sorted(name[1:].lower() for name in accepted if re.fullmatch(r"_[A-Z]+", name))

    if label := _bare_label(text):
        span = line.part(0, len(label))
        return mistake("syntax", "a label goes in double quotes", span, f'write "{label}":')
    if "forbid" in keywords:
        match = slip_for(word, keywords)
        hint = f"did you mean '{match}'?" if match else f"they are {', '.join(keywords)}"
        message = f"'{word}' is not a statement" if word else "a statement must follow the label"
        return mistake("syntax", message, span, hint)
    # A misspelt keyword after a pattern reads as one more shift, and trips the parser later.
    for earlier in [each for each in _WORD.finditer(text) if each.start() <= at][:0:-1][:3]:
        if earlier[0] not in names and (match := _keyword_for(earlier[0])):
            span = line.part(earlier.start(), len(earlier[0]))
            message = f"'{earlier[0]}' is not a keyword"
            return mistake("syntax", message, span, f"did you mean '{match}'?")
    if found := _unquoted(text, at, names):
        message = f"the name '{found[0]}' needs double quotes in a rule"
        span = line.part(found.start(), len(found[0]))
        return mistake("syntax", message, span, f'write "{found[0]}"')

    found_words = f"'{word}'" if word else "the end of the line"
    message = f"expected {_expected(accepted, keywords)}, but found {found_words}"
    return mistake("syntax", message, span, _hint(text, word, keywords, accepted))


def _bare_label(text: str) -> str:
    found = re.match(r'([^":#]+):\s*(\w+)', text)
    return found[1].strip() if found and found[2] in FORMS else ""


def _keyword_for(word: str) -> str | None:
    """The keyword that a word is a slip for. Short words are like too many of them."""
    if len(word) < 3 or word.lower() in folding.keywords():
        return None
    return slip_for(word, _PHRASES)


def _unquoted(text: str, at: int, names: Collection[str]) -> re.Match[str] | None:
    """A name of the ward that stands bare where the parser stopped, and is not a plain word."""
    for name in sorted(names, key=len, reverse=True):
        if name.isidentifier() and name not in KEYWORDS:
            continue
        for found in re.finditer(rf'(?<![\w"]){re.escape(name)}(?![\w"])', text):
            if found.start() <= at <= found.end() + 1 and re.search(r"^\w+$|[\s(),:&|=]", name):
                return found
    return None


def _expected(accepted: Collection[str], keywords: list[str]) -> str:
    if "RPAR" in accepted:
        return _TERMINALS["RPAR"]
    if "$END" in accepted:
        return "'for', 'on', 'soft' or the end of the line" if "for" in keywords else "nothing more"
    if "TIMES" in accepted and "LPAR" not in accepted:
        return "times such as 07:00-15:00"
    for terminal, description in _TERMINALS.items():
        if terminal in accepted:
            return description
    return " or ".join(f"'{word}'" for word in keywords) or "something else"


def _hint(text: str, word: str, keywords: list[str], accepted: Collection[str]) -> str:
    if word and (match := slip_for(word, keywords)) and word not in folding.keywords():
        return f"did you mean '{match}'?"
    if word == "," and "VBAR" in accepted:
        return "join shifts with '|', as in D|E"
    words = re.findall(r"\w+", re.sub(r'"[^"]*"', "", text))
    # After `if`, `total` and `average`, or in a clause, such a word starts no second rule.
    is_second = word in FORMS and word not in ("after", "hours", "weekends", "weekend")
    if is_second and word in words[1:] and {"if", "total", "average"}.isdisjoint(words):
        return ONE_A_LINE
    return forms_of(text)
