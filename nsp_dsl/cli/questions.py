"""Questions to the user, where a file leaves something open."""

import sys
from argparse import Namespace

from nsp_dsl.report.console import console, printable


def can_ask(arguments: Namespace) -> bool:
    """Tell whether a person is there to answer. A script gets an error that names a flag."""
    return not arguments.json and bool(sys.stdin) and sys.stdin.isatty() and sys.stderr.isatty()


def ask(question: str) -> str:
    """Give the answer, which is empty if the user only pressed Enter or ended the input."""
    console(stderr=True).print(printable(question), end=" ")
    return sys.stdin.readline().strip()
