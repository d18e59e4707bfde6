"""What a head nurse looks for in a roster, counted straight from its cells."""

import re
from importlib.resources import files

from helpers.support import parse

TEMPLATES = ("two-shift", "three-shift", "12-hour")


def template_ward(name, period):
    text = files("nsp_dsl").joinpath(f"templates/{name}.yaml").read_text(encoding="utf-8")
    return parse(text.replace("2027-04", period, 1))


def spread(roster, code):
    counts = [line.count(code) for line in roster.values()]
    return max(counts) - min(counts)


def flaws(roster):
    """List what makes a template's roster unfit to post."""
    found = [f"{code} differs by more than 2" for code in ("N", "off") if spread(roster, code) > 2]
    patterns = {
        "a lone working day": r"\.\w\.",
        "a lone day off": r"\w\.\w",
        "a lone night": r"[^N]N[^NM]",
        "too little rest after nights": r"[NM](\.?[DE]|\.N)",
    }
    for name, line in roster.items():
        letters = "".join(line).replace("off", ".")
        found += [f"{name} has {flaw}" for flaw in patterns if re.search(patterns[flaw], letters)]
    return found
