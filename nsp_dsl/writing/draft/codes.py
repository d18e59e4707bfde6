"""Which of a roster's codes are work, which are leave, and which are the day off.

What the user states comes first, then the sheet's legend, then words that can mean only one thing.
For the rest, the code's behaviour decides. In doubt a code is given only on request, so that leave
is never handed out as a shift.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.names import Lookup, loosely
from nsp_dsl.ward.rules import Times
from nsp_dsl.writing.draft import behaviour, customary
from nsp_dsl.writing.draft.past import PastRoster

Role = Literal["work", "leave", "off"]
_LEAST_OFF = 0.1  # of a roster's cells


class Verdict(NamedTuple):
    role: Role
    doubt: str = ""  # the evidence, where it falls short of certain


class Legend:
    """What a sheet says of its codes. A code may also speak for itself, as "07:00-19:00" does."""

    def __init__(self, entries: Mapping[str, str]) -> None:
        self._entries = {loosely(code): text for code, text in entries.items()}

    def name(self, code: str) -> str:
        return customary.without_times(self._entries.get(loosely(code), ""))

    def times(self, code: str) -> Times | None:
        return customary.times_in(self._entries.get(loosely(code), "")) or customary.times_in(code)

    def meaning(self, code: str) -> customary.Meaning | None:
        if meaning := customary.meaning_of(self.name(code)):
            return meaning
        meaning = customary.meaning_of(code)
        if self.times(code) and meaning in (None, "off", "leave"):
            return "work"
        return meaning


@dataclass(frozen=True)
class Codes:
    """Each list has its commonest code first."""

    off: list[str]
    leave: list[str]
    regular: list[str]  # the working shifts that are staffed
    occasional: list[str]  # those that are given only on request
    doubts: Mapping[str, Verdict]

    @property
    def work(self) -> list[str]:
        return [*self.regular, *self.occasional]


def codes_named(past: PastRoster, texts: Iterable[str], flag: str) -> list[str]:
    """Find the codes that the user names. Each text is one code, or several with commas."""
    lookup = Lookup({code: code for code in past.codes})
    codes = []
    for text in texts:
        for word in [text] if lookup.get(text) else text.split(","):
            if (code := lookup.get(word)) is None:
                message = f"the roster has no code '{word.strip()}'"
                raise mistake("unknown-name", message, Span(flag), f"it has {code_list(past)}")
            codes.append(code)
    return codes


def code_list(past: PastRoster) -> str:
    """List every code with its number of cells."""
    return ", ".join(f"{code} ({past.uses[code]})" for code in past.codes)


def classify(past: PastRoster, legend: Legend, stated: Mapping[str, Role]) -> Codes:
    """Give every code its role. Raises `InputError` if nothing shows which is the day off."""
    verdicts = {code: Verdict(role) for code, role in stated.items()}
    verdicts |= days_off(past, legend, stated)
    off = [code for code in past.codes if code in verdicts and verdicts[code].role == "off"]
    if not off:
        message = "it is not clear which code is the day off"
        hint = f"name it with --off CODE; the codes, with their cells, are {code_list(past)}"
        raise mistake("bad-value", message, past.span, hint)

    past = past.with_day_off(off)
    for code in past.codes:
        if code != OFF and code not in verdicts and (meaning := legend.meaning(code)):
            verdicts[code] = Verdict("leave" if meaning == "leave" else "work")
    possible_work = [
        code
        for code in past.codes
        if code != OFF and (code not in verdicts or verdicts[code].role == "work")
    ]
    if not possible_work:
        message = "no code of this roster is a working shift"
        hint = "name one with --work CODE, or with --blank CODE if empty cells are worked"
        raise mistake("bad-value", message, past.span, hint)
    for code in possible_work:
        if code not in verdicts:
            verdicts[code] = _by_behaviour(past, code, possible_work)

    work = [code for code in possible_work if verdicts[code].role == "work"]
    regular = [code for code in work if code == work[0] or _is_staffed(past, code, legend)]
    return Codes(
        off=off,
        leave=[code for code in past.codes if code != OFF and verdicts[code].role == "leave"],
        regular=regular,
        occasional=[code for code in work if code not in regular],
        doubts={code: verdict for code, verdict in verdicts.items() if verdict.doubt},
    )


def days_off(past: PastRoster, legend: Legend, stated: Mapping[str, Role]) -> dict[str, Verdict]:
    """Find the codes for the day off; none, if the evidence does not show one."""
    unstated = [code for code in past.codes if code not in stated]
    sure = [code for code in past.codes if stated.get(code) == "off"]
    sure += [code for code in unstated if legend.meaning(code) == "off"]
    found = {code: Verdict("off") for code in sure}
    unknown = [code for code in unstated if legend.meaning(code) is None]
    # A few empty cells or requests may be all that is surely off, beside the ward's usual code.
    is_settled = _are_enough(past, sure)
    for code in unknown:
        if customary.unmarked(code) not in customary.OFF_MARKS:
            continue
        if not sure:
            found[code] = Verdict("off")
        elif not (is_settled and _marks_work(past, code, found)):
            found[code] = Verdict("off", "it is a common mark for one")
    if _are_enough(past, found) or "off" in stated.values():
        return found
    return (_day_off_by_behaviour(past, unknown) or _day_off_by_hint(past, unknown)) | found


def _are_enough(past: PastRoster, off: Iterable[str]) -> bool:
    """Whether these codes could be all of the nurses' days off."""
    return sum(past.uses[code] for code in off) >= _LEAST_OFF * past.uses.total()


