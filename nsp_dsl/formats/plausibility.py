"""How much a text looks like words and names, and how little like a wrong code page's garble.

Detectors are trained on prose, and misread one short list of names in eight. These rules of
spelling make up for that. Scores are rough log odds: 0 is a word with nothing odd about it.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

GARBLED = -6.0  # no language writes this, as in Ma³gorzata or Mьller
UNUSUAL = -3.0  # a foreign name might, as in Dvoøák
_RARE = -1.5
_CAPITALISED = 1.0
_EVERYDAY_JAPANESE = 2.0
_NAME = 2.5

_V = "aeiouyáàâãäåæéèêëíîïóôõöøúùûüýąęėěēāīūůőűăı"
_C = f"[^{_V}]"
# For each language: its letters beyond a to z, and the places in a word where they never stand.
_LATIN = {
    "German, Swedish, Finnish": ("äöüßéå", rf"^ß|[{_V}]å|å[{_V}]"),
    "Estonian": ("äöüõšž", r"õ$|[cqwyz]"),
    "Danish, Norwegian": (
        "æøåéöü",
        r"[aiou][æøå]|[æøå][aou]|æi|æ$|øi(?![ens])|[cz][æø]|[æø]([cz]|.*is$)",
    ),
    "Dutch": ("éëïöüè", rf"(^|{_C})[ëï]|è(?!{_C}{{1,2}}e)"),
    "French": (
        "àâçéèêëîïôœùûüÿ",
        rf"è(?!{_C}{{1,2}}u?e|s$)|ê(?![tmnlcpv][erh]|qu|t$)|ç(?![aouâ])|(^|{_C})[ëï]|â(?![tlcgpm]|ne)"
        r"|(?<![ao])î|(?<![orfc])û|[îû](?![tnlcmr])|(?<!o)ù|à.|œ(?![ui])|[âîû].*(as?|is)$",
    ),
    "Albanian, Vietnamese": ("çëê", r"ë(?!r$|z)|(?<![iy])ê|ê(?![nt]$)|ç[^aeiou]"),
    "Icelandic": (
        "áðéíóúýþæö",
        r"(^|[^aeiuyáéíóúýæörgf])ð|ð[kt]|ðda|ðl(?![ae][ui])|ð(an|in|er?)$|þ(?![óoráöæúvj]|ur)|[czwq]"
        r"|ý.*ý|[yý]ý|[aiou]æ|æ$|öh|[ðþæ].*([aiu]s|ova?)$|ý[lk]|ýn$",
    ),
    "Italian": ("àèéìòù", r"[àèìòù].|[aeiu][èìò]|[kjwy]"),
    "Catalan": (
        "àèéíïòóúüç",
        rf"[kwz]|[{_V}][èò]|^[èò]|[àèéíòóú].*[àèéíòóú]|[èò][{_V}]|{_C}ï|ç[^aou]",
    ),
    "Portuguese": (
        "áàâãçéêíóôõú",
        r"ã(?![oe]|(?<=[hmuç]ã)$)|õ(?!e)|ç(?![aouãõá])|â(?!n[cdgit]|m)|ê(?![mnsr]|$)|[kwy]|à.|[csr]z",
    ),
    "Spanish, Irish": ("áéíóúüñ", rf"ñ(?![{_V}])|^ñ"),
    "Welsh": ("âô", r"(?<!si)[âô]|[âô](?!n)"),
    "Polish": (
        "ąćęłńóśźż",
        rf"^[ąęń]|[ćńśź][{_V}]|[aeouy][ąę]|[ąę]([{_V}mnr]|s$)|[^{_V}śźr]ć|{_C}ń|[vqx]",
    ),
    "Czech, Slovak": (
        "áäčďéěíľňóôřšťúůýž",
        rf"(^|{_C})ř({_C}|e$)|(?<![bdfmnptv])ě|(^|[{_V}])ů|[ďňť][^aáouůk]|{_C}ň$|iňa$|[mv]ě$",
    ),
    "Croatian, Slovene": ("čćđšž", rf"[^{_V}šrlnp]ć|[ćđ][^{_V}žk]|[^{_V}rn]đ|[wyqx]"),
    "Hungarian": ("áéíóöőúüű", r"ő[aou]|[aou][őű]|őes$"),
    "Romanian": ("ăâîşţ", r"ă[oe]|.î|[aeiou]â|â([lrst][aeiou]|[^nmrşţlst])|[kwy]"),
    "Turkish": (
        "çğıöşüâû",
        rf"(^|{_C})ğ|[wqx]|ı[eiouöü]|[aeiou]ı|[eöü]{_C}+ı|o{_C}+ı$|(?<![kglzyh])[âû]|û[^lntmf]|(^|{_C})ç{_C}",
    ),
    "Lithuanian": ("ąčęėįšųūž", r"[^aeėiosuūyąęų]$|[wqx]|[aeou][ėąę]|[ėįųąę][aeiou]|.į|[ųąę]."),
    "Latvian": (
        "āčēģīķļņšūž",
        r"[^aeiosušā]$|[wqxy]|[aeou][āēīū]|[āēīū][aeiou]|ķ[^eiēīsu]|ļs",
    ),
}
# Where a Western vowel lands when it is read as a consonant, as in Hélčne and Kšhler.
_NEVER_IN_LATIN = re.compile(
    rf"[^{_V}rlnjš][čšžź][^{_V}čćktp]|^{_C}[čšžź][^{_V}čćt]|č{_C}{{1,2}}e$|č[slnrt]$|^.lź|[šž]h"
    r"|eá$|eiá|íe$|sž|rš[st][st]|^ý(?!r$|rr|mir)"
)
_ALPHABETS = [(set(letters), re.compile(never)) for letters, never in _LATIN.values()]
_LONE_LATIN = set("äöüåéøàèóæáçñú")  # as a shift's code, or an initial
_NEVER = {
    "CYRILLIC": re.compile(
        r"^[ъьы]|[аеиоуыэюяіїє][ъьы]|[ъьый]{2}|[^аеёиоуыэюяіїєъь]й|^[^аеёиоуыэюяіїєър]{4,}$"
        r"|[іїєґ].*[ыэъё]|[ыэъё].*[іїєґ]|[ѓќѕўђћџљњј]"
    ),
    "GREEK": re.compile(
        r"ς.|[άέήίόύώ].*[άέήίόύώ]|^[^αεηιουωάέήίόύώ]{4,}$|[ΰΐ]|^[ϊϋ]|[^αεουάέό][ϊϋ]"
    ),
    "HEBREW": re.compile(r"[ךםןףץ].|..[כמנצ]$|[^א-ת]"),
    "ARABIC": re.compile(r"[ةى].|^[ةىؤئء\u064b-\u0652]|[\u064b-\u0652]{2}|.[إآ].|[ٹڈڑںھہے]"),
    "THAI": re.compile(
        r"^[ะ-ฺๅ-๎]|[เ-ไ]([^ก-ฮ]|$)|[^ก-ฮ][ัิ-ฺ็]|[^ก-ฮัิ-ู][่-์]|ั$|[ฃฅฦฺๅ๎๏๐-๛฿ํฯ]|^[ก-ฮ]{8,}$|[ะาำ][าำ]"
    ),
}
_JOINERS = "’‘–—´·°×\xad"  # may stand inside a word
_PUNCTUATION = "“”„…«»•€®™№\xa0"  # may stand beside one
_SIGNS = "£¥©±²³µ¼½¾÷¡¿†ºª¬¢§"  # may stand alone
_WIDE = "\u1100-\u11ff\u2e80-\u9fff\uac00-\ud7ff\uf900-\ufaff\uff01-\uff9f\U00020000-\U0003ffff"
_WIDE_PUNCTUATION = "\u3000-\u3004\u3008-\u303f・\uff01-\uff20\uff3b-\uff40\uff5b-\uff60"
_LETTER = rf"(?:[A-Za-z]|[^\0-\x7f{_WIDE}{_JOINERS}{_PUNCTUATION}])"
_WORD = re.compile(
    rf"(?P<wide>(?:(?![{_WIDE_PUNCTUATION}])[{_WIDE}])+)"
    rf"|(?:{_LETTER}|(?<=[A-Za-z])[„”•€™](?=[A-Za-z])|(?<=[A-Z])[…×](?=[A-Z]{{2}})|[®™](?=\w)"
    r"|(?<=[A-Za-z])[∥｜…‥‘“（）〔〕［］｛｝〈-』【】](?=[a-z])"
    r"|(?<=[A-Za-z])\xa0(?=[a-z])(?!(?:v[ao]n|d[aeiou]|l[ae]|a[lt]|bin|and|to|or)\w?\b))+"
)
_BAD_HALF_WIDTH = re.compile(
    r"[｡-､ｦ]|(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾆﾋﾐﾘﾃﾌﾞﾟ])[ｬ-ｮ]|(?<![ｳｸｼﾁﾂﾃﾄﾌﾞ])[ｧ-ｫ]|^[ｯｰﾝ･]|[^｡-ﾟ]"
)
# The parts of Korean syllables that names lack: doubled consonants, ㅒ, ㅙ, ㅞ and most endings.
_RARE_JAMO = re.compile(
    "[\u1101\u1104\u1108\u110a\u110d\u1164\u116b\u1170"
    "\u11a9\u11aa\u11ac-\u11ae\u11b0-\u11b6\u11b9\u11bb\u11bd-\u11c2]"
)
# The commonest surnames, and the characters of most Japanese ones.
_KOREAN_SURNAMES = (
    "김이박최정강조윤장임한오서신권황안송류전홍고문양손"
    "배백허유남심노하곽성차주우구민진나지엄채원천방공현"
)
_CHINESE_SURNAMES = (
    "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁任沈"
    "姚卢姜崔钟谭陆汪范金石廖贾夏韦付方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严武戴莫孔向汤赖洪"
    "張劉陳楊黃趙吳孫馬羅鄭謝許韓馮鄧蕭蔣葉蘇呂盧鍾譚陸賴莊簡游詹施顏柯翁"
)
_JAPANESE_SURNAMES = set(
    "田藤山野川木井村本中小佐原大島松高崎谷上岡橋石下内吉西林伊沢澤宮口渡久森部平加長辺邊浜清水池鈴三永北竹"
    "古福坂金斎斉齋尾瀬野前東新安青岩今江遠太近後阿菊千葉丸河酒工横増杉塚菅黒桜和武荒浅星堀関服熊土秋矢富須"
    "広飯白南片早松多保根浦戸倉波津望月荻柴植成市岸辻神五十嵐々"
)


def words(text: str) -> Iterator[re.Match[str]]:
    """Those that are not all ASCII. A run of Chinese, Japanese or Korean is a word by itself."""
    return (found for found in _WORD.finditer(text) if not found[0].isascii())


def rarity(text: str) -> float:
    """Of the text's language. These letters are as often Turkish or Baltic ones, misread."""
    is_icelandic = re.search(r"\w{3}ður\b|dóttir", text.lower())
    return _RARE if re.search("[ðþý]|âr", text.lower()) and not is_icelandic else 0


