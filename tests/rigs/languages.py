"""Receipts in many languages, to be saved in the legacy encodings that tills use for them."""
import os
import random
import subprocess

from . import build

# For each language: the word for "total", and goods.
WORDS = {
    "en": (
        "Total",
        "Tea £,Café latte,Crème brûlée,Jalapeño dip,Müsli,Scone,½ pint,Soup,Rosé,Toast,"
        "Piña colada,Entrée,Chips,Pâté"),
    "fr": (
        "Total à payer",
        "Café crème,Thé vert,Pâté en croûte,Crêpe sucrée,Gâteau,Bière,Pain,Eau minérale,Pêche,"
        "Maïs,Salade niçoise,Purée,Chèvre chaud,Rôti"),
    "de": (
        "Summe",
        "Brötchen,Käse,Müsli,Weißbier,Äpfel,Gemüse,Öl,Würstchen,Milch,Süßstoff,Hähnchen,Nüsse,"
        "Kaffee,Möhren"),
    "es": (
        "Total",
        "Jamón,Café,Piña,Limón,Azúcar,Plátano,Champiñón,Pan,Atún,Menú del día,Maíz,Caña,"
        "Salmón,Té"),
    "pt": (
        "Total",
        "Pão,Açúcar,Feijão,Maçã,Café,Limões,Água,Pêssego,Camarão,Chá,Leite,Brócolis,Guaraná,"
        "Linguiça"),
    "da": (
        "I alt",
        "Smør,Rugbrød,Æbler,Øl,Blåbær,Mælk,Pølser,Kål,Fløde,Ost,Rødvin,Æg,Løg,Kød"),
    "pl": (
        "Razem",
        "Chleb żytni,Masło,Jabłka,Śmietana,Kiełbasa,Mąka,Ogórki,Sól,Bułka,Ryż,Mleko,"
        "Pierś z kurczaka,Wędlina,Pomarańcze"),
    "cs": (
        "Celkem",
        "Chléb,Máslo,Sýr,Vepřové maso,Čaj,Rohlík,Kuře,Mléko,Pivo světlé,Rýže,Šunka,Rajčata,"
        "Hovězí guláš,Knedlíky"),
    "hu": (
        "Összesen",
        "Kenyér,Tejföl,Szőlő,Gyümölcslé,Kávé,Sör,Fűszer,Túró,Főzelék,Hűtött víz,Tojás,Kolbász,"
        "Őszibarack,Sütőpor"),
    "tr": (
        "Toplam",
        "Çay,Şeker,Yoğurt,Süt,Ekmek,Pirinç,Fıstık,Köfte,Kaşar peyniri,Ayçiçek yağı,İçecek,"
        "Balık,Soğan,Üzüm"),
    "lt": (
        "Iš viso",
        "Duona,Sūris,Grietinė,Dešra,Kiaušiniai,Bulvės,Arbata žalia,Vištiena,Žuvis,"
        "Obuolių sultys,Varškė,Ryžiai,Aliejus,Mėsa"),
    "ru": (
        "Итого",
        "Хлеб белый,Молоко,Чай чёрный,Сахар,Масло,Сыр,Колбаса,Яблоки,Кофе,Пакет,Гречка,"
        "Сметана,Печенье,Вода"),
    "uk": (
        "Сума",
        "Хліб,Молоко,Цукор,Олія,Сік яблучний,Ковбаса,Яйця,Кава,Печиво,Сіль,Борошно,Цибуля,"
        "Вареники,Риба"),
    "el": (
        "Σύνολο",
        "Ψωμί,Γάλα,Καφές,Τυρί φέτα,Ελιές,Ντομάτες,Νερό,Ζάχαρη,Σουβλάκι,Κρασί,Γιαούρτι,Μέλι,"
        "Σαλάτα,Πατάτες"),
    "he": (
        'סה"כ',
        "לחם,חלב,גבינה לבנה,קפה,ביצים,עגבניות,מים,סוכר,שמן זית,חומוס,אורז,עוף,תפוחים,"
        "מיץ תפוזים"),
    "ar": (
        "المجموع",
        "خبز,حليب,قهوة,شاي,سكر,أرز,دجاج,ماء,زيت زيتون,جبنة,عصير برتقال,لحم,طماطم,تمر"),
    "th": (
        "รวม",
        "ข้าวผัด,น้ำเปล่า,กาแฟเย็น,ชาไทย,ต้มยำกุ้ง,ขนมปัง,นมสด,ไข่ไก่,ส้มตำ,ผัดไทย,น้ำตาล,"
        "ไก่ทอด"),
    "zh_CN": (
        "合计",
        "绿茶,米饭,牛肉面,饺子,豆浆,可乐,宫保鸡丁,矿泉水,苹果,酸奶,啤酒,炒青菜,"
        "馒头,购物袋"),
    "zh_TW": (
        "合計",
        "珍珠奶茶,滷肉飯,牛肉麵,水餃,豆漿,可樂,雞排,礦泉水,蘋果,便當,啤酒,"
        "燙青菜,饅頭,購物袋"),
    "ja": (
        "合計",
        "お茶,おにぎり,ラーメン,牛乳,食パン,コーヒー,弁当,味噌汁,ビール,唐揚げ,"
        "豆腐,ｻﾗﾀﾞ,ﾎﾟﾃﾄ,レジ袋"),
    "ko": (
        "합계",
        "김치찌개,비빔밥,라면,우유,아메리카노,소주,불고기,생수,사과,떡볶이,맥주,"
        "된장국,삼겹살,봉투"),
}

