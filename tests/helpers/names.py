"""Common names in many languages, chosen by a model, and short staff lists made of them."""

import random

# For each language: the code pages that its files come in, given names, and family names.
LANGUAGES = {
    "de": ("cp1252", "Jürgen Käthe Anna Björn Dörte", "Müller Schäfer Weiß Köhler Groß Öztürk"),
    "fr": ("cp1252", "Hélène Zoé Anaïs François Maëlle", "Lefèvre Benoît Noël Côté Dupré"),
    "es": ("cp1252", "María José Begoña Inés Ángela", "Muñoz García Ibáñez Pérez Peña"),
    "pt": ("cp1252", "João Inês Conceição Mônica Luís", "Gonçalves Simões Araújo Brandão"),
    "it": ("cp1252", "Niccolò Giulia Noè Chiara", "Cantù Calabrò D’Angelo Rossi Forlì"),
    "da": ("cp1252", "Søren Åse Bjørn Märta Päivi", "Sørensen Kjær Åberg Møller Hämäläinen"),
    "pl": ("cp1250", "Łucja Małgorzata Bożena Anna Michał", "Żak Bąk Wiśniewska Zielińska Wójcik"),
    "cs": ("cp1250", "Jiří Věra Šárka Zdeňka Růžena", "Dvořák Černá Němcová Procházková Veselý"),
    "hu": ("cp1250", "Győző Enikő Éva Gergő", "Szűcs Szőke Tóth Lőrincz Kovács"),
    "hr": ("cp1250", "Đurđa Željka Ivana Anđela", "Kovačević Babić Jurić Knežević Horvat"),
    "tr": ("cp1254", "Ayşe Çiğdem Gülşen İpek Özge", "Yılmaz Şahin Doğan Aydın Öztürk"),
    "lt": ("cp1257", "Rūta Eglė Aušra Gražina", "Kazlauskienė Petrauskaitė Žukauskienė"),
    "ru": ("cp1251 koi8-r cp866", "Анна Ольга Юлия Наталья", "Иванова Петрова Соколова Ким"),
    "uk": ("cp1251", "Ірина Марія Оксана Євгенія", "Шевченко Бойко Коваль Мельник"),
    "el": ("cp1253", "Μαρία Ελένη Σοφία Νίκος", "Παπαδοπούλου Νικολάου Γεωργίου"),
    "he": ("cp1255", "שרה רחל מרים נועה", "כהן לוי מזרחי פרץ"),
    "ar": ("cp1256", "فاطمة مريم نورة سارة", "العلي الحسن خليل منصور"),
    "th": ("cp874", "สมศรี มาลี วิไล กาญจนา", "ใจดี ศรีสุข แสงทอง บุญมา"),
    "ja": (
        "cp932 euc_jp",
        "花子 陽子 美咲 さくら 恵 由紀",
        "佐藤 鈴木 高橋 渡邊 青木 上野 佐々木 林",
    ),
    "ko": ("cp949", "가람 나래 다솜 지은 서연 민지", "김 이 박 최 정 강 윤"),
    "zh": ("gbk", "小兰 春梅 雨 秀英 丽 静 婷婷", "王 李 张 刘 陈 杨 谢"),
    "zh_TW": ("big5", "淑芬 美玲 雅婷 怡君 佳蓉", "陳 林 黃 張 許 蔡 吳"),
}


def staff_lists(count, seed=0, languages=LANGUAGES):
    """For each code page, this many lists of 1 to 20 names, as (code page, text)."""
    rng = random.Random(seed)
    for language, (code_pages, given, family) in languages.items():
        given, family = given.split(), family.split()
        for code_page in code_pages.split() * count:
            form = rng.choice(("{0} {1}", "{0} {1}", "{1} {0}", "{0}", "{1}"))
            if language.startswith(("ko", "zh", "ja")):
                form = rng.choice(("{1} {0}", "{1}")) if language.startswith("ja") else "{1}{0}"
            size = rng.choice((1, 2, 3, 3, 4, 6, 10, 20))
            names = [form.format(rng.choice(given), rng.choice(family)) for _ in range(size)]
            yield code_page, "name,fte\r\n" + "".join(f"{name},1\r\n" for name in names)