def score(word: re.Match[str], encoding: str) -> float:
    if not word["wide"]:
        return _spelling_score(word[0], encoding in _COMMON_CODES)
    before, after = word.string[: word.start()][-2:], word.string[word.end() :][:2]
    # An accented letter and the letter after it can pass for one Chinese character.
    goes_on = re.match("[a-z]|[A-Z]{2}", after) or (before[-1:].isupper() and after[:1].isupper())
    if goes_on and len(word[0]) == 1:
        return GARBLED
    if goes_on or re.search("[a-z]$|[A-Z]{2}", before):
        return _RARE + min(0, _wide_score(word[0], encoding))
    return _wide_score(word[0], encoding)


@lru_cache(maxsize=4096)
def _spelling_score(word: str, has_symbols: bool) -> float:
    if "\xa0" in word:
        return UNUSUAL
    if not all(unicodedata.category(char)[0] in "LM" and char not in "ºªµˆˇƒ" for char in word):
        if has_symbols and re.fullmatch(r"[A-Za-z]*[‐-⯿￠-￥±÷]+[A-Za-z]*", word):
            return (
                GARBLED if re.search("[─-╿]|[A-Za-z][^A-Za-z][a-z]", word) else 0
            )  # such as ○ or ①
        is_sign = word in _SIGNS or re.fullmatch(
            r"[¡¿][a-zA-Z]+|µ[a-z]|[¼½¾][A-Z]{1,2}|[A-Z]?[a-z]?[ºª²³½]", word
        )
        return 0 if is_sign else GARBLED
    scripts = {unicodedata.name(char, "?").split()[0] for char in word}
    if len(scripts) > 1 or _changes_case(word):
        return GARBLED
    lower = word.replace("İ", "i").lower()
    if scripts == {"LATIN"}:
        return _latin_score(lower) + _RARE * (word[0].islower() and not word[0].isascii())
    never = _NEVER.get(scripts.pop())
    if never and len(word) > 1 and never.search(lower):
        return GARBLED
    # Names start with a capital, and a code page that swaps the cases gives none.
    if word.islower() or len(word) == 1:
        return _RARE
    return _CAPITALISED if word.istitle() and len(word) > 2 else 0


