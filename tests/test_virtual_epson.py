"""The generic models as an Epson, from bytes written by hand and by other people."""
import io
import json
import struct
import subprocess

import numpy as np
import pytest
from PIL import Image

from rigs.build import escposctl, npm_package, tool
from rigs.paper import BLACK, COLOR, Violation, render, scan

DOT = b"\x1dv0\x00\x01\x00\x01\x00\x80"
PICTURE = np.zeros((8, 16), bool)
PICTURE[1, 2] = PICTURE[6, 15] = True
ROWS, COLUMNS = np.packbits(PICTURE).tobytes(), np.packbits(PICTURE.T).tobytes()
SIZE = struct.pack("<HH", 16, 8)


def epson(job, **options):
    return render(job, "generic80", **options)


def marks(dots):
    return np.argwhere(dots).tolist()


def extended(letter, body):
    return b"\x1d(" + letter + struct.pack("<H", len(body)) + body


def symbol(kind, data, *settings):
    return b"".join(extended(b"k", kind + body) for body in (*settings, b"P0" + data, b"Q0"))


@pytest.mark.parametrize("job, rows", [
    (b"\n", 30), (b"\x1bJ\x28", 20), (b"\x1bJ\x01" * 4, 2), (b"\x1b3\x50\n", 40),
    (b"\x1dP\x00\xcb\x1bJ\x28", 40), (b"\x1dP\x00\xcb\x1dP\x00\x00\x1bJ\x28", 20),
    (b"\x1dVB\x08", 4), (b"\x1dVh\x08", 4), (b"\x1b3\x00x\n", 24), (b"\x1bd\x00\n\r", 30),
    (b"\x1bA\x3c\n", 203), (b"\x1b+\xb4\n", 101),
])
def test_feeds_count_half_dots_until_units_are_set(job, rows):
    assert len(epson(job, lenient=True).dots) == rows


@pytest.mark.parametrize("width, rows", [("80mm", 120), ("80mm180dpi", 106)])
def test_the_knife_is_15_mm_above_the_head(width, rows):
    assert len(epson(DOT + b"\x1bJ%c\x1dV\x00" % (2 * rows), width=width).dots) == 1
    with pytest.raises(Violation, match="cut through print.* 1 more"):
        epson(DOT + b"\x1bJ%c\x1dV\x00" % (2 * rows - 2), width=width)


def test_code_pages_go_by_epsons_numbers_and_may_change_in_mid_line():
    pages = {0: "cp437", 2: "cp850", 3: "cp860", 4: "cp863", 5: "cp865", 13: "cp857", 14: "cp737",
             15: "iso8859-7", 16: "cp1252", 17: "cp866", 18: "cp852", 19: "cp858", 21: "cp874",
             32: "cp720", 33: "cp775", 34: "cp855", 35: "cp861", 36: "cp862", 37: "cp864",
             38: "cp869", 39: "iso8859-2", 40: "iso8859-15", 44: "cp1125", 45: "cp1250",
             46: "cp1251", 47: "cp1253", 48: "cp1254", 49: "cp1255", 50: "cp1256", 51: "cp1257",
             52: "cp1258", 53: "kz1048"}
    letters = b"\xa4\xb5\xe1\xe9"
    job = b"".join(b"\x1bt%c" % number + letters for number in pages) + b"\x1bt\x0d\xd5\n"
    assert "".join(epson(job).text) == "".join(map(letters.decode, pages.values())) + "€"


def test_national_sets_replace_twelve_characters():
    job = b"".join(b"\x1bR%c#$@[\\]^`{|}~a\n" % number for number in (2, 3, 5, 14, 0))
    assert epson(job).text == ["#$§ÄÖÜ^`äöüßa", "£$@[\\]^`{|}~a", "#¤ÉÄÖÅÜéäöåüa",
                               "#$ŽŠĐĆČžšđćča", "#$@[\\]^`{|}~a"]


