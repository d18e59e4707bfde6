"""The rewordings of a word or a phrase, wherever it stands. Their order matters."""

from nsp_dsl.language.hints import spelled_out
from nsp_dsl.language.hints.parts import (
    ATTRIBUTE,
    BAN,
    BAND,
    BOUND,
    CLOCK,
    CODE,
    DATE,
    DAYS,
    END,
    GROUP,
    NOT,
    NUMBER,
    NURSE,
    PEOPLE,
    POST,
    SHIFT,
    SHIFTS,
    WEEKDAY,
    WHO,
    WHOM,
    WINDOW,
    Rewording,
)
from nsp_dsl.language.hints.spelled_out import MONTHS, factor, unless_doubles

_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven")
_ORDINALS = {"first": "1st", "second": "2nd", "third": "3rd", "fourth": "4th"}
_ORDINAL = r"\d(?:st|nd|rd|th)"
_MONTH = f"(?P<month>{'|'.join(f'{name[:3]}(?:{name[3:]})?' for name in MONTHS)})"
_DAYS_OF_MONTH = r"(?P<days>\d\d?(?:(?:-|\.\.| to )\d\d?)?)"
_YEAR = r"(?:,? (?P<year>\d{4}))?"
_TO = "(?: ?[-–~] ?| to | through | thru | until | till )"
_POINT = rf"(?:{DATE}|\d\d?)"
_AMOUNT = rf"(?!0\d){NUMBER}h?"  # 02-03 is a date
_COMPARED = rf"((?:for|not|=|&|,) {ATTRIBUTE})"

# These need no word boundary.
SIGNS: list[Rewording] = [
    (r"(?<!\.)[.;!]$", ""),
    ("≤|=<", "<="),
    ("≥", ">="),
    (r"\.{3,}", ".."),
    (r"<=|>=|==|->|=>|→|<|>|=|(?<=\S)\*(?=\S)|(?<!\d)/|/(?!\d)", r" \g<0> "),
    (rf"({SHIFT}): ?({POST})", r"\1 as \2"),
    (r"(?<![\d:])(\d\d?)(?:[:.](\d\d))? ?(am|pm)\b", spelled_out.clock_time),
    (r"\b(mon|tue|wed|thu|fri|sat|sun)(?:rs?|(?:s|nes|rs|ur)?day)?s?\b", lambda m, _: m[1].title()),
    (rf"\b({'|'.join(_ORDINALS)})\b", lambda m, _: _ORDINALS[m[1]]),
    # 2nd and 4th Tue; but "the 14th" is a day of the month
    (rf"\b({_ORDINAL})(?:,| and| &) ({_ORDINAL}) ({WEEKDAY})", r"\1 \3, \2 \3"),
    (rf"(?<=\d)(?:st|nd|rd|th)\b(?!.* (?:{WEEKDAY}|week))", ""),
]

_WORDS: list[Rewording] = [
    (rf"(?<!for )({'|'.join(_NUMBERS)})(?! for one)", lambda m, _: str(_NUMBERS.index(m[1]) + 1)),
    ("(once|twice) (?:a|per)", lambda m, _: f"{1 if m[1] == 'once' else 2} per"),
    (r"the (?=\d|last|day|weekend|same)(\w+)", r"\1"),
    (rf"({_ORDINAL} {WEEKDAY}) of (?:the|each|every) month", r"\1"),
    (rf"({NUMBER})[ -]?(?:hours?|hrs?|h)", r"\1h"),
    ("(?<!granted )(?:days?[ -]off|off[ -]days?|rest days?)", "off"),
    ("free days?", "free"),
    (rf"({CODE}|work) (?:shifts?|duty|duties)|shift ({CODE})", r"\1\2"),
    ("(?:work|working) days?|days? (?:worked|of work)|shifts? worked", "work"),
    ("(?:work|working) hours|hours (?:worked|of work)", "hours"),
    ("(?:public|bank) holidays?", "holidays"),
    ("(?:on|at|during) (weekend|weekday|workday|holiday)s?", r"on \1s"),
    (rf"{SHIFT}(?: or {SHIFT})+", lambda m, _: m[0].replace(" or ", "|")),
    # After `forbid`, N/E could be N and then E.
    (rf"^((?:avoid|assign|count|staff) {SHIFT}) / ({SHIFT})", r"\1|\2"),
    (rf"{NURSE}(?:,? and {NURSE})+|{WHO}(?: or {WHO})+", spelled_out.listed),
    (rf"({GROUP}) {PEOPLE}|nurse ({NURSE})", r"\1\2"),
    (rf"for (?:everyone|everybody|all {PEOPLE})", "for all"),
    ("^(?!total|staff|average)(.*) (?:for each|for every|per|/) (?:nurse|person)", r"\1"),
    ("but not|but|excluding|apart from|other than|except for", "except"),
]

