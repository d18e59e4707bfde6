"""Hints for a key that a ward file does not have."""

import re
from collections.abc import Collection, Iterable

from nsp_dsl.language.hints.offers import offer
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.slips import slip_for

_STANDBY = "oncall oncalls standby callout"
_POSTS = "post posts role roles position positions"
_SPLIT = "split splitshift splitshifts segments parts pieces periods blocks time2"

# By the real key: other words for it, whose value would be written in the same way.
_OTHER_WORDS = {
    "nurses": "staff employees people workers personnel members",
    "rules": "constraints",
    "period": "month dates horizon planningperiod",
    "shifts": "shifttypes shiftcodes",
    "holidays": "publicholidays bankholidays country",
    "week": "weekstart weekstarts weekstartson firstdayofweek",
    "history": "previous past previousroster",
    "carried": "carryover carry totals",
    "requests": "wishes preferences",
    "posts": _POSTS,
    "cyclic": "cycle cyclical repeat repeats repeating wrap wraparound periodic circular",
    "timezone": "tz",
    "language": "lang locale",
    "name": "title label description ward",
    "hours": "duration length paid paidhours",
    "aliases": "alias synonyms",
    "leave": "absence vacation isleave",
    "on_call": f"{_STANDBY} isoncall",
    "on_request": "requestonly byrequest",
    "beside": "with alongside combine combinewith combineswith ontopof besides",
    "for": "who nurses group groups requires skill skills eligible qualified",
}
# By a key that tells which mapping it is: what to write, where another key alone will not do.
_ADVICE = {
    "rules": {
        _STANDBY: "standby is a shift, as in 'OC: {time: 17:00-08:00, on_call: true, beside: [D]}'",
        _SPLIT: "a split shift has a list of times, as in 'S: {time: [07:00-11:00, 16:00-20:00]}'",
        "double doubles doubleshifts combinations": (
            "say what a shift may be worked on top of, as in 'L: {beside: [D]}'"
        ),
        "start end from to until startdate enddate days weeks": (
            "write both ends in one key, as in 'period: 2027-04-05..2027-05-02'"
        ),
        "groups teams skills grades": "give each nurse her groups, as in 'Sato: [senior]'",
        "cover coverage demand staffing requirements": "this is a rule, as in 'staff D at least 3'",
        "weekend weekends": "this is a line among the rules, as in 'weekend Fri..Sun'",
        "leave vacation daysoff": "this is a rule, as in 'assign AL for Sato on 3..7'",
        "rotation rotate rotating": "for a roster that repeats, write 'cyclic: true'",
    },
    "time": {
        "start end from to until begin starts ends": (
            "write both ends in one key, as in 'time: 08:30-17:00'"
        ),
        _SPLIT: "list its stretches, as in 'time: [07:00-11:00, 16:00-20:00]'",
        "break breaks": (
            "give its paid 'hours', or list its stretches: 'time: [07:00-11:00, 16:00-20:00]'"
        ),
        "double": "say what it may be worked on top of, as in 'beside: [D]'",
        "type kind": "write 'on_call: true' for standby, or 'leave: true' for leave",
        f"{_POSTS} charge": "posts are a key of the ward, as in 'posts: {charge: {shifts: [D]}}'",
        "min max staff required demand cover count": "this is a rule, as in 'staff D at least 3'",
    },
    "for": {
        "min max staff required demand count": "this is a rule, as in 'staff D as charge 1'",
        "on during": "list the shifts on which it is held, as in 'shifts: [D]'",
    },
}
_NURSE_DATES = {
    "from": "start starts startdate joins joined since",
    "until": "end ends enddate to leaves left till",
}


def key_meant(word: str, known: Collection[str]) -> str | None:
    """The known key that a word is a slip or another word for."""
    same = (key for key in known if _plain(word) in _OTHER_WORDS.get(key, "").split())
    return next(same, None) or slip_for(word, known)


def key_hint(word: str, known: Collection[str], written: Iterable[str]) -> str:
    """`written` are the mapping's keys, which cannot be offered a second time."""
    for place in _ADVICE.keys() & known:
        for words, advice in _ADVICE[place].items():
            if _plain(word) in words.split():
                return advice
    if key := key_meant(word, known):
        return f"put this under '{key}'" if key in written else offer([key])
    return f"the keys are {', '.join(known)}"


def nurse_date_meant(word: str) -> str | None:
    return next((key for key, words in _NURSE_DATES.items() if _plain(word) in words.split()), None)


def attribute_hint(word: str) -> str:
    """For a nurse's key whose value is neither a number nor a nurse."""
    if _plain(word) in _POSTS.split():
        return "put her in a group, and name it in a post: 'posts: {charge: {for: senior}}'"
    if _plain(word) in ("off", "daysoff", "leave", "unavailable", "requests", "shifts", "prefers"):
        return "this is a rule, as in 'assign off for Sato on 3' or 'avoid N for Sato soft'"
    return "a word goes under 'groups', as in 'groups: [senior]'; an attribute is as in 'fte: 0.8'"


def _plain(word: str) -> str:
    return re.sub("[_-]", "", loosely(word))