# Python's name for each encoding, and its languages.
ENCODINGS = {
    "cp1252": "en fr de es pt da", "cp437": "en de", "cp850": "fr de es pt da",
    "cp1250": "pl cs hu", "iso8859-2": "pl cs hu", "cp852": "pl cs hu", "cp1254": "tr",
    "cp857": "tr", "cp1257": "lt", "cp1251": "ru uk", "cp866": "ru", "koi8-r": "ru",
    "iso8859-5": "ru", "cp1253": "el", "iso8859-7": "el", "cp737": "el", "cp1255": "he",
    "cp862": "he", "cp1256": "ar", "iso8859-6": "ar", "cp874": "th", "gbk": "zh_CN",
    "big5": "zh_TW", "shift_jis": "ja", "euc-jp": "ja", "euc-kr": "ko",
}
DOS_PAGES = {"cp437", "cp850", "cp852", "cp857", "cp866", "cp737", "cp862"}


def receipt(encoding, count, seed):
    """`count` lines. One receipt in four is in capitals, and one in three from DOS has a rule."""
    choose = random.Random(f"{encoding} {count} {seed}")
    total, goods = WORDS[choose.choice(ENCODINGS[encoding].split())]
    names = choose.choices(goods.split(","), k=count - 1) + [total]
    lines = [f"{name:<20}{choose.uniform(1, 90):8.2f}" for name in names]
    if encoding in DOS_PAGES and count > 2 and choose.random() < 1 / 3:
        lines[-2] = choose.choice("─═") * 28
    text = "\n".join(lines) + "\n"
    text = text.upper() if choose.random() < 1 / 4 else text
    return text.encode(encoding, "ignore").decode(encoding)


def detected(documents, locale="en.UTF-8"):
    """For each document's bytes: the text that the filter reads, and whether it warns."""
    result = subprocess.run([build.BUILD / "tests" / "bench" / "decode_text"], check=True,
                            input=b"".join(document + b"\0" for document in documents),
                            env={**os.environ, "LANG": locale}, capture_output=True)
    return [(text[1:], text[0] == "?") for text in result.stdout.decode().split("\0")[:-1]]


def shares(encoding, count, samples):
    """Of receipts that are not plain ASCII: the share read right, and wrong with no warning."""
    texts = [receipt(encoding, count, seed) for seed in range(samples)]
    texts = [text for text in texts if not text.isascii()]
    results = detected([text.encode(encoding) for text in texts])
    right = [read == text for text, (read, _) in zip(texts, results)]
    silent = [not good and not warned for good, (_, warned) in zip(right, results)]
    return sum(right) / len(texts), sum(silent) / len(texts)