@pytest.mark.parametrize("job, text, width", [
    (b"\x1c&" + "漢字".encode("iso2022_jp")[3:-3] + b"\x1c.ab", "漢字ab", 72),
    (b"\x1bt\x01\x1cC1" + "茶ｱa".encode("cp932"), "茶ｱa", 48),
    (b"\x1c&" + "ab红茶".encode("gbk"), "ab红茶", 72),
    (b"\x1bR\x0d\x1c&" + "차1".encode("cp949"), "차1", 36),
    (b"\x1c&\x1cS\x01\x02\x1c!\x04\x1b!\x00" + "茶".encode("gbk"), "茶", 54),
    (b"\x1c&\x1c.\x82\x82", "éé", 24),
])
def test_two_bytes_make_one_character_of_24_dots(job, text, width):
    line = epson(job + b"\n").of("text")[0]
    assert (line.text, line.width, line.height) == (text, width, 24)


def test_defined_characters_belong_to_a_font_and_stand_on_its_baseline():
    dot_on_row = [b"\x1b&\x03AA\x01" + (1 << 23 - row).to_bytes(3, "big") for row in (20, 15)]
    job = dot_on_row[0] + b"\x1bM\x01" + dot_on_row[1] + b"\x1b%\x01A\x1bM\x00A\x1d!\x01A\n"
    assert marks(epson(job).dots) == [[40, 21], [41, 0], [41, 9], [41, 21]]


def test_defined_characters_and_the_downloaded_image_erase_each_other():
    glyph, image = b"\x1b&\x03  \x01\x80\x00\x00\x1b%\x01", b"\x1d*\x02\x01" + COLUMNS
    assert not epson(glyph + image + b" \n").dots.any()
    assert not epson(image + glyph + b"\x1d/\x00").of("logo")[0].known


@pytest.mark.parametrize("job, x", [
    (b"\t", 96), (b"\x1bM\x01\t", 96), (b"\x1b!\x20\x1bD\x02\x00\x1b!\x00\t", 48),
    (b"\x1bD\x01\x01\t\t", 12), (b"\x1b$\x00\x03", 0), (b"\x1dL\x40\x02", 564),
])
def test_tabs_are_fixed_in_dots_and_positions_stay_on_the_paper(job, x):
    assert epson(job + b"F\n").of("text")[0].x == x


def test_a_deselected_printer_drops_all_but_real_time_commands():
    result = epson(b"a\n\x1b=\x02display\n\x1b@\x1bp\x00\x01\x01\x10\x14\x01\x01\x02\x1b=\x01b\n")
    assert result.text == ["a", "b"] and [pulse.number for pulse in result.of("drawer")] == [2]


def bmp_of(dots):
    file = io.BytesIO()
    Image.fromarray(~dots).save(file, "BMP")
    return file.getvalue()


@pytest.mark.parametrize("store, show, outlasts_reset", [
    (b"\x1cq\x02\x01\x00\x01\x00" + bytes(8) + b"\x02\x00\x01\x00" + COLUMNS,
     b"\x1cp\x02\x00", True),
    (extended(b"L", b"0C0G1\x01" + SIZE + b"1" + ROWS), extended(b"L", b"0EG1\x01\x01"), True),
    (extended(b"L", b"0D0G1\x01" + SIZE + b"1" + COLUMNS), extended(b"L", b"0EG1\x01\x01"), True),
    (b"\x1dD0C0G101" + bmp_of(PICTURE), extended(b"L", b"0EG1\x01\x01"), True),
    (extended(b"L", b"0S0G1\x01" + SIZE + b"1" + ROWS), extended(b"L", b"0UG1\x01\x01"), False),
    (b"\x1d*\x02\x01" + COLUMNS, b"\x1d/\x00", False),
], ids=["FS q", "rows", "columns", "BMP", "RAM", "GS *"])
def test_stored_pictures_print_and_those_in_flash_outlast_a_reset(store, show, outlasts_reset):
    result = epson(store + show + b"\x1b@" + show)
    assert marks(result.dots[:8]) == marks(PICTURE)
    assert [logo.known for logo in result.of("logo")] == [True, outlasts_reset]
    assert ("nonvolatile" in result.kinds) == outlasts_reset


