"""What a ward says outright about its spreadsheets."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class StatedLayout:
    """Whatever is left out is worked out from each sheet."""

    encoding: str | None = None  # of text files
