"""The `rules` of a ward file, from lines of text to rules and counters."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from nsp_dsl.language import bundled
from nsp_dsl.language.attributes import with_one_spelling
from nsp_dsl.language.clauses import Clauses, length_in_days
from nsp_dsl.language.clocks import Clocks
from nsp_dsl.language.context import Context
from nsp_dsl.language.counters import REFUSALS, build_counter, declare_counters, refusals
from nsp_dsl.language.later_requests import later_request_warnings, without_repeats
from nsp_dsl.language.outlook import ReadRule, with_rules
from nsp_dsl.language.overrides import Overrides
from nsp_dsl.language.restarts import handed_on
from nsp_dsl.language.rule_text import RuleText
from nsp_dsl.language.scope import Scope, ward_names
from nsp_dsl.language.selections import STEPS, Grants, Selections
from nsp_dsl.language.syntax import Node
from nsp_dsl.language.variants import grants_of, read_for_each_nurse, read_line
from nsp_dsl.language.weekends import read_weekend
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.limits import MAX_DAYS, MAX_DEPTH
from nsp_dsl.ward.model import Name, Ward
from nsp_dsl.ward.outlook import LONGEST_HORIZON
from nsp_dsl.ward.period import Period, parse_date
from nsp_dsl.ward.rules import Counter, Rule
from nsp_dsl.ward.size import Budget
from nsp_dsl.ward.windows import Months, Years

_BY_WEEKEND = {
    "weekend",
    "weekends_with",
    "weekends_worked",
    "whole_weekends",
    "identical_weekends",
}


def read_rules(ward: Ward, text: RuleText, findings: Findings) -> Ward:
    """Adds the rules to a ward that has everything else. Mistakes go to `findings`."""
    budget = Budget(ward, Span(ward.files[0]))
    text.reread(name for nurse in ward.nurses for name in (*nurse.numbers, *nurse.links))
    counters = (node.children[0].name() for node, _ in text.statements if node.kind == "counter")
    ward = with_one_spelling(ward, dict.fromkeys((REFUSALS, *counters)))
    clocks = Clocks(ward, findings)
    scope = Selections(ward, clocks, margin(text), _days_ahead(text, ward.period))
    context = Context(ward, scope, clocks, findings)
    nodes = _declare(text, scope, findings)
    _define_weekends([node for node in nodes if node.kind == "weekend"], context)
    lines = [node for node in nodes if node.kind == "rule"]
    overrides = Overrides(
        (node for node in nodes if node.kind in ("disable", "soften")),
        dict.fromkeys(filter(None, map(_label, lines))),
        context,
    )
    wanted = {at: node for at, node in enumerate(lines) if not overrides.disables_all(_label(node))}
    requests = {at: node for at, node in wanted.items() if _is_request(node)}
    others = {at: node for at, node in wanted.items() if at not in requests}
    says_granted = any(part.kind == "granted" for node in _written(text) for part in node.walk())
    own = {at for at, node in wanted.items() if says_granted and scope.rests_on_grants(node)}

    # Requests come first, since other rules may rest on those granted, or count those refused.
    plain = {at: node for at, node in requests.items() if at not in own}
    built = without_repeats(_build(plain, overrides, context, budget))
    grants = None
    if own:
        earlier = map(ReadRule, ward.rules)
        grants = grants_of(ward, [*earlier, *(read for line in built.values() for read in line)])
        resting = {at: node for at, node in requests.items() if at in own}
        built |= _build(resting, overrides, context, budget, grants)
    in_period = (read.rule for line in built.values() for read in line if read.rule.days)
    _add_counters(nodes, [*ward.rules, *in_period], context)
    built |= _build(others, overrides, context, budget, grants)
    ward = with_rules(ward, [read for at in sorted(built) for read in built[at]])
    findings.add(later_request_warnings(ward))
    return replace(ward, counters=_running(context), unused=_unused(context))


def _written(text: RuleText) -> list[Node]:
    """The statements that are not from a request sheet, which can be very many."""
    return [node for node, _ in text.statements if not node.span.cell]


def _define_weekends(nodes: list[Node], context: Context) -> None:
    """A line with `for` makes an exception to one without."""
    seen: dict[tuple[bool, str], Node] = {}
    for node in sorted(nodes, key=lambda node: node.child("for_clause") is not None):
        with _reading(node, context.findings):
            clauses = Clauses((each for each in node.children if each.kind != "moment"), context)
            weekend, whom = read_weekend(node), clauses.take("for")
            clauses.finish()
            for name in context.nurses(whom):
                if (earlier := seen.setdefault((whom is None, name), node)) is not node:
                    message, hint = (
                        f"{name} has two weekends",
                        "keep one, or use 'for' and 'except'",
                    )
                    raise mistake("duplicate-name", message, node.span, hint, earlier.span)
                context.defined_weekends[name] = weekend


def _running(context: Context) -> tuple[Counter, ...]:
    """The counters to carry on. `refusals` is one once it is used, or has a total."""
    is_wanted = REFUSALS in context.scope.used or REFUSALS in context.numbers
    return tuple(
        handed_on(counter, context.restarts.get(name, ()), context.ward.period, context.counters)
        for name, counter in context.counters.items()
        if counter and (name != REFUSALS or is_wanted)
    )


def _unused(context: Context) -> tuple[Name, ...]:
    """The ward's own names that no rule mentions. A pack may define more than a ward needs."""
    scope = context.scope
    names: dict[str, Name] = {}
    for nurse in context.ward.nurses:
        for kind, own in (("group", nurse.groups), ("attribute", (*nurse.numbers, *nurse.links))):
            for name in own:
                if name not in scope.used and name not in context.counters:
                    at = nurse.span.source.find(name, nurse.span.column - 1 + nurse.span.length)
                    span = (
                        nurse.span
                        if at < 0
                        else replace(nurse.span, column=at + 1, length=len(name))
                    )
                    names.setdefault(name, Name(name, kind, span))
    lets = [Name(node.name(), "set", node.span) for node in scope.unused_lets()]
    return (*names.values(), *(let for let in lets if not bundled.is_pack(let.span.file)))


