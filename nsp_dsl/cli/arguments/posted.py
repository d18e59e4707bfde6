"""The flags of the commands that ask about a roster that has been posted."""

import argparse
from pathlib import Path
from typing import Any

from nsp_dsl.cli.arguments.flags import (
    RELAX,
    add_alike,
    add_language,
    add_roster,
    add_search,
    add_time_limit,
    integer,
)
from nsp_dsl.cli.arguments.outputs import add_roster_outputs
from nsp_dsl.cli.wildcards import InputFiles
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.trials import MAKE_UP


def repair(sub: argparse.ArgumentParser) -> None:
    add_roster(sub)
    _add_open_days(sub)
    _add_rules(sub)
    sub.add_argument("--relax", action="store_true", help=RELAX)
    add_alike(sub)
    add_search(sub)
    add_roster_outputs(sub)


def cover(sub: argparse.ArgumentParser) -> None:
    add_roster(sub)
    sub.add_argument(
        "what", metavar="NURSE|SHIFT", help="the nurse who is away, or a shift that needs one more"
    )
    sub.add_argument("days", metavar="DAYS", nargs="+", help="such as 4, or 4..5 for both days")
    sub.add_argument(
        "--extra", action="store_true", help="the name is a shift's, even if a nurse has it too"
    )
    _add_rules(sub)
    add_language(sub)


def swap(sub: argparse.ArgumentParser) -> None:
    add_roster(sub)
    sub.add_argument("one", metavar="NURSE", help="one of the two")
    sub.add_argument("other", metavar="OTHER", help="the other")
    sub.add_argument(
        "days", metavar="DAYS", nargs="+", help="such as 4, or 4..5, or 4,9 to trade two days"
    )
    _add_rules(sub)
    add_language(sub)


def why(sub: argparse.ArgumentParser) -> None:
    sub.usage = "%(prog)s [options] WARD [ROSTER] RULE"
    sub.add_argument("rule", metavar="RULE", help='such as "assign off for Sato on 12"')
    # With nargs="?", argparse would lose the rule whenever a flag stands before it.
    sub.add_argument(
        "roster",
        metavar="ROSTER",
        action=_RuleAfterRoster,
        help="a posted roster: say who must move",
    ).required = False
    sub.add_argument(
        "--roster", metavar="FILE", type=Path, action=InputFiles, help="the same as ROSTER"
    )
    _add_open_days(sub)
    add_time_limit(sub)


class _RuleAfterRoster(InputFiles):
    """Takes a third argument as the rule. What was taken for the rule is then the roster."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        if namespace.roster:
            raise argparse.ArgumentError(self, "give the roster once, and the rule in quotes")
        super().__call__(parser, namespace, Path(namespace.rule))
        namespace.rule = values


def _add_open_days(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--from", dest="start", metavar="DATE", help="keep every day before this one")
    sub.add_argument(
        "--make-up",
        metavar="N",
        type=integer(0, MAX_DAYS),
        default=MAKE_UP,
        help=f"a nurse who misses more shifts than this makes up none (default {MAKE_UP})",
    )


def _add_rules(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--rule",
        action="append",
        default=[],
        help='what changed: "assign off for Sato on 12"; may be repeated',
    )
