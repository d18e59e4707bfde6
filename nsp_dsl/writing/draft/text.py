"""The drafted ward file, and the notes that say how its roster was understood."""

from collections.abc import Iterator, Sequence

from nsp_dsl.ward.clock import spell_times
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.names import Lookup, has_controls, listing
from nsp_dsl.writing.draft.codes import Codes, Legend
from nsp_dsl.writing.draft.comfort import comfort_rules
from nsp_dsl.writing.draft.counts import Workloads
from nsp_dsl.writing.draft.nights import Nights
from nsp_dsl.writing.draft.past import WEEK, PastRoster
from nsp_dsl.writing.draft.sequences import sequence_rules
from nsp_dsl.writing.draft.staffing import Staffing
from nsp_dsl.writing.periods import next_period, period_text
from nsp_dsl.writing.yaml_text import flow_list, history_lines, scalar

ROLE_WORDS = {"work": "work", "leave": "leave", "off": "a day off"}


class Draft:
    """The ward for the period after a roster's."""

    def __init__(self, past: PastRoster, legend: Legend, codes: Codes, nights: Nights) -> None:
        self._past = past.with_day_off(codes.off)
        self._legend, self._codes, self._nights = legend, codes, nights
        self._period = next_period(past.period)
        self._staffing = Staffing(self._past, codes.regular)
        self._workloads = Workloads(self._past, codes, nights, self._staffing, self._period)

    def text(self, blank: str | None, layout_lines: Sequence[str]) -> str:
        """Write the file. `blank` and `layout_lines` say how the ward's sheets are read."""
        past = self._past
        known = Lookup({code: code for code in (*past.codes, *self._codes.off)})
        blank = blank and known.get(blank)
        lines = [
            f"# Drafted from the roster of {past.dates[0]}..{past.dates[-1]}. Check every line.",
            "name: My ward",
            f"period: {period_text(self._period)}",
            "# holidays: JP                   # a country code, or a list of dates",
            *([f"blank: {scalar(blank)}"] if blank else []),
            *layout_lines,
            "",
            "shifts:                          # rules on hours need times: time: 08:30-17:00",
            *self._shifts(),
            "",
            "nurses:                          # add groups for rules to name: [senior, team_a]",
            *(f"  {scalar(nurse)}: []" for nurse in past.lines),
            "",
            *self._history(),
            "rules: |",
            *(f"  {rule}".rstrip() for rule in self._rules()),
        ]
        return "\n".join(lines) + "\n"

    def _shifts(self) -> Iterator[str]:
        codes, nights = self._codes, self._nights
        for code in (*codes.work, *codes.leave):
            details = []
            if (name := self._legend.name(code)) and name != code and not has_controls(name):
                details.append(f"name: {scalar(name)}")
            if (times := self._legend.times(code)) and code in codes.work:
                details.append(f"time: {spell_times(times)}")
            if code == nights.end:
                details.append(f"continues: {flow_list(nights.shifts)}")
            if code in codes.leave:
                details.append("leave: true")
            if code not in codes.regular:
                details.append("on_request: true")
            yield f"  {scalar(code)}: {{{', '.join(details)}}}"
        if aliases := [code for code in codes.off if code != OFF]:
            yield f"  off: {{aliases: {flow_list(aliases)}}}"

    def _history(self) -> list[str]:
        """The last days, as many as the rules look back. Placeholders are no history."""
        past = self._past
        if past.dates[-1] != past.period.end:
            return []
        days = max(WEEK, *past.runs(self._codes.work))
        histories = {nurse: line[-days:] for nurse, line in past.lines.items()}
        return [f"history:  # the last days, to {past.period.end}", *history_lines(histories), ""]

    def _rules(self) -> Iterator[str]:
        past, codes, nights = self._past, self._codes, self._nights
        yield "# Suggestions: what the roster did, which need not be what the ward requires."
        yield "# They are soft. Take away 'soft' and its number to make one a hard rule."
        yield from ("", "# Staffing, as it was on nearly all days.")
        yield from self._staffing.rules()
        yield from ("", "# The order of shifts, and the longest runs.")
        yield from sequence_rules(past, codes, nights)
        yield from ("", "# What each nurse had, for a period of this length with no leave.")
        yield from self._workloads.rules()
        yield from ("", "# Comfort and fairness: nights in blocks, days off in pairs, and so on.")
        yield from comfort_rules(past, codes, nights, self._workloads)

    def notes(self) -> Iterator[str]:
        """Say what each code was taken for, what is in doubt, and what was left out."""
        yield self._codes_note()
        yield from self._doubts()
        past = self._past
        for first, last in (
            (past.period.start, past.period.date_of(past.period.day_of(past.dates[0]) - 1)),
            (past.period.date_of(past.period.day_of(past.dates[-1]) + 1), past.period.end),
        ):
            if first <= last:
                days = f"{first}..{last}" if first < last else str(first)
                yield f"Not learned from: {days}, when every nurse has the same entry."
        if past.dates[-1] != past.period.end:
            yield "The ward has no history, since the roster's last days are not planned."
        for name, absence in past.absences.items():
            days = f"{past.dates[absence[0]]}..{past.dates[absence[-1]]}"
            yield f"{name} has no entry on {days}. She is drafted as back for the whole period."
        if away := self._workloads.still_away:
            yield f"On leave throughout, and drafted as still away: {listing(away)}."

    def _codes_note(self) -> str:
        codes, nights = self._codes, self._nights
        kinds = {
            "work": [code for code in codes.regular if code not in nights.with_end],
            "night": [" then ".join(filter(None, (", ".join(nights.shifts), nights.end)))],
            "on request": [code for code in codes.occasional if code not in nights.with_end],
            "leave": codes.leave,
            "day off": codes.off,
        }
        parts = [f"{', '.join(found)} ({kind})" for kind, found in kinds.items() if any(found)]
        return f"Codes: {'; '.join(parts)}."

    def _doubts(self) -> Iterator[str]:
        alike: dict[tuple[str, str], list[str]] = {}
        for code, verdict in self._codes.doubts.items():
            alike.setdefault(verdict, []).append(code)
        for (role, evidence), codes in alike.items():
            flags = " or ".join(f"--{other}" for other in ROLE_WORDS if other != role)
            taken = f"Taken for {ROLE_WORDS[role]}: {', '.join(codes)} ({evidence})"
            yield f"{taken}. If not, use {flags}."
        if self._nights.doubt:
            night = ", ".join(self._nights.shifts) or "none"
            yield f"Taken for the night: {night} ({self._nights.doubt}). If not, use --night."
