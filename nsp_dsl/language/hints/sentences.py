"""The rewordings of a line's order of words, once its phrases are the language's own."""

import re

from nsp_dsl.language.hints import spelled_out
from nsp_dsl.language.hints.parts import (
    ATTRIBUTE,
    BAN,
    BAND,
    BOUND,
    CODE,
    COUNTER,
    DAYS,
    END,
    GROUP,
    HOURS,
    NOT,
    NUMBER,
    NURSE,
    PATTERN,
    PEOPLE,
    SHIFT,
    SHIFTS,
    WEEKDAY,
    WHO,
    WHOM,
    WINDOW,
    Rewording,
)
from nsp_dsl.language.hints.spelled_out import factor, unless_doubles

_NEXT = "(?: (?:followed by|and then|then|before|to|->|=>|→|>) |-)"
_WEEKENDS = "weekends (?:with work|off|free)"
_COUNTED = rf"(?:{SHIFTS}|{_WEEKENDS})"
_NURSES = rf"{NURSE}(?:, ?{NURSE})*"
_CLAUSES = "((?: (?:on|per|in any|soft)(?: .*)?)?)$"
# A window of several days tells a nurse's own total from a day's staffing.
_OVER_DAYS = rf"(?: for {WHOM}| on \S+)* (?!per day){WINDOW}"
_NEEDS = "(?:staff |needs? |require )?"

# Nurses who stand elsewhere move to `for`.
_SUBJECTS: list[Rewording] = [
    (rf"^({WHOM}) (?:{NOT}|not)(?: work| be)? together on ({CODE})", r"apart \2 for \1"),
    (rf"^(?:keep )?({WHOM}) apart on ({SHIFTS})", r"apart \2 for \1"),
    (rf"^(apart|together) ({WHOM}(?: with {WHO})?) on ({SHIFTS})", r"\1 \3 for \2"),
    (rf"^(assign|avoid) ({WHOM})(?: to| on)? ({SHIFTS})", r"\1 \3 for \2"),
    (rf"^(assign {SHIFTS}) to ({WHOM})", r"\1 for \2"),
    # Ada never works N on Mon
    (
        rf"^({_NURSES}):? (?!.* for )(?:is |has |can (?=only)|must (?:be|have) |must (?=work))?"
        rf"(.+?){_CLAUSES}",
        r"\2 for \1\3",
    ),
    (rf"^({GROUP}) ((?:{NOT}|only) (?!.* for ).+?){_CLAUSES}", r"\2 for \1\3"),
    (rf"^(?:works? )?({SHIFTS})(?= for {_NURSES} on )", r"assign \1"),
    (rf"^(?:unavailable|not available)(?= for {WHOM} on )", spelled_out.unavailable),
    (rf"^({BAN}|only) (?:works?|do|does) ({SHIFTS})", r"\1 \2"),
    (rf"^works? (only {SHIFTS}|{BAND} {_COUNTED}|{HOURS})", r"\1"),
    (rf"^({BAN}) works", r"\1 work"),
    (rf"^{BAN}(?: work)?(?: on)? (?!\d)({DAYS})(?: with work)? for", r"avoid work on \1 for"),
]

