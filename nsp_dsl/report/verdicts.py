"""How a solve or a check ended, in a word and a sentence."""

from typing import NamedTuple

from nsp_dsl.report.labels import say
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.results import Result, Score


class Verdict(NamedTuple):
    word: str
    sentence: str
    colour: str

    def __str__(self) -> str:
        return f"{self.word}: {self.sentence}"


def of_score(ward: Ward, score: Score) -> Verdict:
    if score.valid:
        return Verdict(
            say(ward, "Valid"),
            say(ward, "no hard rule is broken. Penalty {penalty}.", penalty=score.penalty),
            "green",
        )
    count = sum(each.hard for each in score.violations)
    form = "hard rules are broken in {places}. Penalty {penalty} from the soft rules."
    sentence = say(ward, form, places=counted(count, "place"), count=count, penalty=score.penalty)
    return Verdict(say(ward, "Not valid"), sentence, "red")


def of_result(ward: Ward, result: Result) -> Verdict:
    ended = say(
        ward,
        "Stopped" if result.interrupted else "A solver failed" if result.notes else "Time ran out",
    )
    values: dict[str, object] = {"penalty": result.penalty, "bound": result.bound, "ended": ended}
    match result.status:
        case _ if broke := result.relaxed:
            word, colour = "Relaxed, not valid", "red"
            values |= {
                "units": counted(broke.penalty or 0, "unit"),
                "count": broke.penalty,
                "bound": broke.bound,
            }
            form = "this roster breaks hard rules by {units} (at least {bound} must be)."
            if broke.penalty == broke.bound:
                form = "this roster breaks hard rules by {units} (proved the fewest)."
            if len(result.hard_levels) > 1:  # another order of the rules might take fewer
                form = "this roster breaks hard rules by {units}. {ended} before a proof."
                if broke.penalty == broke.bound:
                    form = "this roster breaks hard rules by {units} (proved the fewest, in order)."
        case "optimal" if result.changes is not None:
            word, colour = "Optimal", "green"
            form = "the fewest changes, and with them the lowest penalty, {penalty}: both proved."
        case "optimal":
            word, colour, form = "Optimal", "green", "penalty {penalty}, proved the lowest."
        case "feasible":
            word, colour = "Feasible", "yellow"
            form = "penalty {penalty}. {ended} before a proof; the bound is {bound}."
        case "infeasible":
            word, colour, form = "Infeasible", "red", "no roster can keep all the hard rules."
        case "unknown":
            word, colour, values["ended"] = "Unknown", "yellow", ended.lower()
            form = "{ended} with no roster, and no proof that there is none."
    return Verdict(say(ward, word), say(ward, form, **values), colour)
