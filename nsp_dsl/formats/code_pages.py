"""Tells what encoding a text file is in, or that its bytes leave doubt.

Each code page that can decode the file gives a reading. Readings are scored by how common the
code page is, by the names that the ward knows, by their spelling and by the detector chardet.
"""

import codecs
import math
import re
from collections.abc import Collection
from typing import NamedTuple

from nsp_dsl.formats import plausibility
from nsp_dsl.ward.names import loosely

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What each code page scores before the text is looked at. Of two that agree, the first is named.
_PRIORS = {
    "cp1252": 0.0,
    "cp932": 0.0,
    **dict.fromkeys(("cp1250", "cp1251", "cp949", "gb18030", "cp950"), -1.0),
    **dict.fromkeys(("cp1254", "cp1253", "cp1255", "cp1256", "cp1257", "cp874"), -1.5),
    **dict.fromkeys(("euc_jp", "iso8859-2", "koi8-r", "cp866", "cp850", "mac-roman"), -2.5),
}
_UTF8_PRIOR = 4.0
# Programs that are told to write the first of these write the second, which has more characters.
_SUPERSETS = {
    "shift_jis": "cp932",
    "euc_kr": "cp949",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "tis-620": "cp874",
    "iso8859-1": "cp1252",
}
_KNOWN_WORD = 8.0
_DETECTOR_WEIGHT = 2.0
_MOST_FROM_DETECTOR = 4.0
_TINY = 1e-6
_SLIGHT_LEAD, _CLEAR_LEAD, _WIDE_LEAD = 0.5, 2.0, 4.5  # of the best reading over another
_SAMPLE_BYTES = 2**19
_SAMPLE_CELLS = 400


class Reading(NamedTuple):
    encoding: str
    cells: tuple[str, ...]  # a sample of those that are not ASCII, the same in each reading
    score: float
    is_garbled: bool  # in most of its words
    worst: float  # the score of its oddest word


class Guess(NamedTuple):
    encoding: str | None  # None if in doubt
    readings: tuple[Reading, ...] = ()  # the likeliest first


def standard_name(name: str) -> str | None:
    """Python's name for an encoding, or None if there is no such encoding of text."""
    name = re.sub(r"^(windows|ms)?[-_]?(?=\d{3,4}$)", "cp", loosely(name))
    try:
        found = codecs.lookup(name).name
        is_text = "a,\\u\n".encode(found).decode(found) == "a,\\u\n"
    except (LookupError, ValueError):
        return None
    is_escaping = found in ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
    return _SUPERSETS.get(found, found) if is_text and not is_escaping else None


