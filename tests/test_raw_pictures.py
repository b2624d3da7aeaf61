"""Translated pictures, logos, codes and pages."""
import io
import subprocess

import numpy as np
import pytest
from PIL import Image

from rigs import build, codes, paper, raw, receipts
from rigs.raw import CUT, ESC, FS, GS, bar_code, columns, function, rows, size, symbol, word

INK = receipts.texture(48, 40, seed=3) > 0
PRINT_BUFFER = function(b"L", b"02")
LOGOS = FS + b"q\x01" + word(5) + word(6) + columns(INK)
DRAWN = "RawTranslate=True"  # on a generic model, where no bar code is left to the printer


def scaled(across, down):
    return INK.repeat(down, axis=0).repeat(across, axis=1)


def bands(mode, height, ending):
    return b"".join(ESC + b"*" + bytes([mode]) + word(40) + columns(INK[top:top + height]) + ending
                    for top in range(0, 48, height))


def bmp():
    file = io.BytesIO()
    Image.fromarray(~INK).save(file, "BMP")
    return file.getvalue()


def long_function(body):
    return GS + b"8L" + len(body).to_bytes(4, "little") + body


PICTURES = {
    "GS v 0": (raw.raster(INK), INK),
    "GS v 0, wide": (raw.raster(INK, 49), scaled(2, 1)),
    "GS v 0, both": (raw.raster(INK, 3), scaled(2, 2)),
    "ESC * 33": (ESC + b"3\x10" + bands(33, 24, b"\n"), INK),
    "ESC * 33 at 180 dpi": (GS + b"P\xb4\xb4" + ESC + b"3\x18" + bands(33, 24, b"\n"), INK),
    "ESC * 32": (bands(32, 24, ESC + b"J\x18"), scaled(2, 1)),
    "ESC * 1": (bands(1, 8, ESC + b"J\x00"), scaled(1, 3)),
    "ESC * 0": (bands(0, 8, ESC + b"J\x00"), scaled(2, 3)),
    "GS ( L": (function(b"L", b"0p0\x01\x021" + size(INK) + rows(INK)) + PRINT_BUFFER,
               scaled(1, 2)),
    "GS 8 L": (long_function(b"0q0\x01\x011" + size(INK) + columns(INK)) + PRINT_BUFFER, INK),
    "GS ( L 67": (function(b"L", b"0C0AB\x01" + size(INK) + b"1" + rows(INK))
                  + function(b"L", b"0EAB\x02\x01"), scaled(2, 1)),
    "GS ( L 84": (function(b"L", b"0T0AB\x01" + size(INK) + b"1" + columns(INK))
                  + function(b"L", b"0UAB\x01\x01"), INK),
    "GS D": (GS + b"D0C0AB\x011" + bmp() + function(b"L", b"0EAB\x01\x01"), INK),
    "GS *": (GS + b"*\x05\x06" + columns(INK) + GS + b"/2", scaled(1, 2)),
    "GS Q 0": (GS + b"Q0\x00" + word(40) + word(6) + columns(INK), INK),
    "FS q": (LOGOS + ESC + b"@" + ESC + b"a1" + FS + b"p\x01\x00", INK),
}


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_keeps_every_dot_and_its_place(name):
    job, ink = PICTURES[name]
    out = raw.printed(ESC + b"a1" + job + CUT)
    assert np.array_equal(out.dots > 0, np.pad(ink, [(0, 0), ((576 - ink.shape[1]) // 2,) * 2]))
    assert out.kinds == ["cut"] and out.warnings == []


@pytest.mark.parametrize("command", receipts.image_commands("th320"))
def test_pictures_go_through_the_queues_encoder_whatever_the_text_modes(command):
    modes = ESC + b"{1" + ESC + b"r1" + GS + b"!\x11a\n" + ESC + b"r0" + GS + b"L" + word(16)
    out = raw.printed(modes + raw.raster(INK) + b"b\n", f"ImageCommand={command}", "th320",
                      gsv0=command == "GSv0", paper="mono")
    assert np.array_equal(out.dots[48:96, 16:56] > 0, INK) and out.of("text")[1].row == 96


def test_two_planes_make_one_picture_in_two_colours():
    job = b"".join(function(b"L", b"0p0\x01\x01" + color + size(INK) + rows(ink))
                   for color, ink in [(b"1", INK), (b"2", ~INK)])
    assert np.array_equal(raw.printed(job + PRINT_BUFFER).dots[:, :40],
                          np.where(INK, paper.BLACK, paper.COLOR))


def test_a_picture_that_is_too_wide_is_cut_off_with_a_warning():
    ink = receipts.texture(8, 640) > 0
    out = raw.printed(raw.raster(ink))
    assert np.array_equal(out.dots > 0, ink[:, :576]) and "cut off" in out.warnings[0]


def test_the_white_between_zj_58s_strips_counts_whole_dots():
    strip = raw.raster(INK) + ESC + b"J\x00"
    assert len(raw.printed(strip + ESC + b"J\x18" + strip).dots) == 48 + 24 + 48


@pytest.mark.parametrize("job, slot", [
    (FS + b"p\x03\x00", 3), (ESC + FS + b"p\x01\x00", 1), (function(b"L", b"0E12\x01\x01"), 12),
    (function(b"L", b"0E  \x01\x01"), 1), (GS + b"/\x00", 0)])
def test_a_logo_that_the_job_does_not_hold_comes_from_a_slot(job, slot):
    out = raw.printed(job)
    assert out.kinds == ["logo"] and GS + b"#" + bytes([slot]) + GS + b"/" in out.job


def test_a_job_that_only_loads_logos_stores_them_for_later_jobs():
    out = paper.render(raw.run(LOGOS).stdout + raw.run(FS + b"p\x01\x00").stdout)
    assert np.array_equal(out.dots[:, :40] > 0, INK)


def test_a_picture_on_the_slip_keeps_its_size():
    form, = raw.printed(ESC + b"c0\x04" + raw.raster(np.ones((210, 400), bool)) + b"\x0c").forms
    _, _, width, height = receipts.ink_box(form)
    assert abs(width / 140 - 400 / 203) < 0.03 and abs(height / 72 - 210 / 203) < 0.07


BARS = [
    (GS + b"k\x0001234567890\x00", "0012345678905"), (bar_code(66, b"123456"), "0012345000065"),
    (bar_code(66, b"04210000526"), "0042100005264"),
    (bar_code(66, b"01230000045"), "0012300000451"),
    (GS + b"k\x024006381333931", "4006381333931"), (bar_code(68, b"9638507"), "96385074"),
    (GS + b"k\x04*AB-12*\x00", "AB-12"), (bar_code(70, b"0123456789"), "0123456789"),
    (bar_code(71, b"A40156B"), "A40156B"), (bar_code(72, b"Tea 93"), "Tea 93"),
    (bar_code(73, b"{BNo.{C\x0c\x22{B{{x"), "No.1234{x"), (bar_code(73, b"{AA{SbC"), "AbC"),
    (bar_code(73, b"INV-0042"), "INV-0042"), (bar_code(79, b"x123456"), "x123456"),
    (bar_code(74, b"(01)09501101530003"), "0109501101530003"),
    (bar_code(75, b"0950110153000"), "0109501101530003"), (bar_code(78, b"(10)AB12"), "10AB12"),
]


@pytest.mark.parametrize("model, options, native", [("th320", "", 14), ("generic80", DRAWN, 0)])
def test_bar_codes_scan_to_their_data(model, options, native):
    start = ESC + b"a1" + GS + b"h\x30" + GS + b"H2" + GS + b"w\x02"
    out = raw.printed(start + b"".join(job + CUT for job, _ in BARS), options, model)
    assert codes.read([raw.padded(ink) for ink in out.receipts]) == [{data} for _, data in BARS]
    assert len(out.of("barcode")) == native and out.warnings == []
    assert all(abs(len(ink) - 48 - 24) <= 1 for ink in out.receipts)


def test_every_character_of_code_128_scans():
    parts = [bytes(range(first, first + 10)) for first in range(0, 100, 10)]
    out = raw.printed(GS + b"h\x10" + b"".join(bar_code(73, b"{C" + part) + CUT for part in parts),
                      DRAWN, "generic80")
    assert codes.read([raw.padded(ink) for ink in out.receipts]) == [
        {"".join(f"{value:02}" for value in part)} for part in parts]


def test_codes_that_are_too_wide_are_made_to_fit_and_bad_ones_are_named():
    out = raw.printed(GS + b"w\x06" + bar_code(69, b"ABCDEFGH") + b"\n" + bar_code(67, b"12x")
                      + symbol(b"1", b"z" * 100, b"C\x10") + b"after\n")
    assert raw.scanned(out.dots[:-30]) == {"ABCDEFGH", "z" * 100} and out.text == ["after"]
    assert ["too wide" in warning for warning in out.warnings] == [True, False, True]


def test_a_wrong_check_digit_is_printed_as_given():
    out = raw.printed(bar_code(67, b"4006381333932"))
    assert raw.scanned(out.dots) == set() and "should be 1" in out.warnings[0]


@pytest.mark.parametrize("options", ["", "NativeQR=True"])
def test_qr_codes_have_the_module_and_level_that_were_set(options):
    out = raw.printed(ESC + b"a2" + symbol(b"1", b"https://example.com/r/42", b"C\x05", b"E3"),
                      options)
    assert raw.scanned(out.dots) == {"https://example.com/r/42"}
    assert receipts.ink_box(out.dots) == (576 - 145, 0, 145, 145)  # version 3 has 29 modules
    assert len(out.of("barcode")) == bool(options)


@pytest.mark.parametrize("job, arguments, row_modules", [
    (symbol(b"1", b"12345", b"A3\x00", b"C\x02"), ["MICROQR", "--secure=1"], 1),
    (symbol(b"0", b"12345", b"A\x02", b"C\x02", b"E02"), ["PDF417", "--cols=2", "--secure=2"], 3),
    (symbol(b"5", b"12345", b"C\x02"), ["AZTEC"], 1),
    (symbol(b"6", b"12345", b"C\x02"), ["DATAMATRIX", "--square"], 1),
], ids=["Micro QR", "PDF417", "Aztec", "Data Matrix"])
def test_codes_that_zbar_lacks_are_drawn_as_zint_draws_them(job, arguments, row_modules):
    dump = subprocess.run([build.tool("zint"), "-b", *arguments, "-d", "12345", "--dump"],
                          check=True, capture_output=True, text=True).stdout
    modules = np.array([[bit == "1" for digit in line.replace(" ", "")
                         for bit in f"{int(digit, 16):04b}"] for line in dump.splitlines()])
    expected = receipts.inked(modules).repeat(2 * row_modules, axis=0).repeat(2, axis=1)
    assert np.array_equal(receipts.inked(raw.printed(job).dots) > 0, expected)


def test_pdf417_is_the_printers_own_where_it_has_the_shape():
    code, = raw.printed(symbol(b"0", b"PDF417 data"), model="a760").of("barcode")
    assert (code.symbology, code.data) == ("PDF417", "PDF417 data")


def page(*parts):
    return (GS + b"P\xcb\xcb" + ESC + b"L" + ESC + b"W" + word(100) + word(20) + word(200)
            + word(160) + b"".join(parts))


@pytest.mark.parametrize("direction", range(4))
def test_a_page_is_drawn_in_each_direction(direction):
    out = raw.printed(page(ESC + b"T" + bytes([direction]), ESC + b"$" + word(8),
                           GS + b"$" + word(57), raw.raster(INK), b"\x0c"))
    upright = np.rot90(out.dots[20:, 100:300] > 0, -direction)
    assert len(out.dots) == 180 and out.dots.sum() == INK.sum()
    assert np.array_equal(upright[10:58, 8:48], INK)


def test_a_page_can_be_printed_twice_erased_and_dropped():
    out = raw.printed(page(b"one", ESC + b"\x0c", ESC + b"\x0c\x18", ESC + b"\x0c", b"two",
                           ESC + b"Safter\n"))
    first, second, third = np.split(out.dots[:540], 3)
    assert first.any() and np.array_equal(first, second) and not third.any()
    assert out.text == ["after"] and out.of("text")[0].row == 540


def test_rules_and_rectangles():
    box = function(b"Q", b"1" + word(0) + word(0) + word(49) + word(29) + b"\x01\x02\0\0\0")
    frame = np.pad(np.zeros((26, 46), bool), 2, constant_values=True)
    assert np.array_equal(receipts.inked(raw.printed(page(box, b"\x0c")).dots) > 0, frame)

    def vertical(begins):
        return function(b"Q", b"3" + word(300) + bytes([begins]) + b"\x01\x01\0")

    ink = raw.printed(vertical(1) + b"a\n\n" + vertical(0) + b"b\n"
                      + function(b"Q", b"2" + word(10) + word(109) + b"\x01\x01\0")).dots
    assert ink[:, 300].sum() == 60 and receipts.ink_box(ink[90:]) == (10, 0, 100, 1)


@pytest.mark.parametrize("kind, data, scanned", [
    (73, b"{BAB12", "AB12"), (73, b"INV-00000000042", "INV-00000000042"), (72, b"AB12", "AB12")])
def test_a_bar_code_without_its_count_does_not_take_the_rest_of_the_receipt(kind, data, scanned,
                                                                            tmp_path):
    out = raw.printed(GS + b"w\x02" + GS + b"k" + bytes([kind]) + data + b"\0Thanks\n" + CUT)
    assert paper.scan(tmp_path, out.dots) == [scanned]
    assert out.text == ["Thanks"] and out.of("cut") and out.warnings == []
