"""Bar codes and QR codes in ReceiptLine, read back from the paper by zbar."""
import subprocess

import numpy as np
import pytest
from PIL import Image

from rigs import build
from rigs.text import ink_box, printed

# Option, data, and what a scanner gives: UPC as EAN-13, and with the check digit.
CODES = [
    ("upc", "03600029145", "EAN-13:0036000291452"),
    ("upc", "042100005264", "EAN-13:0042100005264"),
    ("upc", "0123456", "EAN-13:0012345000065"),
    ("upc 3", "01234531", "EAN-13:0012300000451"),
    ("ean hri", "400638133393", "EAN-13:4006381333931"),
    ("jan 4", "4901234567894", "EAN-13:4901234567894"),
    ("ean", "9638507", "EAN-8:96385074"),
    ("ean", "73513537", "EAN-8:73513537"),
    ("code39", "*AB-12 $*", "CODE-39:AB-12 $"),
    ("itf", "12345678", "I2/5:12345678"),
    ("nw7", "a1234-5b", "Codabar:A1234-5B"),
    ("code93", "Till-7", "CODE-93:Till-7"),
    ("code128 hri", r"Ab\{1604\;2905", "CODE-128:Ab{1604;2905"),
    ("qrcode 4 q", "https://example.com/r?id=42", "QR-Code:https://example.com/r?id=42"),
]


def scan(dots, folder, size=(2, 2)):
    picture = Image.fromarray(np.pad(dots == 0, 32, constant_values=True)).convert("L")
    picture.resize((picture.width * size[0], picture.height * size[1]), 0).save(folder / "p.png")
    result = subprocess.run([build.tool("zbarimg"), "-q", "--nodbus", folder / "p.png"],
                            capture_output=True)
    return sorted(result.stdout.decode().split("\n")[:-1])


def markup(codes):
    return "".join(f"{{code: {data}; option: {option}}}\n" for option, data, *_ in codes)


@pytest.mark.parametrize("model, options, native", [
    ("a776", "", 13), ("b780", "NativeQR=True", 14), ("a776", "NativeQR=True UpsideDown=True", 0),
    ("th320", "", 13), ("a760", "", 13), ("th420", "", 13),
    ("generic58", "", 0), ("generic80", "NativeQR=True", 1)])
def test_every_kind_of_code_is_read_back(model, options, native, tmp_path):
    out = printed(markup(CODES), options, model, markup=True)
    assert len(out.of("barcode")) == native
    assert scan(out.dots, tmp_path) == sorted(read for *_, read in CODES)


def test_every_kind_of_code_is_read_back_from_a_form(tmp_path):
    """A pin is twice as wide as the step between dots."""
    dots = printed(markup(CODES), "InputSlot=Slip", markup=True).dots
    inked = dots | np.roll(dots, 1, axis=1)
    assert scan(inked, tmp_path, (2, 4)) == sorted(read for *_, read in CODES)


@pytest.mark.parametrize("option, data, read", [
    ("code128", "1604" * 10, "CODE-128:" + "1604" * 10),
    ("code128", r"a\x10\x05\x02", "CODE-128:a\x10\x05\x02"),
    ("code39", "ABCDEFGHIJKLMNOPQ", "CODE-39:ABCDEFGHIJKLMNOPQ"),
    ("qrcode", r"a\x1d\x05", "QR-Code:a\x1d\x05"),
], ids=["fits only if packed", "real-time bytes", "fits only at a narrow ratio", "qr controls"])
def test_a_code_that_the_printer_might_skip_or_obey_is_drawn(option, data, read, tmp_path):
    out = printed(markup([(option, data)]), "NativeQR=True", markup=True)
    assert out.of("barcode") == [] and scan(out.dots, tmp_path) == [read]


@pytest.mark.parametrize("model", ["a776", "generic80"])
@pytest.mark.parametrize("line, left", [
    ("%s", 193), ("|%s", 0), ("%s|", 386), ("{width: 20; align: right}\n|%s", None)])
def test_a_code_has_its_size_and_place(model, line, left):
    """EAN-13 is 95 modules wide."""
    left = {"a776": 24 * 13, "generic80": 28 * 12}[model] if left is None else left
    out = printed(line % "{c: 400638133393; o: ean 2 100}", model=model, markup=True)
    assert ink_box(out.dots)[::2] == (left, left + 190)
    assert b"\x1dh\x64" in out.job if model == "a776" else ink_box(out.dots)[1::2] == (0, 100)


def test_a_drawn_codes_caption_has_the_check_digit_and_is_centred():
    out = printed("{code: 400638133393; option: ean, hri}", model="generic80", markup=True)
    assert out.text == [" " * 18 + "4006381333931"]


@pytest.mark.parametrize("option, data, message", [
    ("ean", "4006381333932", "check digit"), ("ean", "73513538", "check digit"),
    ("upc", "036000291453", "check digit"), ("upc", "01234532", "check digit"),
    ("ean", "123456789", "12 or 13 digits"), ("upc", "1234567", "the first a 0"),
    ("code39", "abc", "capitals"), ("itf", "123", "even number"), ("nw7", "123", "A to D"),
    ("code128", "é", "ASCII"), ("code128", "", "ASCII"), ("qrcode", "", "at least one"),
    ("ean", r"400638133393\n", "12 or 13 digits"), ("qrcode h", "x" * 1300, "too long"),
    ("code128 4", "abcdefghijklmnopqrstuvw_", "598 dots wide, and the paper takes 576"),
], ids=lambda value: value[:16])
def test_bad_code_data_is_printed_as_text_with_a_warning(option, data, message):
    out = printed("Receipt\n=\n" + markup([(option, data)]) + "Thanks", markup=True)
    assert "".join(out.text).replace(" ", "") == "Receipt" + data.replace(r"\n", "") + "Thanks"
    assert len(out.warnings) == 1 and out.of("barcode") == []
    assert out.warnings[0].startswith("WARNING: Line 3: ") and message in out.warnings[0]


@pytest.mark.parametrize("option, data, read", [
    ("code128 4", "abcdefghijk", "CODE-128:"), ("qrcode 8", "x" * 700, "QR-Code:")],
    ids=["bars", "qr"])
def test_a_code_that_is_too_wide_gets_a_smaller_module(option, data, read, tmp_path):
    out = printed(markup([(option, data)]), markup=True)
    assert scan(out.dots, tmp_path) == [read + data] and "its module is" in out.warnings[0]


@pytest.mark.parametrize("name, codes", [
    ("cafe", []), ("two-colour", ["CODE-128:CC-0042-1604"])])
def test_the_examples_print_with_no_warning_and_their_codes_are_read_back(name, codes, tmp_path):
    document = (build.SOURCE / "examples" / f"{name}.receipt").read_bytes()
    out = printed(document, "ColorModel=RGB", markup=True)
    assert out.warnings == []
    assert scan(out.dots, tmp_path) == codes + ["QR-Code:https://example.com/r/0042"]