_BANDS: list[Rewording] = [
    (rf"^{BAN}(?: work)? (?:more than|over)", "at most"),
    (rf"(?:no|not|{NOT})(?: be| work)? (?:more than|over|above|exceed(?:ing)?)", "at most"),
    (rf"(?:no|not|{NOT})(?: be| work)? (?:(?:less|fewer) than|under|below)", "at least"),
    (rf"(?:an? |at )?max(?:imum)?\.?(?: of| =|:)?|(?<!{ATTRIBUTE} )<=|atmost", "at most"),
    (rf"(?:an? |at )?min(?:imum)?\.?(?: of| =|:)?|(?<!{ATTRIBUTE} )>=|atleast", "at least"),
    ("^((?:(?!soft).)*)up to", r"\1at most"),
    (rf"^(?!let|counter)(.*)(?<!{ATTRIBUTE}) (?:==?|equals?(?: to)?) (\d\S*)", r"\1 exactly \2"),
    (rf"({NUMBER}h?)(?:\+| or more)", r"at least \1"),
    (rf"({NUMBER}h?) or (?:less|fewer)", r"at most \1"),
    # for years at least 6
    (rf"{_COMPARED} at least", r"\1 >="),
    (rf"{_COMPARED} at most", r"\1 <="),
    (rf"{_COMPARED} (?:over|above|more than)", r"\1 >"),
    (rf"{_COMPARED} (?:under|below|less than)", r"\1 <"),
    (
        rf"(?<!{ATTRIBUTE} )(?:(more than|>)|(?:less|fewer) than|<) (\d+)",
        spelled_out.strict_bound,
    ),
    (rf"at least ({NUMBER}h?)(?:,| and)? at most ({NUMBER}h?)", r"\1..\2"),
    (rf"within ({NUMBER}h?) of ({ATTRIBUTE})", r"between \2 - \1 and \2 + \1"),
    (rf"^(?:limit|cap) (.+?) (?:to|at)(?: at most)? ({NUMBER}h?)", r"\1 at most \2"),
    # 20% of E, and E / 5
    (rf"({NUMBER}) ?%(?: of| \*) ({SHIFTS})", lambda m, _: f"{factor(m[1], '100')} * {m[2]}"),
    (
        rf"({BOUND}) ({SHIFTS}|{ATTRIBUTE}) / ([1-9]\d*)",
        lambda m, _: f"{m[1]} {factor('1', m[3])} * {m[2]}",
    ),
]

_DAYS: list[Rewording] = [
    (rf"{_DAYS_OF_MONTH} (?:of )?{_MONTH}{_YEAR}", spelled_out.dates),
    (rf"{_MONTH} {_DAYS_OF_MONTH}{_YEAR}", spelled_out.dates),
    # In `count N from 2 to 4` the numbers are a band, and in `staff D 2 from 8 to 16` hours.
    (
        rf"(?:on from|on|(?:(?<={WHO} )|(?<=available ))from) (\d\d?){_TO}(\d\d?)",
        spelled_out.days_of_month,
    ),
    (rf"(?:on )?(?:from )?({DATE}|{WEEKDAY}){_TO}({DATE}|{WEEKDAY})", spelled_out.day_range),
    (rf"(?:on )?between ({DATE}|{WEEKDAY}) and ({DATE}|{WEEKDAY})", r"on \1..\2"),
    (rf"(?<!\S)(?:from )?({_AMOUNT})(?:[-–~]| to )({_AMOUNT})", r"\1..\2"),
    # until 14, on ..14, on 15.., from 15
    (rf"(?:(?:on )?(?:until|till) |on \.\.)(?P<last>{_POINT}){END}", spelled_out.open_range),
    (rf"on (?P<first>{_POINT})(?:\.\.| onwards?){END}", spelled_out.open_range),
    (rf"(?<={WHO} )from (?P<first>{_POINT})(?: onwards?)?{END}", spelled_out.open_range),
    (rf"on {DAYS}(?:(?:,| and| or| /) {DAYS})+", spelled_out.listed),
    # Days that lack their `on`.
    (
        rf"^((?:assign|avoid) {SHIFTS}(?: for {WHOM})?|staff {SHIFTS} {BAND}) (?!\d)({DAYS})",
        r"\1 on \2",
    ),
    (rf"(?<!on )(?<!, )(every (?:other )?{WEEKDAY})", r"on \1"),
    (rf"on alternate ({WEEKDAY})", r"on every other \1"),
    (rf"^((?:(?! on ).)*) except (?:on )?({DAYS}){END}", r"\1 on not \2"),
    (rf"^((?:(?! for | with {WHO}).)*) except ({WHOM}){END}", r"\1 for all except \2"),
    (rf"(?:during|from|between) ({CLOCK})(?:{_TO}| and |\.\.)({CLOCK})", r"during \1-\2"),
    (
        rf"(starting after|ending after|ending before|shorter than) ({CLOCK}|{NUMBER}h)",
        spelled_out.shifts_by_clock,
    ),
    (rf"longer than ({NUMBER})", r"longer than \1h"),
]