_TOTALS: list[Rewording] = [
    (rf"^(?:count )?((?:{BAND} )?)({_COUNTED})( {BAND})? in a row", r"\1consecutive \2\3"),
    ("^count (consecutive|hours|weekends (?:off|free))", r"\1"),
    (rf"^{BAN} consecutive ({_COUNTED}){END}", r"consecutive \1 at most 1"),
    (rf"^{BAN} (?:single|isolated|lone) ({SHIFTS}){END}", r"consecutive \1 at least 2"),
    # max consecutive work 5
    (
        rf"^at (least|most) ((?:consecutive )?{_COUNTED}|hours|rest|(?:count|staff) {SHIFTS})"
        rf"( {WINDOW})?:?(?: exactly)? ({NUMBER}h?)",
        r"\2 at \1 \4\3",
    ),
    # max 5 consecutive work. A bare number could be a limit or a length.
    (rf"^(?!\d+ c)({BAND}) (consecutive {_COUNTED}|{_WEEKENDS}|distinct work){END}", r"\2 \1"),
    (rf"^({BAND}) ({SHIFTS})(?={_OVER_DAYS}| for {NURSE}$)", r"count \2 \1"),
    (rf"^({SHIFTS})(?= {BAND}{_OVER_DAYS})", r"count \1"),
    (
        rf"^(?:rest )?(?:at least )?({NUMBER}h)(?: of)?(?: rest| off)? between work",
        r"rest at least \1",
    ),
    (rf"^(?:at least )?({NUMBER}h)(?: of)? rest", r"rest at least \1"),
    (rf"^rest ({NUMBER}h?)(?= after|{END})", r"rest at least \1"),
    (rf"^({HOURS})(?= (?:for {WHOM} )?{WINDOW})", r"hours \1"),
    (rf"^(count {SHIFTS}|hours|{_WEEKENDS}) ({WINDOW}) ({BAND}h?)", r"\1 \3 \2"),
    (rf"^(count {SHIFTS} {BAND}) (?:times|work)", r"\1"),
    (rf"(^count|\+) \(({SHIFT}(?: {SHIFT})+)\)(?= [-+]| {BAND})", r"\1 \2"),
    ("^(distinct work|changes)", r"count \1"),
    ("^count changes", spelled_out.changes),
    (rf"^(hours {BOUND}) ({NUMBER})h? per week on average", spelled_out.average_over_weeks),
    (rf"^total ({SHIFTS})(?= {BAND} for {GROUP})", r"total count \1"),
    (rf"^minimi[sz]e hours( for {WHOM})?$", r"hours at most 0\1 soft"),
    (rf"^minimi[sz]e ({SHIFTS})( for {WHOM})?$", r"avoid \1\2 soft"),
    (
        rf"^(?:equali[sz]e|share|distribute|fair|equal) ({_COUNTED}|hours|{COUNTER})"
        "(?: (?:evenly|equally|fairly))?",
        r"balance \1",
    ),
    # Whole things cannot always be shared more evenly than that.
    (rf"^(balance (?:{_COUNTED}|{COUNTER}))(?=(?: (?:for|on) \S+)*(?: soft.*)?$)", r"\1 within 1"),
    (
        rf"^(balance .*) (?:by|(?:proportional|in proportion) to) ({ATTRIBUTE})",
        r"\1 relative to \2",
    ),
    (
        r"^interval weekends with work at least (\d+)",
        lambda m, _: f"weekends with work at most 1 in any {int(m[1]) + 1} weeks",
    ),
]

_STAFFING: list[Rewording] = [
    ("^(?:cover|coverage|demand|staffing)", "staff"),
    # Two who are needed are at least two.
    (r"(^needs?|^require|needs|requires) (\d+)(?!\.)", r"\1 at least \2"),
    (rf"^{_NEEDS}({BAND})(?: {PEOPLE})? (?:on|for|in) ({SHIFTS}){END}", r"staff \2 \1"),
    (rf"^{_NEEDS}({BAND}) ({GROUP}) on (?:each |every )?({SHIFTS}){END}", r"staff \3 \1 for \2"),
    (rf"^({SHIFTS}) (?:needs|requires) ({BAND})(?= {PEOPLE}| {GROUP}|{END})", r"staff \1 \2"),
    (rf"^staff ({GROUP}) ({BAND}) on ({SHIFTS})", r"staff \3 \2 for \1"),
    (rf"^(staff {SHIFTS})(?: with|:)? ({BAND})(?: {PEOPLE})?", r"\1 \2"),
    (rf"^(staff {SHIFTS} {BAND})(?: of| from)? ({GROUP})", r"\1 for \2"),
    (rf"^((?:staff|count|consecutive) {SHIFTS})((?: (?:for|on) \S+)+) ({BAND})$", r"\1 \3\2"),
    (
        rf"^staff ({SHIFTS}) ({BOUND}) ({NUMBER}) ?%(?: for| of)? ({GROUP})",
        lambda m, _: f"staff ({m[1]} for {m[4]}) {m[2]} {factor(m[3], '100')} * {m[1]}",
    ),
    (rf"^staff ({SHIFTS} {BAND}(?: for {WHOM})? per (?:week|month|fortnight))", r"total count \1"),
    (rf"^average staff ({SHIFTS}) ({BOUND}) ({NUMBER})$", spelled_out.average_over_days),
    (rf"^(together {SHIFTS}) for ({NURSE}, ?{NURSE})(?!.* with )", r"\1 for \2 with \2"),
    (rf"^apart ({SHIFTS}) for ({NURSE}) (?:with|from) ({NURSE})", r"apart \1 for \2, \3"),
    # `apart` for both groups would also keep one group's nurses from each other.
    (
        rf"^apart ({SHIFTS}) for ({WHO}) (?:with|from) ({WHO})",
        r"if staff \1 at least 1 for \2 then avoid \1 for \3",
    ),
    (
        rf"^count \(({CODE}) for ({NURSE})(?:\) \(| & )\1 for ({NURSE})\) ({BAND})",
        r"apart \1 for \2, \3 \4",
    ),
]

