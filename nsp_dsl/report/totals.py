"""What the totals round a roster count: one for each shift, and one for each post."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.rules import Shifts


class Totals:
    """A total's heading is the code of its shift or post. `D+OC:charge` adds to three of them."""

    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self.posts = {
            f":{post.code}" if post.code in ward.code_for else post.code: post
            for post in ward.posts
        }
        self.codes: dict[str, Shifts] = {  # that each total counts, in the order of the headings
            **{shift.code: ward.holding[shift.code] for shift in ward.shifts},
            **{heading: ward.with_post(ward.every, post) for heading, post in self.posts.items()},
            OFF: ward.holding[OFF],
        }
        self._headings = {
            code: [heading for heading, codes in self.codes.items() if code in codes]
            for code in ward.codes
        }
        self.about = cache(self._about)

    def of(self, cells: Iterable[str]) -> Counter[str]:
        """Count some cells by heading."""
        by_code = Counter(cells)
        if not self._ward.combinations:
            return by_code
        by_heading: Counter[str] = Counter()
        for code, count in by_code.items():
            by_heading.update(dict.fromkeys(self._headings[code], count))
        return by_heading

    def _about(self, shifts: Shifts) -> list[str]:
        """List the totals that a rule on these codes is about. For `D as charge` it is the post."""
        ward = self._ward
        if all(ward.contents[code].post for code in shifts):
            return [heading for heading in self.posts if self.codes[heading] & shifts]
        return [*(shift.code for shift in ward.shifts_picked(shifts)), *shifts & {OFF}]
