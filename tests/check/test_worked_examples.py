"""One ward and one roster, scored by hand under every statement and clause of the grammar."""

import pytest
from helpers.support import parse, solve_here
from lark import Lark

from nsp_dsl import check
from nsp_dsl.language import bundled
from nsp_dsl.language.folding import keywords
from nsp_dsl.language.syntax import parse_line, tokens
from nsp_dsl.ward.diagnostics import Span

WARD = """
period: 2027-04-26..2027-05-05
holidays: [2027-04-29, 2027-05-03]
shifts:
  D: {time: 08:00-16:00, hours: 7.5}
  N: {time: 22:00-08:00}
nurses:
  A: {groups: [senior], fte: 1, points: 3, nights: 4}
  B: {fte: 0.5, points: 1, mentor: A}
  C: {fte: 1, points: 2, nights: 1}
history: {A: off D, B: off N, C: off off}
rules: |
"""
# fmt: off
ROSTER = {
    #     Mon Tue Wed Thu Fri Sat Sun Mon Tue Wed
    #     26  27  28  29* 30  1   2   3*  4   5     * is a holiday
    "A": "D   D   D   N   N   off off D   D   off",  # 5 D, 2 N: 57.5 hours
    "B": "D   off N   N   off off off N   off D",    # 2 D, 3 N: 45 hours
    "C": "off off D   off D   D   D   off off off",  # 4 D: 30 hours
}
# fmt: on
HARD = None
# The rules, and their penalty. Several priorities are listed from the highest down.
EXAMPLES = [
    # A's first run is 4 long with her history, and C's is 3: 2 + 1 days too many.
    ("consecutive D at most 2 soft", 3),
    # 2 days lie between B's history and her night of the 28th, and 3 before her last: 2 + 1.
    ("interval N at least 4 soft", 3),
    # B's night in the history is followed by a day shift.
    ("forbid N D soft", 1),
    # Three day shifts in a row start on the 25th and 26th for A, and on the 30th for C.
    ("forbid D{3} soft", 3),
    # B's lone nights, of the 25th and the 3rd, lack their two days off.
    ("after N require (N|off) off soft", 2),
    # A's night of the 29th sees no D on the 30th, 1st or 2nd. That of the 30th is not picked.
    ("after N for A on Thu require D within 3 days soft", 1),
    # The Monday after B's nights of the 28th and 29th has no D. The one after the 3rd is unknown.
    ("after N require (D on Mon) within 1 week for B soft", 2),
    # B's night ends on the 26th at 08:00, when her day shift starts.
    ("rest at least 11h soft", 1),
    # After two nights, A rests for 48 hours, and B for 86.
    ("rest at least 49h after N N soft", 1),
    # In the first week, A's longest rest is 40 hours, B's 64 and C's 56.
    ("rest at least 60h per week for A, C soft", 2),
    # C works the weekend.
    ("weekends off at least 1 soft", 1),
    # A and B share the night of the 29th.
    ("apart N soft", 1),
    # B has the nights of the 28th and the 3rd without A.
    ("together N with mentor soft", 2),
    # C's day shifts of the 30th, 1st and 2nd are without A or B.
    ("together D for C with A, B soft", 3),
    # 5 against 2.
    ("balance D within 1 soft", 2),
    # 57.5 / 1, 45 / 0.5 and 30 / 1 spread over 60 hours.
    ("balance hours within 50h relative to fte soft", 10),
    # 5 nights against 3 × 1.
    ("average count N at most 1 soft", 2),
    # C is left out: 102.5 hours against 2 × 50, and the half hour starts a third.
    ("average hours at most 50 ignoring under 31 soft", 3),
    # 132.5 hours against 40 + 20 + 40.
    ("average hours at most 40 * fte ignoring under 30 soft", 33),
    # A is off on the 1st, 2nd and 5th, and C has no D on the 5th.
    ("if assign off for A then staff D at least 1 for C soft", 1),
    # Nobody has D on the 29th, and two have N.
    ("if staff D 0 then avoid N soft", 1),
    # A is 2 over, and B 1 short.
    ("count D 3 for A, B soft", 3),
    # Off twice in a row: A once, B twice, C three times. The history takes no part.
    ("count off off exactly 2 soft", 2),
    # B's weekend follows a Friday off; A's follows a night, and C has none.
    ("count off off at least 1 on Sat after not N soft", 2),
    # A's Saturday off belongs to May, though the night before it is April's.
    ("count off at most 0 per month on Sat after N soft", 1),
    # 5 + 2 × 2 - 1, 2 + 2 × 3 - 0.5 and 4 + 0 - 1, against 6.
    ("count D + 2 * N - fte at most 6 soft", 2 + 2),
    # B has 3 nights, against 2 days; the others have more days.
    ("count N at most count D soft", 1),
    # Holidays worked: A both, B both, C neither.
    ("count (work on holidays) at most 1 soft", 2),
    # A is 7.5 over, and C 10 short.
    ("hours 40..50 soft", 8 + 10),
    # B's limit is 30.
    ("hours at most 60 * fte soft per hour", 15),
    # A's 37.5 hours are 90 minutes over.
    ("hours D at most 36h soft per minute", 90),
    ("hours D at most 36h soft per 20m", 5),
    # Each night has 7 of these hours: A has 14 and B 21.
    ("hours at most 10 during 22:00-05:00 soft", 4 + 11),
    # Two nurses have D on the 26th and 28th, and none on the 29th.
    ("staff D 1 soft", 3),
    # The points on D are 4, 3, 5, 0, 2, 2, 2, 3, 3 and 1.
    ("staff points * D at least 3 soft", 3 + 1 + 1 + 1 + 2),
    # B has a night without A on the 28th and the 3rd.
    ("staff (N for not senior) at most staff (N for senior) soft", 2),
    # Only the mornings of the 26th, 29th, 30th, 1st and 4th follow a night.
    ("staff work at least 1 during 07:00-08:00 soft", 5),
    # Of the 1st and 2nd, C works both.
    ("assign off on weekends soft", 2),
    # The working days are the 26th to 28th, 30th, 4th and 5th: A has 4 D, B 2 and C 2.
    ("avoid D on workdays soft", 8),
    # The 28th, 29th and 3rd of these: A has 1 night and B 3.
    ("avoid N on 28..29, 2027-05-03 soft", 4),
    # The 4th Tuesday of April is the 27th, and the 1st of May the 4th: A has D on both.
    ("avoid D on 4th Tue | 1st Tue soft", 2),
    # The 30th and the 2nd, for C.
    ("avoid D on Fri..Sun except 1 for all except A soft", 2),
    # Only D starts before 09:00, and only N is over 8 hours: A has 5 and 2.
    ("avoid starting before 09:00 for A soft", 5),
    ("avoid (work & longer than 8h) for A soft", 2),
    # A works 5 days of the first week.
    ("count work at most 4 per week soft", 1),
    # With their history, A has 6 working days in April and B has 4; C has 2, and 2 in May.
    ("count work at most 3 per month soft", 3 + 1),
    # A's cycles hold 5 and 2; from the 25th, they hold 5, 3 and 0.
    ("count work at most 2 per 5 days for A soft", 3),
    ("count work at most 2 per 5 days from 2027-04-25 for A soft", 3 + 1),
    # C works 2 days from the 28th, from the 29th and from the 1st, and 3 from the 30th.
    ("count work at most 1 in any 3 days for C soft", 1 + 1 + 2 + 1),
    # B has 3 nights in the fortnight to the 2nd, with her history, and 3 from the 26th.
    ("count N at most 2 in any 2 weeks soft", 2),
    # A is 3 over, and C is 2 over.
    ("count D at most 2 soft 10", 50),
    ("count D at most 2 soft 10 squared", 90 + 40),
    ("count D at most 2 soft 10 once", 20),
    ("count D at most 2 soft up to 3", 5),
    ("count D at most 2 soft up to 2", HARD),
    ("count D at most 2", HARD),
    ("count D at most 2 hard priority 3", HARD),
    ("count D at most 2 soft priority 2\navoid N soft 7", (5, 35)),
    # A has 2 nights, and B has 3, of 7 such hours each.
    ("let late = N\nlet small = 22:00-05:00\nhours late at most 14 during small soft", 7),
    # 4 + 2, 0 + 3 and 1 + 0.
    ("counter nights = N\ncount nights at most 2 soft", 4 + 1),
    # On holidays, A works 17.5 hours and B 20.
    ("counter extra = hours work on holidays\nhours extra at most 18 soft", 2),
    # Only C works on the 1st or the 2nd, but A's night of Friday the 30th ends on Saturday.
    ("weekends with work at most 0 soft", 1),
    ("weekend from Sat 00:00 to Sun 24:00\nweekends with work 0 soft", 2),
    ("weekend Fri..Sun\nbalance weekends with work within 0 soft", 1),
    # A and B worked the history's weekend and not the next. C's run is cut by the period's end.
    ("consecutive weekends with work at least 2 cut at edges soft", 3),
    # From Friday, A has N off off: 2 days are missing from her run, and 2 lack her shift.
    ("weekend Fri..Sun\nwhole weekends of work soft\nidentical weekends soft", 2 + 2),
    ("complete weekends soft\nweekends complete soft", 0),
    # A's days off on the 1st and 2nd go to the 26th and 27th. The 25th and 28th get none.
    ("after D require off within 5 days one for one for A soft", 2),
    # There are 11 day shifts. A and B share D on the 26th, and N on the 29th.
    ("total count D <= 10 per fortnight soft", 1),
    ("together work for A with B at most 1 soft", 1),
    ("count distinct work >= 2 soft", 1),
    # Nobody joins or leaves. B has 4 nights with her history, and C has 0 - 4 = -4.
    ("count N between 0 and 2 days pro rata per year for B soft", 2),
    ("count N - D -3..3 for C soft", 1),
    ("count 1 + N + 1 2 * points..4 for B soft", 1),
    ("hours work + 8h at most 50 hours for B soft", 3),
    # A has 1 night too many, at 3 points, and B has 2, at 1.
    ("count N at most 1 soft points", 3 + 2),
    # All three work on Wednesday the 28th, and A and C on Friday the 30th.
    ("avoid work on day before holidays & Wed, last Fri of the month soft", 5),
    # Tuesday the 4th follows a holiday, but is not in the fortnight that starts with the 27th.
    ("avoid work on day after holidays & every other Tue for fte > 0.5 soft", 0),
    # A has D on the 27th and the 4th.
    ("avoid D on every 7 days from 2027-04-27 for points < 4 soft", 2),
    ("assign off for A on 1\navoid N on day before granted days off soft", 1),
    # C is refused twice, at no cost by itself.
    ("assign off on weekends soft 0\ncount refusals at most 1 soft 5", 5),
    # A has 2 nights and B 3.
    ('"Nights": avoid N soft\ndisable "Nights" for B', 2),
    ('"Nights": avoid N\nsoften "Nights" 4', 20),
    ("needs senior\navoid N for senior soft", 2),
    # A rests for exactly 48 hours after her two nights, so only the added rule is broken.
    ("use kr_night_work\nlet night = N\nlet night_only = nobody\navoid night soft", 5),
]


