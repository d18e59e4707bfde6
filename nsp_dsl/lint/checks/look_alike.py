"""Two names differ so little that one is probably a slip.

Names look alike if they differ only in case, width, spaces or separators, or in letters that look
the same in another script. A group that no rule uses is also reported if its name is nearly that of
a group in use.
"""

from collections.abc import Collection, Iterable, Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.names import closest, loosely

# Cyrillic and Greek letters, Japanese variants, and separators.
_SAME = str.maketrans("аеорсухікмнтвοαετνー髙﨑齋齊邊邉", "aeopcyxikmhtboaetn一高崎斎斉辺辺", "_-.")
CHECK = Check("look-alike", "Names that look alike", "warning")
EXAMPLE = """
nurses: {Sato: [senior], Ito: [Senior], Mori: []}
rules: |
  staff D at least 1 for senior
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    groups = {group: nurse.span for nurse in reversed(ward.nurses) for group in nurse.groups}
    unused = {name.text: name.span for name in ward.unused if name.kind == "group"}
    used = {name: span for name, span in groups.items() if name not in unused}
    people = {nurse.name: nurse.span for nurse in ward.nurses} | used | unused
    for name, other in _similar_pairs(people, unused, used):
        yield _diagnostic(name, other, people)

    shifts = {
        name: shift.span
        for shift in (ward.day_off, *ward.shifts)
        for name in (shift.code, *shift.aliases)
    }
    for name, other in _similar_pairs(shifts, unused_groups=(), used_groups=()):
        if ward.code_for[name] != ward.code_for[other]:  # else they are aliases of one shift
            yield _diagnostic(name, other, shifts)


def _similar_pairs(
    names: Iterable[str], unused_groups: Collection[str], used_groups: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Pair each name with an earlier one that looks the same, or else with a near group in use."""
    first_by_look: dict[str, str] = {}
    series = {group[:-1] for group in used_groups}  # team_c is no slip for team_a
    for name in names:
        other = first_by_look.setdefault(loosely(name).translate(_SAME), name)
        if other == name and name in unused_groups and name[:-1] not in series:
            # Nor is a grade such as junior a slip for junior+.
            rivals = (group for group in used_groups if group.rstrip("+") != name.rstrip("+"))
            other = closest(name, rivals, cutoff=0.8) or name
        if other != name:
            yield name, other


def _diagnostic(name: str, other: str, spans: dict[str, Span]) -> Diagnostic:
    places = [span for span in (spans[name], spans[other]) if span.file]
    hint = "if they are the same, spell them the same; if not, make them easier to tell apart"
    return CHECK.diagnostic(places, f"'{name}' looks like '{other}', but is another name", hint)
