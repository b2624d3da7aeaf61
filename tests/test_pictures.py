"""PNG and JPEG files of every kind, against Pillow's reading of them."""
import io

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps

from rigs import paper
from rigs.documents import assert_alike, encoded, pixels, plain_png, printed, runs
from rigs.receipts import content, ink_box, inked, texture

DOTS = texture(46, 90)
BILEVEL = np.where(DOTS, 0, 255).astype(np.uint8)
RANDOM = np.random.default_rng(1).integers(0, 256, (21, 37, 4), np.uint8)
SMOOTH = Image.fromarray(RANDOM[:3, :4, :3]).resize((120, 88), Image.BICUBIC)
COLOR = "ColorModel=RGB"
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


def pillow_view(data, mode="RGB"):
    picture = ImageOps.exif_transpose(Image.open(io.BytesIO(data))).convert("RGBA")
    white = Image.new("RGBA", picture.size, "white")
    return np.array(Image.alpha_composite(white, picture).convert(mode))


def assert_close(ours, theirs, within):
    theirs = theirs[..., 0] if ours.ndim < theirs.ndim else theirs
    assert ours.shape == theirs.shape and np.abs(ours - theirs).max() <= within


@pytest.mark.parametrize("dpi", [None, (1, 1), (96, 96), (600, 300)])
def test_a_picture_that_fits_prints_dot_for_dot_whatever_its_resolution(dpi):
    assert np.array_equal(inked(printed(encoded(BILEVEL, dpi=dpi)).dots), DOTS)


@pytest.mark.parametrize("mode, keywords", [
    ("1", {}), ("L", {}), ("LA", {}), ("RGB", {}), ("RGBA", {}), ("P", {}), ("P", {"bits": 4}),
    ("P", {"transparency": bytes(range(0, 256, 16))}), ("L", {"transparency": 128}),
    ("RGB", {"transparency": tuple(RANDOM[0, 0, :3].tolist())})])
def test_each_kind_of_png(mode, keywords):
    picture = Image.fromarray(RANDOM)
    picture = picture.convert("RGB").quantize(16) if mode == "P" else picture.convert(mode)
    data = encoded(picture, **keywords)
    assert_close(pixels(data, COLOR), pillow_view(data), 1)


@pytest.mark.parametrize("color_type, channels", [(0, 1), (2, 3)])
def test_sixteen_bit_png(color_type, channels):
    values = RANDOM[..., :channels]
    lines = [(row.astype(int) * 257).astype(">u2").tobytes() for row in values]
    assert_close(pixels(plain_png((37, 21), 16, color_type, lines), COLOR), values, 0)


def test_interlaced_png():
    lines = [row.tobytes() for x, y, across, down in ADAM7 for row in RANDOM[y::down, x::across]]
    data = plain_png((37, 21), 8, 6, lines, interlaced=True)
    assert_close(pixels(data, COLOR), pillow_view(data), 1)


@pytest.mark.parametrize("mode, keywords", [
    ("L", {}), ("RGB", {}), ("RGB", {"subsampling": 0}), ("RGB", {"progressive": True}),
    ("CMYK", {}), ("CMYK", {"progressive": True})])
def test_each_kind_of_jpeg(mode, keywords):
    data = encoded(SMOOTH.convert(mode), "jpeg", quality=95, **keywords)
    assert_close(pixels(data, COLOR), pillow_view(data), 3)


