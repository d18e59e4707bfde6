"""The forms of each statement, and advice on the guesses that have no single correction."""

import re

FORMS = {
    "consecutive": ("consecutive work at most 6", "consecutive weekends with work at most 1"),
    "interval": ("interval N at least 6",),
    "forbid": ("forbid N (D|E)", "forbid N{4} for Sato soft 5"),
    "staff": ("staff D 8..11 on workdays", "staff N at least 1 for senior"),
    "count": ("count N 2..4 for team_a", "count work at most 1 on weekends per week"),
    "weekends": ("weekends off at least 1", "weekends with work at most 2"),
    "assign": ("assign off for Sato on 3, 17..18", "assign D for Sato on Mon..Fri soft 5"),
    "avoid": ("avoid N for Mori on Wed soft 5", "avoid work during 14:00-18:00 on Tue"),
    "hours": ("hours at most 60 in any 7 days", "hours N 16..32 per week"),
    "rest": ("rest at least 11h", "rest at least 24h after N", "rest at least 35h per week"),
    "after": ("after N N require off off", "after work on Sun require off within 14 days"),
    "apart": ("apart N for Sato, Ito", "apart N for Sato, Ito at most 2"),
    "together": ("together N for Mori with mentor", "together N for Mori with Sato at least 2"),
    "balance": ("balance N within 2", "balance hours within 8h relative to fte"),
    "average": ("average count N at most 4", "average hours at most 72 during 17:00-09:00"),
    "if": ("if assign off for Sato then staff D at least 1 for deputy",),
    "total": ("total count work at most 5 for agency", "total hours at most 900 per week"),
    "weekend": ("weekend Fri..Sun", "weekend Fri 16:00..Mon 06:00"),
    "counter": ("counter nights = N", "counter sundays = work on Sun per year"),
    "disable": ('disable "No early start"',),
    "soften": ('soften "No early start" 10',),
    "let": ("let night = E | N", "let veteran = years >= 6"),
    "use": ('use "common.rules"', "use jna"),
    "needs": ("needs day, night",),
}

# By a pattern in the line, in lower case. The first that fits is given.
_ADVICE = {
    r"^(repeat|cycle|cyclic|rotate|rotation)\b": (
        "for a roster that repeats, put 'cyclic: true' in the ward; for days that recur, write "
        "as in: assign off for Sato on every 6 days from 2027-04-03"
    ),
    r"^staff [^\s,(]+, ?\S+ ": (
        "join shifts with '|', as in D|E, to count them together; or write a rule for each"
    ),
    r"^(forbid|never) [^\s,(]+, ?\S": (
        "write 'N E' for N and then E on the next day, or 'N|E' for either shift"
    ),
    r"^assign (\S+) (\1|\S+ \S+ off) ": (
        "'assign' takes one set of shifts; write a rule for each, as in: "
        "assign D for Sato on every 6 days from 2027-04-03"
    ),
    r"\b(odd|even|alternate|alternating) weeks?\b": (
        "give the days and a start, as in: on every 2 weeks from 2027-04-03, "
        "every 2 weeks from 2027-04-04"
    ),
    r"^rest at least \d+ days?\b": (
        "write 'rest at least 48h after N' for time on the clock, "
        "or 'after N off require off' for a second day off"
    ),
    r"^rest .*\b(from|on) (mon|tue|wed|thu|fri|sat|sun)\w* \d+:": (
        "define the weekend by the clock, as in 'weekend Fri 16:00..Mon 00:00', "
        "and then write 'weekends free at least 1'"
    ),
    r"^average .*\bper (week|month)\b|\bon average\b": (
        "'average' is over nurses; for one over weeks, lengthen the window: "
        "hours at most 192 in any 4 weeks"
    ),
    r"^(minimi[sz]e|maximi[sz]e)\b": (
        "a soft rule is what gets minimised, as in: hours rate * work at most 0 soft"
    ),
    r"\b(shorter than|ending (after|before)|starting after)\b": (
        "name the shifts, or pick them with 'starting before 07:00', 'longer than 6h' and 'except'"
    ),
    r"\{\d+(\.\.|,|-)": "braces take one number, as in N{3}; write a rule for each length",
    r"\bsoft -\d": "a weight is a cost, so it is not negative; to reward a shift, 'assign' it",
    r"\bin any \d+ ?h(ours)?\b": "a window has whole days, as in 'per day' or 'in any 2 days'",
    r"^if (count|hours|consecutive)\b": (
        "'if' judges one day at a time, so each half is a staff, assign or avoid"
    ),
    r"^if .*\b(else|otherwise)\b": "there is no 'else'; write a second 'if' for the other case",
    r"^count (requests|wishes)\b": "the counter 'refusals' has the wishes that were not met",
    r"\bunless\b": "put those nurses in a group, and write as in: for all except agreed",
    r"^(at (least|most)|max\w*|min(imum)?|no more than) \d": (
        "write 'count N at most 3' for each nurse's total, or 'staff N at most 3' for each day's"
    ),
}


def forms_of(text: str) -> str:
    """Show the forms of the first statement that a line names, if it names one."""
    words = re.findall(r'"[^"]*"|\w+', text.lower())
    forms = next((FORMS[word] for word in words if word in FORMS), ())
    return f"for example: {'; or '.join(forms)}" if forms else ""


def advice_on(statement: str) -> str:
    text = " ".join(statement.lower().split())
    return next((advice for pattern, advice in _ADVICE.items() if re.search(pattern, text)), "")
