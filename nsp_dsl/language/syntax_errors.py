"""Turns a parser's complaint into something a person can act on."""

import re
from collections.abc import Collection

from lark import UnexpectedInput, UnexpectedToken

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.names import closest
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
_EXAMPLES = {
    "consecutive": "consecutive work at most 6",
    "interval": "interval N at least 6",
    "forbid": "forbid N (D|E)",
    "staff": "staff D 8..11 on workdays soft up to 1",
    "count": "count N 2..4 for team_a",
    "weekends": "weekends off at least 1",
    "assign": "assign off for Sato on 3, 17..18",
    "avoid": "avoid N for Mori on Wed soft 5",
    "hours": "hours at most 60 in any 7 days",
    "rest": "rest at least 11h",
    "after": "after N require off off",
    "apart": "apart N for Sato, Ito",
    "together": "together N for Mori with mentor",
    "balance": "balance N within 2",
    "average": "average hours at most 72 during 17:00-09:00",
    "if": "if assign off for Sato then staff D at least 1 for deputy",
    "total": "total count work at most 5 for agency",
    "weekend": "weekend Fri..Sun",
    "counter": "counter nights = N",
    "disable": 'disable "No early start"',
    "soften": 'soften "No early start" 10',
    "let": "let night = E | N",
    "use": 'use "common.rules"',
    "needs": "needs day, night",
}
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
    return word in _EXAMPLES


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
        match = closest(word, keywords)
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
    return found[1].strip() if found and found[2] in _EXAMPLES else ""


def _keyword_for(word: str) -> str | None:
    """The keyword that a word is a slip for. Short words are like too many of them."""
    if len(word) < 3 or word in (*_EXAMPLES, *" ".join(_PHRASES).split()):
        return None
    return closest(word, _PHRASES, cutoff=0.75)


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
    if word and (match := closest(word, keywords)) and word not in keywords:
        return f"did you mean '{match}'?"
    if word == "," and "VBAR" in accepted:
        return "join shifts with '|', as in D|E"
    if band := re.search(r"(?<![\d-])(\d+)\s*(?:-|to|~)\s*(\d+)(?![\d-])", text):
        return f"did you mean '{band[1]}..{band[2]}'?"
    words = re.findall(r'"[^"]*"|\w+', text)
    examples = [_EXAMPLES[word] for word in words if word in _EXAMPLES]
    if word in _EXAMPLES and len(examples) > 1 and "if" not in words:
        return ONE_A_LINE
    return f"for example: {examples[0]}" if examples else ""