def guess_encoding(data: bytes, named: str | None = None, names: Collection[str] = ()) -> Guess:
    """A file in Unicode is read as such whatever is `named`, as a ward may have both kinds."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return Guess(name)
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > max(len(data) / 8, 4 * min(even, odd)):
        return Guess("utf-16-be" if even > odd else "utf-16-le")
    if data.isascii():
        is_japanese_mail = b"\x1b$B" in data and _decodes(data, "iso2022_jp")
        return Guess("iso2022_jp" if is_japanese_mail else "utf-8")
    sample, is_utf8 = _sample(data), _decodes(data, "utf-8")
    if is_utf8 and not _may_be_chance(sample):
        return Guess("utf-8")
    if named:
        return Guess("utf-8" if is_utf8 and not _decodes(data, named) else named)
    if not is_utf8 and (b"\0" in data or _is_damaged_utf8(sample)):
        return Guess("utf-8")  # decoding will say where the damage is
    priors = {"utf-8": _UTF8_PRIOR, **_PRIORS}
    readings = _readings(sample, {e: p for e, p in priors.items() if _decodes(data, e)}, names)
    best = readings[0]
    if is_utf8 and (best.is_garbled or best.encoding == "utf-8" or best.score < 0):
        return Guess("utf-8")
    leads = all(best.score - other.score >= _lead_needed(best, other) for other in readings[1:])
    return Guess(best.encoding if leads and not best.is_garbled else None, readings)


def _lead_needed(best: Reading, other: Reading) -> float:
    """Files in cp1252 and cp932 have never had to name their encoding, so those need less."""
    if best.encoding in ("cp1252", "cp932"):
        return _SLIGHT_LEAD if best.worst > plausibility.UNUSUAL else _CLEAR_LEAD
    return _CLEAR_LEAD if other.worst < 0 <= best.worst else _WIDE_LEAD


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _sample(data: bytes) -> list[bytes]:
    """Cells or lines that are not ASCII. No code page has these separators inside a character."""
    first = len(data) - len(data.lstrip(bytes(range(128))))
    cells = re.split(rb'[\r\n\t,;"<>]+', data[max(0, first - 200) : first + _SAMPLE_BYTES])
    return [cell[:400] for cell in dict.fromkeys(cells) if not cell.isascii()][:_SAMPLE_CELLS]


def _may_be_chance(sample: list[bytes]) -> bool:
    """A name or two in Chinese or Korean can be valid UTF-8, as 谢伟 in GBK is that of лΰ."""
    text = b"\n".join(sample).decode("utf-8", "ignore")
    foreign = re.findall(r"[^\0-\x7f]", text)
    if not 2 <= len(foreign) <= 12 or re.search(r"[^\0-\u07ff]|[A-Za-z][^\0-\x7f]", text):
        return False
    return any(plausibility.score(word, "utf-8") < 0 for word in plausibility.words(text))


def _is_damaged_utf8(sample: list[bytes]) -> bool:
    """A UTF-8 file with a few bad bytes is damaged, not in another code page."""
    text = b"\n".join(sample).decode("utf-8", "replace")
    bad = text.count("\N{REPLACEMENT CHARACTER}")
    return 2 * bad < len(re.findall(r"[^\0-\x7f]", text)) - 2


def _readings(
    sample: list[bytes], priors: dict[str, float], names: Collection[str]
) -> tuple[Reading, ...]:
    texts = (*names, *map(loosely, names))
    known = {loosely(word[0]) for text in texts for word in plausibility.words(text)}
    alike: dict[tuple[str, ...], list[str]] = {}
    for encoding in priors:
        cells = tuple(cell.decode(encoding, "ignore") for cell in sample)
        alike.setdefault(cells, []).append(encoding)
    votes = _detector_votes(sample, priors)
    readings = []
    for cells, encodings in alike.items():
        text = "\n".join(cells)
        words = {word[0]: word for word in plausibility.words(text)}.values()
        vote = max(votes[each] for each in encodings)
        versions = []
        for encoding in encodings:
            scores = [_word_score(word, encoding, known) for word in words]
            total = priors[encoding] + vote + plausibility.rarity(text) + sum(scores)
            is_garbled = 2 * sum(score <= plausibility.GARBLED for score in scores) > len(scores)
            worst = min(scores, default=0)
            versions.append(Reading(encoding, cells, total, is_garbled, worst))
        readings.append(max(versions, key=lambda reading: reading.score))
    return tuple(sorted(readings, key=lambda reading: -reading.score))


def _word_score(word: re.Match[str], encoding: str, known: set[str]) -> float:
    if loosely(word[0]) not in known:
        return plausibility.score(word, encoding)
    return _KNOWN_WORD if len(word[0]) > 1 else _KNOWN_WORD / 2  # one letter may match by chance


def _detector_votes(sample: list[bytes], encodings: Collection[str]) -> dict[str, float]:
    """0 for the detector's choice, and less for the others. A few bytes count for little."""
    import chardet  # slow to import

    data = b"\n".join(sample)
    own_names = {"cp950": "big5", "euc_jp": "euc-jp"}
    asked = [own_names.get(each, each) for each in encodings if each != "utf-8"]
    results = chardet.detect_all(
        data, ignore_threshold=True, include_encodings=asked, no_match_encoding=asked[0]
    )
    confidences: dict[str | None, float] = {}
    for result in results:
        confidences.setdefault(standard_name(result["encoding"] or ""), result["confidence"])
    # It tells Japanese from Chinese by the kana, which a list of names may lack.
    confidences["euc_jp"] = max(confidences.get(each, 0) for each in ("euc_jp", "gb18030"))
    best = max(_TINY, *confidences.values())
    most = min(_MOST_FROM_DETECTOR, len(re.findall(rb"[\x80-\xff]", data)) / 2)
    ratios = {each: max(_TINY, confidences.get(each, 0)) / best for each in encodings}
    return {each: max(-most, _DETECTOR_WEIGHT * math.log(ratio)) for each, ratio in ratios.items()}