def ward_with(lines):
    return parse(WARD + "".join(f"  {line}\n" for line in lines))


@pytest.mark.parametrize(("rules", "penalty"), EXAMPLES, ids=[rules for rules, _ in EXAMPLES])
def test_the_checker_and_a_solver_give_the_worked_penalty(rules, penalty):
    roster = {name: line.split() for name, line in ROSTER.items()}
    ward, expected = (
        ward_with(rules.splitlines()),
        (penalty,) if isinstance(penalty, int) else penalty,
    )
    score = check(ward, roster)
    assert (tuple(map(score.penalty_at, ward.priorities)) if score.valid else HARD) == expected
    # `staff` fixes the roster without adding to the refusals.
    pins = [
        f"staff {code} 1 for {name} on {when}"
        for name, line in roster.items()
        for when, code in zip(ward.period.dates, line, strict=True)
    ]
    assert solve_here(ward_with([*rules.splitlines(), *pins]), "sat")[1] == expected


def test_every_form_and_keyword_of_the_grammar_has_an_example():
    forms = set()
    for rule in Lark(bundled.grammar(), parser="lalr").rules:
        name = rule.options.template_source or rule.origin.name
        # Lark leaves no node for its own helpers, or for a `?rule` with one child.
        if rule.alias or not (name.startswith("_") or rule.options.expand1):
            forms.add(str(rule.alias or name))
    lines = [
        Span("example", 1, 1, len(line), line)
        for rules, _ in EXAMPLES
        for line in rules.splitlines()
    ]
    shown = {node.kind for line in lines for node in parse_line(line).walk()}
    shown |= {token.kind for line in lines for token in tokens(line, ())}
    assert {"consecutive", "squared_clause", "at_least", "nth"} <= forms
    assert forms.union(*keywords().values()) - shown == {"start", "bar", "comma", "as_post", "_AS"}