@pytest.mark.parametrize("kind, orientation", [("png", 6), *(("jpeg", n) for n in range(1, 9))])
def test_exif_orientation(kind, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    data = encoded(SMOOTH, kind, exif=exif)
    assert_close(pixels(data, COLOR), pillow_view(data), 3)
    assert_close(pixels(data, COLOR + " landscape"), np.rot90(pillow_view(data)), 3)


def test_black_that_is_transparent_takes_no_ink():
    black = np.zeros((*DOTS.shape, 4), np.uint8)
    black[..., 3] = 255 * DOTS
    assert np.array_equal(inked(printed(encoded(black)).dots), DOTS)


@pytest.mark.parametrize("factor", [2, 3, 5])
def test_a_wider_picture_is_scaled_by_area(factor):
    noise = np.random.default_rng(0).integers(0, 256, (20 * factor, 576 * factor))
    means = noise.reshape(20, factor, 576, factor).mean(axis=(1, 3))
    assert_close(pixels(encoded(noise)), means, 1)


def test_an_uneven_factor_keeps_shape_and_tone():
    stripes = np.tile([0, 255], (500, 500))
    result = pixels(encoded(stripes))
    assert result.shape == (288, 576) and result.mean() == pytest.approx(127.5, abs=1)


@pytest.mark.parametrize("size, expected", [((1, 1), (1, 1)), ((100000, 1), (576, 1)),
                                            ((2, 20000), (2, 20000))])
def test_extreme_shapes(size, expected):
    assert ink_box(printed(encoded(Image.new("1", size))).dots)[2:] == expected


@pytest.mark.parametrize("option, size", [("fit-to-page", (576, 288)),
                                          ("natural-scaling=200", (192, 96))])
def test_a_picture_is_enlarged_only_if_asked(option, size):
    assert ink_box(printed(encoded(np.zeros((48, 96))), option).dots)[2:] == size


def test_with_scaling_forbidden_the_right_is_cut_off_with_a_warning():
    wide = texture(20, 656)
    result = printed(encoded(np.where(wide, 0, 255)), "print-scaling=none")
    assert np.array_equal(content(result.dots), wide[:, :576])
    assert len(result.warnings) == 1 and "10.0 mm is cut off" in result.warnings[0]


def test_red_prints_in_the_second_colour_or_else_in_black():
    picture = np.full((40, 200, 3), 255)
    picture[:, :60], picture[:, 140:] = (0, 0, 0), (220, 0, 0)
    for options, ink in ((COLOR, paper.COLOR), ("", paper.BLACK)):
        dots = inked(printed(encoded(picture), options).dots)
        assert (dots[:, :60] == paper.BLACK).all()
        assert dots[:, 140:].max() == ink and (dots[:, 140:] == ink).mean() > 0.4


@pytest.mark.parametrize("kind, size, dpi", [("png", (300, 300), (300, 300)),
                                             ("jpeg", (200, 100), (200, 100)),
                                             ("png", (203, 203), None)])
def test_on_a_form_a_picture_has_the_size_that_it_claims(kind, size, dpi):
    data = encoded(Image.new("L", size), kind, **({"dpi": dpi} if dpi else {}))
    form, = printed(data, "InputSlot=Slip").forms
    assert ink_box(form)[2:] == pytest.approx((140, 72), abs=1.5)


def in_margins(picture, width=2400, ground=255):
    sheet = np.full((len(picture) + 400, width), ground)
    sheet[200:-200, 700:700 + picture.shape[1]] = picture
    return sheet


@pytest.mark.parametrize("ground", [255, 238])
def test_a_wide_picture_loses_its_margins_before_it_is_fitted(ground):
    sheet = Image.fromarray(in_margins(np.full((90, 1), ground), ground=ground).astype(np.uint8))
    for line in range(3):
        ImageDraw.Draw(sheet).text((700, 200 + 50 * line), "Espresso 2 x 3.50", 0,
                                   ImageFont.truetype("DejaVuSans.ttf", 40))
    assert_alike(printed(encoded(sheet)).dots, np.asarray(sheet) < 128)


def test_what_then_fits_prints_dot_for_dot():
    dots = texture(40, 576)
    assert np.array_equal(content(printed(encoded(in_margins(255 * ~dots))).dots), dots)


def test_one_pale_pixel_in_a_margin_is_not_cropped():
    sheet = in_margins(BILEVEL)
    sheet[10, 700 + 400] = 230
    assert pixels(encoded(sheet)).shape == (len(sheet), 401)


def test_a_large_jpeg_keeps_its_detail_when_cropped():
    bars = np.tile(np.repeat([0, 255], 2), (64, 128))
    ink = printed(encoded(in_margins(bars, 9600), "jpeg", quality=95)).dots
    assert len(runs(ink[30])) == 128


def test_a_scanned_sheet_is_cropped_to_its_text_despite_dust():
    sheet = np.full((2400, 1700), 255.0)
    receipt = Image.new("L", (500, 300), 255)
    for line in range(6):
        ImageDraw.Draw(receipt).text((0, 48 * line), "Rye bread and butter 7.20", 30,
                                     ImageFont.truetype("DejaVuSans.ttf", 36))
    sheet[2000:2300, 300:800], sheet[100:103, 1500:1503] = receipt, 40
    sheet = 0.85 * sheet + np.random.default_rng(0).normal(0, 4, sheet.shape)
    assert_alike(printed(encoded(sheet, "jpeg")).dots, np.asarray(receipt) < 140)


def test_small_pale_print_in_a_screenshot_is_not_cropped():
    sheet = Image.new("L", (1920, 800), 242)
    draw, font = ImageDraw.Draw(sheet), ImageFont.truetype("DejaVuSans.ttf", 13)
    for line in range(6):
        draw.text((800, 200 + 22 * line), "Rye bread and butter 7.20", 30, font)
    for place, words, grey in [((800, 60), "Copy", 200), ((1200, 200), "x 1", 150),
                               ((740, 222), "-", 0), ((900, 700), "1", 120)]:
        draw.text(place, words, grey, font)
    assert np.array_equal(inked(pixels(encoded(sheet)) < 220), inked(np.asarray(sheet) < 220))


@pytest.mark.parametrize("kind", ["png", "jpeg"])
@pytest.mark.parametrize("left", [820, 1380])
def test_a_minus_sign_beside_scanned_text_is_not_dust(left, kind):
    sheet = Image.new("L", (2480, 900), 230)
    draw, font = ImageDraw.Draw(sheet), ImageFont.truetype("DejaVuSans.ttf", 40)
    for line in range(8):
        draw.text((900, 200 + 55 * line), "Rye bread 1 x 7.20", 30, font)
    draw.text((left, 255), "-", 30, font)
    scan = sheet + np.random.default_rng(0).normal(0, 4, (900, 2480))
    assert ink_box(printed(encoded(scan, kind)).dots)[2] == pytest.approx(
        ink_box(np.asarray(sheet) < 128)[2], abs=3)


@pytest.mark.parametrize("side, width", [(1, 900), (1, 3000), (2, 1646), (3, 5000)])
@pytest.mark.parametrize("options", ["", "Halftone=Threshold Darkness=Lightest"])
def test_a_small_dark_mark_keeps_a_dot(side, width, options):
    """Each mark lies three dots from a black bar, at another fraction of a dot."""
    sheet = np.full((width // 20, width), 255)
    dot = width / 576
    sheet[:round(4 * dot)] = 0
    for number in range(40):
        top, left = round((7 + number / 40) * dot), round((5 + 14.13 * number) * dot)
        sheet[top:top + side, left:left + side] = 60
    assert len(runs(printed(encoded(sheet), options).dots[6:].any(axis=0))) == 40


def test_the_dots_of_a_halftone_are_not_made_darker():
    screen = np.full((300, 1728), 255)
    screen[::4, ::4] = screen[:, -1] = 0
    assert pixels(encoded(screen))[:, :-1].mean() == pytest.approx(255 * 15 / 16, abs=1)
