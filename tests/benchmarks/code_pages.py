"""How often a short staff list is misread or refused, in each code page.

    pip install faker
    python tests/benchmarks/code_pages.py [LISTS_PER_LANGUAGE] [SEED]

The names are Faker's. No name of the ward's is given as evidence, so this is the hardest case.
"""

import sys
from collections import Counter
from pathlib import Path

from faker import Faker

sys.path.insert(0, str(Path(__file__).parents[1]))
from helpers.names import staff_lists

from nsp_dsl.formats.code_pages import guess_encoding

LOCALES = {
    "cp1252": "de_DE fr_FR es_ES pt_BR it_IT nl_NL sv_SE no_NO da_DK fi_FI is_IS ga_IE",
    "cp1250": "pl_PL cs_CZ sk_SK hu_HU hr_HR sl_SI",
    "cp1251 koi8-r cp866": "ru_RU",
    "cp1251": "uk_UA bg_BG",
    "cp1253": "el_GR",
    "cp1254": "tr_TR",
    "cp1255": "he_IL",
    "cp1256": "ar_SA",
    "cp1257": "lt_LT lv_LV et_EE",
    "cp874": "th_TH",
    "cp932 euc_jp": "ja_JP",
    "cp949": "ko_KR",
    "gbk": "zh_CN",
    "big5": "zh_TW",
}


def languages(seed):
    for code_pages, locales in LOCALES.items():
        for locale in locales.split():
            fake = Faker(locale, providers=["faker.providers.person"])
            fake.seed_instance(seed)
            given = " ".join(fake.first_name_female() for _ in range(500))
            family = " ".join(fake.last_name_female() for _ in range(500))
            yield locale, (code_pages, given, family)


def main(count=200, seed=0):
    lists, wrong, refused = Counter(), Counter(), Counter()
    for code_page, text in staff_lists(count, seed, dict(languages(seed))):
        data = text.encode(code_page, "replace")
        if text.isascii() or data.decode(code_page) != text:
            continue
        lists[code_page] += 1
        if (encoding := guess_encoding(data).encoding) is None:
            refused[code_page] += 1
        elif data.decode(encoding, "replace") != text:
            wrong[code_page] += 1
            print(f"{code_page} read as {encoding}: {text.split()[1:]}")
    print("| Code page | Lists | Misread | Refused |\n|---|---|---|---|")
    for each in lists:
        print(f"| {each} | {lists[each]} | {wrong[each]} | {refused[each]} |")
    print(f"| all | {lists.total()} | {wrong.total()} | {refused.total()} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
