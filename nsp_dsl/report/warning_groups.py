"""Groups like warnings, and puts first those that most need action."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

from nsp_dsl.ward.diagnostics import Diagnostic

# These are about the roster that was made or checked, so `nsp lint` cannot show them.
ABOUT_THE_ROSTER = ("roster-overlap", "dead-end")
_UNFIT_ROSTERS = ("shifts-overlap", "no-limit", "kills-rule", "runs-collide", "look-alike")
_WORTH_KNOWING = ("short-history", "shift-unreachable", "shift-unstaffed", "never-met")
# The ward would have the same rosters if these were mended.
TIDYING = ("implied-rule", "never-binds", "unused-name", "partly-linted")
_ORDER = (*ABOUT_THE_ROSTER, *_UNFIT_ROSTERS, None, *_WORTH_KNOWING, *TIDYING)  # None: any other


def warning_groups(
    diagnostics: Iterable[Diagnostic], likeness: Callable[[Diagnostic], Hashable]
) -> list[list[Diagnostic]]:
    """Group the warnings that have one code and one `likeness`. Errors are left out."""
    groups: dict[Hashable, list[Diagnostic]] = defaultdict(list)
    for diagnostic in diagnostics:
        if diagnostic.severity == "warning":
            groups[diagnostic.code, likeness(diagnostic)].append(diagnostic)
    return sorted(groups.values(), key=lambda group: _urgency(group[0].code))


def _urgency(code: str) -> int:
    return _ORDER.index(code if code in _ORDER else None)