_CLAUSES: list[Rewording] = [
    (r"(?<!on )(?:in )?(?:a|each|every|/|per calendar) (week|fortnight|month|year)", r"per \1"),
    (r"(?<!on )every (\d+ (?:days|weeks))", r"per \1"),
    ("(?<=.)(week|fortnight|month|year)ly", r"per \1"),
    # `count N at most 2 a day` is probably about staffing.
    ("^(?!count)(.+) (?:(?:in )?(?:a|each|every|/) day|daily)", r"\1 per day"),
    (
        r"(?:in|over) (?:a|any) (?:rolling )?(\d+)[ -](day|week)s? (?:period|window)",
        r"in any \1 \2s",
    ),
    (r"(require .*) in (\d+ (?:days|weeks))", r"\1 within \2"),
    (r"(?:in|over|over any|(?:in any|in a|per) rolling) (\d+ (?:days|weeks))", r"in any \1"),
    (r"in any (\d+) consecutive (days|weeks)", r"in any \1 \2"),
    (r"^(staff .*) per (?:day|shift)", r"\1"),
    (
        rf"(?:soft )?(?:with )?(?:weight|penalty|cost)(?: of| exactly|:)? ({NUMBER}|{ATTRIBUTE})",
        r"soft \1",
    ),
    ("(?:if|where|when) possible|preferably|ideally|optional", "soft"),
    (r"^soft:? (.*)", r"\1 soft"),
    (r"^(?!.*soft)(?:hard:? (.*)|(.*) (?:hard|mandatory)$)", r"\1\2"),
    ("pro-rata|prorata|pro-?rated", "pro rata"),
]

# What is counted.
_NOUNS: list[Rewording] = [
    ("shift changes|changes of shift", "changes"),
    ("(?:different|distinct) shifts|shift (?:kinds|types)", "distinct work"),
    ("(?:kinds|types)(?: of shifts?)?", "distinct work"),
    ("^same shift(?= per)", "distinct work at most 1"),
    (f"^same shifts? (?:on|all) weekends?{END}", "identical weekends"),
    ("shifts", unless_doubles("work")),
    ("(?:consecutive|successive) days", "consecutive work"),
    ("days (?:in a row|running|straight)", "work in a row"),
    (rf"(^|least |most |exactly |works )(\d+) days(?= {WINDOW})", r"\1\2 work"),
    ("^(?:every other|alternate) weekends? (off|free)", r"weekends \1 at least 1 in any 2 weeks"),
    (rf"^(?:{BAN} (?:split|half|partial)|full|complete) weekends?{END}", "whole weekends"),
    ("(off|free) weekends?|weekend (off|free)", r"weekends \1\2"),
    # `weekends work` is a rule too, but on weekends with both days worked, which few mean.
    ("work(?:ed|ing)? weekends?|weekends? work(?:ed|ing)?", "weekends with work"),
    (
        rf"(\d+|consecutive|balance|count|=) weekends?(?= within| in a row| {BAND}|{END})",
        r"\1 weekends with work",
    ),
    (rf"^(?:at (least|most) )?weekends(?= {BAND})", r"\g<0> with work"),
    ("^balance weekends off", "balance weekends with not off"),
    ("^balance weekends free", "balance weekends with work"),
    # as many days off as there are holidays
    (rf"^(count (?:off|free) {BOUND}(?: \d+ \+)?) (weekends|holidays)", r"\1 (any on \2)"),
    (rf"(require|^after) (\d+) (?:consecutive )?({SHIFTS})(?: in a row)?", r"\1 \3{\2}"),
    (rf"^{BAN} (\d+) (?:consecutive ({SHIFTS})|({SHIFTS}) in a row)", r"forbid \2\3{\1}"),
]

PHRASES = [*_WORDS, *_BANDS, *_DAYS, *_CLAUSES, *_NOUNS]
