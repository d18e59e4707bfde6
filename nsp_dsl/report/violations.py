"""A roster's violations on the terminal, grouped by rule, the worst first."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby

from rich.text import Text

from nsp_dsl.report.console import printable
from nsp_dsl.report.labels import describe, say
from nsp_dsl.report.wrapping import wrapped
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import HOUR
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.hardness import hard_priority
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.words import month_words

_MOST_SOFT_RULES = 25
_MOST_SOFT_LINES = 3  # for the places of one rule
_MOST_HARD_SENTENCES, _MOST_SOFT_SENTENCES = 5, 2  # beyond these, a rule's places are in short form
_MARGIN = " " * 6
_SUMS = rules.Count | rules.Total
_BANDED = rules.Staff | _SUMS | rules.Consecutive | rules.Interval | rules.WeekendRuns

# In English and in Japanese.
_FORMS = {
    "count": ("{} times: {}", "{}件: {}"),
    "short": ("{} short", "{}不足"),
    "over": ("{} over", "{}超過"),
    "hours": ("{}h", "{}時間"),
}


def violation_lines(
    ward: Ward, roster: Roster, violations: Sequence[Violation], width: int
) -> Iterator[Text]:
    """Yield the lines that list violations. Soft ones may be cut short, but no hard one is."""
    groups = _by_rule(ward, violations)
    shown = sum(group[0].hard for group in groups) + _MOST_SOFT_RULES
    for group in groups[:shown]:
        if len(group) <= (_MOST_HARD_SENTENCES if group[0].hard else _MOST_SOFT_SENTENCES):
            yield from (_sentence(ward, roster, violation) for violation in group)
        else:
            yield from _short_form(ward, group, width)
        yield _source(group[0].rule)
    if rest := sum(map(len, groups[shown:])):
        yield Text(say(ward, "... and {count} more, which --json lists", count=rest))


def violation_text(violation: Violation, ward: Ward, roster: Roster) -> Text:
    """Give one violation in a sentence, with its rule on a second line."""
    return Text("\n").join([_sentence(ward, roster, violation), _source(violation.rule)])


def _by_rule(ward: Ward, violations: Iterable[Violation]) -> list[list[Violation]]:
    """Group violations by the rule as it was written: hard first, then by priority and cost."""
    groups: dict[object, list[Violation]] = defaultdict(list)
    for violation in sorted(violations, key=lambda violation: -violation.cost):
        rule = violation.rule
        groups[rule.span, rule.text, violation.hard, violation.priority].append(violation)

    def severity(group: list[Violation]) -> tuple[bool, int, int]:
        first = group[0]
        priority = hard_priority(first.rule, ward) if first.hard else first.priority
        return first.hard, priority, sum(violation.cost for violation in group)

    return sorted(groups.values(), key=severity, reverse=True)


def _price(ward: Ward, group: Sequence[Violation]) -> tuple[str, str]:
    if group[0].hard:
        return say(ward, "hard"), "bold red"
    return f"{sum(violation.cost for violation in group):+4}", "yellow"


def _sentence(ward: Ward, roster: Roster, violation: Violation) -> Text:
    return Text.assemble(_price(ward, [violation]), "  ", describe(violation, ward, roster))


def _source(rule: rules.Rule) -> Text:
    source = f"{rule.span.short}  {rule.text}"
    if rule.label and rule.label not in rule.text:
        source += f"  ({rule.label})"
    return Text.assemble(_MARGIN, (printable(source), "dim"))


def _short_form(ward: Ward, group: list[Violation], width: int) -> Iterator[Text]:
    """List one rule's places, as in: 4 times: Ito 3-4, 9 Apr; Mori 12 Apr (1 short)."""
    by_miss: dict[str, list[Violation]] = defaultdict(list)
    for violation in group:
        by_miss[_miss_words(ward, violation)].append(violation)
    places = (
        f"{place} ({miss})" if miss else place
        for miss, alike in by_miss.items()
        for place in _places(ward, alike)
    )
    words, price = _form(ward, "count", len(group), "; ".join(places)), _price(ward, group)
    room = width - max(len(_MARGIN), len(price[0]) + 2)
    first, *rest = wrapped(words, room, most_lines=None if group[0].hard else _MOST_SOFT_LINES)
    yield Text.assemble(price, "  ", first)
    yield from (Text(_MARGIN + line) for line in rest)


def _miss_words(ward: Ward, violation: Violation) -> str:
    """Say by how much a band is missed, if its units are plain."""
    statement, amount = violation.rule.statement, str(violation.earlier + violation.amount)
    if isinstance(statement, rules.Count) and statement.measure.endswith(" weekends"):
        return ""
    if isinstance(statement, _SUMS) and statement.measure == "hours":
        if statement.unit != HOUR:
            return ""
        amount = _form(ward, "hours", amount)
    side = "short" if violation.short else "over"
    return _form(ward, side, amount) if isinstance(statement, _BANDED) else ""


def _places(ward: Ward, violations: list[Violation]) -> list[str]:
    """Name each nurse with her days. Those with the same days are named together."""
    days_of: dict[str, set[date]] = defaultdict(set)
    for violation in violations:
        statement = violation.rule.statement
        is_of_day = isinstance(statement, rules.Staff | rules.Conditional)
        is_of_period = isinstance(statement, _SUMS) and not statement.window
        days = violation.days[:1] if is_of_day else () if is_of_period else violation.days
        if isinstance(statement, rules.Total):
            days_of[" & ".join(violation.nurses) if statement.meetings else ""].update(days)
        else:
            days_of["" if is_of_day else violation.nurses[0]].update(days)
    names_on: dict[str, list[str]] = defaultdict(list)
    for name, own_days in days_of.items():
        names_on[_dates_words(ward, own_days)].append(name)
    return [f"{', '.join(names)} {when}".strip() for when, names in names_on.items()]


def _dates_words(ward: Ward, days: set[date]) -> str:
    """Spell dates briefly, as in: 3-4, 9 Apr, 2 May."""
    months = []
    for _, same_month in groupby(sorted(days), key=lambda day: (day.year, day.month)):
        dates = list(same_month)
        runs = runs_in(when.day for when in dates)
        numbers = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
        is_japanese = ward.language == "ja"
        months.append(
            f"{dates[0].month}月{numbers}日"
            if is_japanese
            else f"{numbers} {month_words(dates[0])}"
        )
    return ", ".join(months)


def _form(ward: Ward, name: str, *values: object) -> str:
    english, japanese = _FORMS[name]
    return (japanese if ward.language == "ja" else english).format(*values)