def _marks_work(past: PastRoster, mark: str, off: Iterable[str]) -> bool:
    """Beside another code for the day off, a cross may mean "on duty"."""
    if loosely(mark) not in customary.TICKS:
        return False
    is_commonest = next(code for code in past.codes if code not in off) == mark
    return is_commonest or (behaviour.coverage(past, mark) == 1 and behaviour.is_steady(past, mark))


def _day_off_by_behaviour(past: PastRoster, unknown: list[str]) -> dict[str, Verdict]:
    weekly = [code for code in past.codes if behaviour.comes_to_all_weekly(past, code)]
    leans = {code: behaviour.weekend_lean(past, code) for code in weekly}
    likely = [code for code in weekly if leans[code] > 0]
    evidence = "everyone has it every few days, and most at weekends"
    if not likely:
        likely = [code for code in weekly if leans[code] == 0 and len(weekly) == 1]
        evidence = "it alone comes to everyone every few days"
    if len(likely) != 1 or likely[0] not in unknown:
        return {}
    is_customary = loosely(likely[0]) in customary.OFF_HINTS
    return {likely[0]: Verdict("off", "" if is_customary else evidence)}


def _day_off_by_hint(past: PastRoster, unknown: list[str]) -> dict[str, Verdict]:
    """In an even rotation every code behaves alike, and only custom is left to go by."""
    present = set(map(loosely, past.codes))
    hinted = [
        code
        for code in unknown
        if loosely(code) in customary.OFF_HINTS
        and customary.WORK_BESIDE.get(loosely(code)) not in present
        and _are_enough(past, [code])
        and behaviour.weekend_lean(past, code) >= 0
    ]
    return (
        {} if hinted[1:] else dict.fromkeys(hinted, Verdict("off", "it is a common code for one"))
    )


def _by_behaviour(past: PastRoster, code: str, possible_work: list[str]) -> Verdict:
    """Tell work from leave, for a code that no word explains."""
    if code == possible_work[0]:
        return Verdict("work")
    is_hinted = loosely(code) in customary.LEAVE_HINTS
    is_kept = behaviour.is_regular(past, code) and behaviour.is_steady(past, code)
    if behaviour.comes_in_blocks(past, code):
        if is_kept and behaviour.is_own_shift(past, code) and not is_hinted:
            return Verdict("work", "those who have it have little else")
        is_daily = is_kept and behaviour.coverage(past, code) == 1  # as weeks of nights are
        if is_hinted or not is_daily or behaviour.would_overwork(past, code, possible_work):
            return Verdict("leave", "" if is_hinted else "it comes in long blocks")
        return Verdict("work", "it comes in long blocks, but is staffed every day")
    if is_kept:
        return Verdict("work")
    if is_hinted:
        return Verdict("leave", "it is a common code for leave, and is not staffed steadily")
    if behaviour.is_regular(past, code):
        return Verdict("work", "most days have it, though in uneven numbers")
    return Verdict("work", "it is rare, so it is given only on request")


def _is_staffed(past: PastRoster, code: str, legend: Legend) -> bool:
    """Nights are the ward's to staff even where it has few of them."""
    is_night = legend.meaning(code) in ("night", "night end")
    return behaviour.is_regular(past, code) or (is_night and behaviour.coverage(past, code) >= 0.25)