def _changes_case(word: str) -> bool:
    """Whether a letter beyond ASCII is in the wrong case, as in MЬller or SchÄfer."""
    word = re.sub("^(Ma?c|De|Di|La|Le|[hnt])(?=[^a-z])", "", word, count=1).replace("ß", "")
    for at, (before, letter) in enumerate(pairwise(word)):
        rises = before.islower() and letter.isupper()
        falls = at > 0 and word[at - 1].isupper() and before.isupper() and letter.islower()
        if (rises or falls) and not (before + letter).isascii():
            return True
    return False


def _latin_score(word: str) -> float:
    accented = {char for char in word if not char.isascii()}
    if len(word) == 1:
        return 0 if word in _LONE_LATIN else UNUSUAL
    if re.search(r"[^a-z]{5}|^[^a-z]{3,}$", word):
        return GARBLED
    if _NEVER_IN_LATIN.search(word):
        return UNUSUAL
    if any(accented <= letters and not never.search(word) for letters, never in _ALPHABETS):
        return 0
    return UNUSUAL


# The two-byte codes that hold a language's everyday characters, and those of its rarer ones.
_COMMON_CODES = {
    "cp932": (rb"[\x81-\x83\x88-\x97].|\x98[\x40-\x72]", rb"[\x98-\xee\xfa-\xfc]."),
    "euc_jp": (rb"[\xa1\xa4\xa5\xb0-\xcf].", rb"[\xd0-\xf4]."),
    "cp949": (rb"[\xb0-\xc8][\xa1-\xfe]", rb"[\xa4\xca-\xfd][\xa1-\xfe]"),
    "gb18030": (rb"[\xb0-\xd7][\xa1-\xfe]", rb"[\xd8-\xf7][\xa1-\xfe]"),
    "cp950": (rb"[\xa4-\xc5].|\xc6[\x40-\x7e]", rb"[\xc9-\xf9]."),
}


