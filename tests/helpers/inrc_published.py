"""The competitions' own instances, with rosters that have their penalties in their names."""

from helpers.support import ROOT

INRC = ROOT.parent / "shared" / "inrc"


def files_of(name):
    """Of an instance such as sprint01, or n030w4_1_6-2-9-1."""
    if not name[1].isdigit():
        return [INRC / "one" / f"{name}.xml"]
    data_set, history, weeks = name.split("_")
    names = [f"Sc-{data_set}", f"H0-{data_set}-{history}"]
    names += [f"WD-{data_set}-{week}" for week in weeks.split("-")]
    return [INRC / "two" / data_set / f"{each}.txt" for each in names]