def test_red_shows_only_on_two_colour_paper():
    planes = b"".join(extended(b"L", b"0p0\x01\x01" + plane) for plane in (
        b"1\x02\x00\x01\x00\x80", b"2\x02\x00\x01\x00\x40"))
    job = planes + extended(b"L", b"02") + b"\x1br\x01" + DOT
    assert epson(job, paper="red").dots[:, :2].tolist() == [[BLACK, COLOR], [COLOR, 0]]
    assert epson(job).dots[:, :2].tolist() == [[BLACK, BLACK], [BLACK, 0]]


@pytest.mark.parametrize("code, read", [
    (b"\x1dkB\x06425261", "0042100005264"),
    (b"\x1dk\x010425261\x00", "0042100005264"),
    (b"\x1dkB\x0804252614", "0042100005264"),
    (b"\x1dk\x0396385074", "96385074"),
    (b"\x1dkI\x0d{AA{Sb{B{{{C\x0c", "Ab{12"),
    (b"\x1dkJ\x0a(10)12AB 3", "1012AB3"),
    (b"\x1dkK\x0d2001234567890", "0120012345678909"),
    (b"\x1dkE\x02AB", "AB"),
    (b"\x1dZ\x02\x1bZ\x03L\x04\x05\x00clone", "clone"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_zbar_reads_the_codes_that_only_epsons_dialect_has(tmp_path, code, read):
    assert scan(tmp_path, epson(code, lenient=True).dots) == [read]


@pytest.mark.parametrize("code, name, width, rows", [
    (symbol(b"1", b"12345", b"A3\x00"), "Micro QR", 11 * 3, 11 * 3),
    (symbol(b"1", b"a" * 17, b"C\x02"), "QR", 21 * 2, 21 * 2),
    (symbol(b"1", b"a" * 17, b"E1"), "QR", 25 * 3, 25 * 3),
    (symbol(b"0", b"data", b"A\x02", b"B\x09", b"D\x04"), "PDF417", (17 * 6 + 1) * 3, 9 * 4 * 3),
    (symbol(b"0", b"data", b"A\x02", b"B\x09", b"F\x01"), "PDF417", (17 * 4 + 1) * 3, 9 * 3 * 3),
    (b"\x1dh\x10\x1dkF\x0200", "ITF", 12 * 3 + 5 * 8, 16),
], ids=lambda value: value if isinstance(value, str) else "")
def test_codes_have_the_size_that_their_standards_and_settings_give(code, name, width, rows):
    result = epson(code)
    event = result.of("barcode")[0]
    assert (event.symbology, event.width, len(result.dots)) == (name, width, rows)


@pytest.mark.parametrize("job, text, rows", [
    (b"\x1dkI\x03INV\n", ["INV"], 30),
    (b"a\x1dk\x04B\x00\n", ["aB"], 30),
    (b"\x1dh\x20\x1dkF\x03123", [], 32),
    (b"\x1b\x1cp\x01\x00\n", ["p"], 30),
    (b"\x1bp\x07xy\n", ["xy"], 30),
    (b"a\x1dV\x00\n", ["a"], 30),
])
def test_a_mistake_that_spoils_paper_is_an_error_and_prints_as_on_an_epson(job, text, rows):
    result = epson(job, lenient=True)
    assert result.garbage and (result.text, len(result.dots)) == (text, rows)


def test_what_an_epson_ignores_is_a_warning(tmp_path):
    job = b"\x1bM\x02\x1bt\x09\x1d!\x08\x1be\x01\x82\x1ba\x01\n\x1dw\x07"
    result = epson(job, lenient=True)
    line = result.of("text")[0]
    assert (line.text, line.x, line.width, len(result.of("warning"))) == ("é", 0, 12, 6)
    (tmp_path / "job").write_bytes(job)
    listed = escposctl("render", tmp_path / "job", tmp_path / "out.png").stdout
    assert listed.startswith("offset 0: warning: 1B 4D")


def test_a_page_places_text_by_its_baseline_and_pictures_by_their_foot():
    area = b"\x1bW" + struct.pack("<4H", 100, 20, 200, 200)
    result = epson(b"\x1bL" + area + b"\x1d$\x64\x00\x1b$\x08\x00 " + DOT + b"\x0c")
    line = result.of("text")[0]
    assert (line.x, line.row) == (108, 10 + 50 - 21)
    assert marks(result.dots) == [[10 + 50 - 1, 120]] and len(result.dots) == 110


def test_a_macro_prints_when_it_is_defined_and_each_time_that_it_is_run():
    assert epson(b"\x1d:ab\n\x1d:c\n\x1d^\x02\x00\x00").text == ["ab", "c", "ab", "ab"]


def node(script, package, *args):
    return subprocess.check_output([tool("node"), "-e", script, npm_package(package), *args])


@pytest.mark.parametrize("dialect", ["generic", "epson"])
def test_what_receiptline_sends_prints_on_the_generic_model(tmp_path, dialect):
    document = "{b:line}\nTea | 2.50\n{b:space}\n^^TOTAL\n{c:Ab1234;o:code128}\n\n{c:qr;o:qrcode,4}"
    job = node("""const job = require(process.argv[1]).transform(process.argv[2],
                      {command: process.argv[3], cpl: 48, encoding: "multilingual"});
                  process.stdout.write(Buffer.from(job, "binary"))""",
               "receiptline", document, dialect)
    result = render(job, "generic80")
    assert len(result.text[0]) == 48 and set(result.text[0]) == set("╭─┬╮")
    assert "TOTAL" in result.text and result.kinds[-1] == "cut"
    assert sorted(scan(tmp_path, result.dots)) == ["Ab1234", "qr"]


@pytest.mark.parametrize("mode", ["column", "raster"])
def test_what_receipt_printer_encoder_sends_prints_on_the_generic_model(tmp_path, mode):
    job = node("""const Encoder = require(process.argv[1] + "/dist/receipt-printer-encoder.cjs");
                  const data = new Uint8ClampedArray(64 * 48 * 4).map((_, i) => 255 * (i % 4 > 2));
                  process.stdout.write(new Encoder({columns: 48, imageMode: process.argv[2]})
                      .initialize().image({width: 64, height: 48, data}, 64, 48).bold().line("Café")
                      .barcode("400638133393", "ean13").newline().qrcode("qr").pulse()
                      .newline(6).cut().encode())""",
               "@point-of-sale/receipt-printer-encoder", mode)
    result = render(job, "generic80")
    dots = result.receipts[0]
    assert dots[:48, :64].all() and not dots[:48, 64:].any()
    assert result.text == ["Café"] and len(result.of("drawer")) == 1
    assert sorted(scan(tmp_path, dots)) == ["4006381333931", "qr"]


def test_receipt_printer_encoders_tables_agree_on_the_pages_that_iconv_lacks():
    samples = {"epson/katakana": "ｱｲ円〒═◢", "cp853": "ĉĝĥĵŝŭ", "tcvn3": "ăđạềỵ",
               "tcvn3capitals": "ĂÂÊẠỀỴ", "thai11": "กขค", "cp851": "Άλφα"}
    job = node("""const Encoder = require(process.argv[1] + "/dist/receipt-printer-encoder.cjs");
                  const encoder = new Encoder({columns: 48, codepageMapping: "epson"});
                  for (const [page, text] of Object.entries(JSON.parse(process.argv[2])))
                      encoder.codepage(page).line(text);
                  process.stdout.write(encoder.encode())""",
               "@point-of-sale/receipt-printer-encoder", json.dumps(samples))
    assert epson(job).text == list(samples.values())