def _declare(text: RuleText, scope: Scope, findings: Findings) -> list[Node]:
    """Take in the `let` names, and give the statements that are worth reading."""
    lets = []
    for node, _ in text.statements:
        if node.kind == "let":
            with findings.attempt():
                scope.declare(node)
                lets.append(node)
    # Once a file lacks a name that it needs, each of its rules would only say so again.
    lacking = {
        node.span.file
        for node, use in text.statements
        if node.kind == "needs" and not _has_needs(node, use, scope, findings) and use
    }
    for node in lets:
        if node.span.file not in lacking:
            with _reading(node, findings):
                scope.verify(node)
    return [node for node, _ in text.statements if node.span.file not in lacking]


def _has_needs(needs: Node, use: Node | None, scope: Scope, findings: Findings) -> bool:
    scope.used.update(*(scope.spellings(node.name()) for node in needs.children))
    missing = [node for node in needs.children if not scope.spellings(node.name())]
    for node in missing:
        asker = use.children[0] if use else node
        message = f"{asker.text if use else 'this file'} needs the name '{node.name()}'"
        meaning = needs.span.source.partition("#")[2].strip() or "what it means in this ward"
        hint = f"add a line 'let {node.text} = ...' that gives {meaning}"
        findings.error("missing-name", message, asker.span, hint, *([node.span] if use else []))
    return not missing


def _is_request(rule: Node) -> bool:
    return bool(rule.child("assign") or rule.child("avoid"))


def _build(
    nodes: dict[int, Node],
    overrides: Overrides,
    context: Context,
    budget: Budget,
    grants: dict[str, Grants] | None = None,
) -> dict[int, list[ReadRule]]:
    """By place in the text. A line may give several rules, as when it is softened for some."""
    built: dict[int, list[ReadRule]] = {}
    for at, node in nodes.items():
        with _reading(node, context.findings):
            excused = overrides.excused(_label(node))
            if grants and context.scope.rests_on_grants(node):
                line = read_for_each_nurse(node, context, excused, grants)
            else:
                line = read_line(node, context, excused)
            built[at] = [
                read._replace(rule=rule) for read in line for rule in overrides.applied(read.rule)
            ]
        for read in built.get(at, ()):
            budget.spend(read.rule)
    return built


def _add_counters(nodes: list[Node], requests: Iterable[Rule], context: Context) -> None:
    if not context.scope.knows(REFUSALS):
        context.declare_counter(REFUSALS)
        context.counters[REFUSALS] = refusals(context.ward, requests)
    for node in declare_counters((node for node in nodes if node.kind == "counter"), context):
        with _reading(node, context.findings):
            counter = build_counter(node, context)
            context.counters[counter.name] = counter


@contextmanager
def _reading(node: Node, findings: Findings) -> Iterator[None]:
    with findings.attempt():
        try:
            yield
        except RecursionError:
            message = "this rests on too long a chain of 'let' names"
            raise mistake("too-deep", message, node.span, "write out some of them") from None


def _label(rule: Node) -> str:
    label = rule.child("STRING")
    return label.name() if label else ""


def margin(text: RuleText) -> int:
    """How many days before and after the period the rules can ask about."""
    kinds = [part.kind for node in _written(text) for part in node.walk()]
    further = min(sum(kind in STEPS for kind in kinds), MAX_DEPTH)
    if not _BY_WEEKEND.isdisjoint(kinds):
        further += 7
    return max((_reach(node) for node, _ in text.statements), default=0) + further


def _days_ahead(text: RuleText, period: Period) -> int:
    """How many days after the period the sets of days must hold, apart from the margin."""
    nodes = (node for statement, _ in text.statements for node in statement.walk())
    dates = filter(None, (parse_date(node.text) for node in nodes if node.kind == "date"))
    furthest = max(dates, default=period.end)
    return max(LONGEST_HORIZON, min((furthest - period.end).days, MAX_DAYS))


def _reach(node: Node) -> int:
    """How many days before and after the period a statement can ask about."""
    reach = 0
    for clause in node.children if node.kind == "rule" else ():
        if clause.child("MONTH") or clause.child("YEAR"):
            reach = (Months() if clause.child("MONTH") else Years()).length
        elif clause.child("DAYS") or clause.child("WEEKS") or clause.child("FORTNIGHT"):
            with suppress(InputError):  # reported when the rule is read
                reach = length_in_days(clause)
    steps = [each for each in node.walk() if each.kind == "step"] if reach else []
    with suppress(InputError):
        reach += sum(each.children[1].number() if each.children[1:] else 1 for each in steps)
    return min(reach, 2 * MAX_DAYS) + 1


def with_more_rules(ward: Ward, lines: Iterable[Span], folder: Path) -> Ward:
    """For a ward that did not come from text."""
    findings = Findings()
    text = RuleText(ward_names(ward), findings)
    text.add(lines, folder)
    added = read_rules(ward, text, findings)
    if findings.failed:
        from nsp_dsl.language.hints.corrections import correct_hints  # which reads rules too

        correct_hints(replace(ward, rules=()), text, findings)
    warnings = (*ward.warnings, *findings.finish())
    rules = (*ward.rules, *added.rules)
    return replace(ward, rules=rules, outlook=added.outlook, warnings=warnings)