@lru_cache(maxsize=4096)
def _wide_score(word: str, encoding: str) -> float:
    if encoding not in _COMMON_CODES:
        return 0
    if re.search("[｡-ﾟ]", word):
        is_bad = _BAD_HALF_WIDTH.search(word) or encoding != "cp932"
        return GARBLED if is_bad else UNUSUAL if len(word) == 1 else 0
    common, rare = _COMMON_CODES[encoding]
    total = 0.0
    for char in word:
        code = char.encode(encoding, "replace")
        if not re.fullmatch(common, code, re.DOTALL):
            total += _RARE if re.fullmatch(rare, code, re.DOTALL) else UNUSUAL
        elif encoding == "cp949" and _RARE_JAMO.search(unicodedata.normalize("NFD", char)):
            total += _RARE
    if encoding == "cp949" and re.search("[一-鿿豈-龎]", word) and re.search("[가-힣]", word):
        return GARBLED
    if _is_like_a_name(word, encoding):
        total += _NAME
    elif encoding == "cp932" and total == 0:  # these bytes are seldom letters in other code pages
        total = _EVERYDAY_JAPANESE
    return max(total, GARBLED)


def _is_like_a_name(word: str, encoding: str) -> bool:
    if encoding in ("cp932", "euc_jp"):
        return len(word) > 1 and bool(
            set(word[:2]) <= _JAPANESE_SURNAMES
            or re.fullmatch("[ぁ-んァ-ヶー]+|..?[子美香奈恵衣]", word)
        )
    surnames = _KOREAN_SURNAMES if encoding == "cp949" else _CHINESE_SURNAMES
    return 2 <= len(word) <= 3 and word[0] in surnames