_WISHES: list[Rewording] = [
    # Neither of these is `assign E`, which would also count her days off against her.
    (
        rf"^(?:assign )?only ({SHIFTS})(?= for {WHOM}(?: soft.*)?$)",
        unless_doubles(r"avoid work except \1"),
    ),
    (rf"^prefers? ({CODE})((?: for {WHOM})?)$", unless_doubles(r"avoid work except \1\2 soft")),
    (rf"^prefers? (?:not|no|to avoid) ({SHIFTS})(?!.* soft)(.*)", r"avoid \1\2 soft"),
    (rf"^(?:prefer|want|request)s? ({SHIFTS})(?!.* soft)(?=.* on )(.*)", r"assign \1\2 soft"),
]

# `on` picks a pattern's first day, so a line with `on` cannot have its order turned round.
_SEQUENCES: list[Rewording] = [
    (rf"^({SHIFTS}) {NOT}(?: be)? (?:followed by|precede|before) ({SHIFTS})", r"forbid \1 \2"),
    (rf"^({SHIFTS}) {NOT} (?:follow|come after|after) ({SHIFTS})(?!.* on )", r"forbid \2 \1"),
    (
        rf"^{BAN} ({SHIFTS}) (?:before )?(?:\(off on requested\)|(?:requested|granted)(?: off)?)"
        + END,
        r"avoid \1 on day before granted days off",
    ),
    (rf"^{BAN} ({SHIFTS}) (before|after) holidays{END}", r"avoid \1 on day \2 holidays"),
    (rf"^{BAN} ({PATTERN}) (?:after|following) ({PATTERN})(?!.* on ){END}", r"forbid \2 \1"),
    (
        rf"^{BAN} ({SHIFTS}(?:{_NEXT}{SHIFTS})+){END}",
        lambda m, _: f"forbid {re.sub(_NEXT, ' ', m[1])}",
    ),
    (rf"^(?!forbid){BAN} ({SHIFTS}){END}", r"avoid \1"),
    (rf"^(?!avoid {SHIFTS}{END}){BAN} ({PATTERN}){END}", r"forbid \1"),
    (rf"^after ({PATTERN}),? (?:forbid|avoid|no|never) ({PATTERN}){END}", r"forbid \1 \2"),
    (
        rf"^after ({PATTERN}),? (?:requires|needs?|then|must (?:be|have)) ({PATTERN})",
        r"after \1 require \2",
    ),
    (rf"^({PATTERN}) (?:must be|is always) followed by ({PATTERN})", r"after \1 require \2"),
    (rf"^before ({SHIFTS}) require ({SHIFT})(?!.* on ){END}", r"forbid (not \2) \1"),
    (
        rf"^if (?:assign )?({SHIFTS}) on ({WEEKDAY}) "
        rf"then (?:assign )?({SHIFTS}) on ({WEEKDAY})(?= soft|$)",
        spelled_out.next_day,
    ),
    (rf"(^if|then) ({SHIFTS} for {NURSE})", r"\1 assign \2"),
]

_REQUIRED = rf" require (?P<then>{PATTERN})(?P<clauses>(?: for {WHOM})?(?: soft.*)?)$"
_BRANCH = "((?:(?! on | soft).)*)"
# These come last, since they give several lines.
_SEVERAL: list[Rewording] = [
    (rf"^after last (?P<shifts>{SHIFT}){_REQUIRED}", spelled_out.after_a_run),
    (
        rf"^after (?P<shifts>{SHIFT})(?:\+|\{{(?P<least>\d+)(?:,|\.\.)\}}){_REQUIRED}",
        spelled_out.after_a_run,
    ),
    (rf"^staff each (?:of )?({SHIFT}(?:(?:, ?| and ){SHIFT})+)( .*)", spelled_out.staff_each),
    (rf"^staff ({SHIFTS})((?: \d+){{7}})$", spelled_out.staff_by_weekday),
    (
        rf"^if staff ({SHIFTS}) at (least|most) (\d+)((?: for {WHOM})?) "
        rf"then {_BRANCH} else {_BRANCH}$",
        spelled_out.otherwise,
    ),
    (
        rf"^balance ({SHIFTS}) (within \d+) (per (?:week|month|year))",
        r"counter share = \1 \3\nbalance share \2",
    ),
]

SENTENCES = [*_SUBJECTS, *_TOTALS, *_STAFFING, *_WISHES, *_SEQUENCES, *_SEVERAL]
