"""Scans, lettering on tints, and bold or coloured shapes: what Halftone=Auto redraws as line art,
and what it must leave alone."""
import struct

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageDraw, ImageFont

from rigs import build, codes, corpus, documents, dots, grounds, lettering, raster, receipts
from rigs.paper import BLACK, COLOR

LINE = "Amount due 1,238.56"


def printed(picture, options=""):
    """Pixel for dot, with nothing cropped or trimmed."""
    pixels = np.asarray(picture)
    page = raster.Page(pixels, raster.SRGB if pixels.ndim == 3 else raster.SGRAY)
    return receipts.printed(page, options="Trim=None " + options).dots[:len(pixels)]


def write(picture, place, color, words=LINE, size=26, typeface="DejaVuSans.ttf"):
    """Returns how much of each pixel the words cover."""
    cover = Image.new("L", picture.size)
    ImageDraw.Draw(cover).text(place, words, 255, ImageFont.truetype(typeface, size))
    picture.paste(color, mask=cover)
    return np.asarray(cover) / 255


def fringe(cover):
    """The ground from one to two dots away from the letters."""
    return documents.widened(cover > 0, 2) & (cover == 0)


def scanned(picture):
    pixels = np.asarray(picture, float) * np.linspace(0.65, 0.85, picture.width)
    return (pixels + np.random.default_rng(0).normal(0, 3, pixels.shape)).clip(0, 255)


def lettered_sheet(height=320, lines=5):
    sheet = Image.new("L", (576, height), 255)
    return sheet, sum(write(sheet, (20, 10 + 36 * line), 40) for line in range(lines))


@pytest.mark.parametrize("form, photographed", [("JPEG", False), ("JPEG", True), ("PDF", True),
                                                ("raster", False)])
def test_a_scan_prints_as_black_on_white(form, photographed):
    picture, text = grounds.scan(len(form) + photographed, 6, photographed)
    ink = grounds.printed(grounds.FORMS[form](picture))
    assert lettering.accuracy([(text, dots.plain_picture(ink))]) >= 0.95
    assert len(documents.runs(ink.any(axis=1))) == 6


def test_a_long_scan_is_white_to_its_end():
    sheet, cover = lettered_sheet(2300, 30)
    ink = printed(scanned(sheet))
    assert ink[cover == 1].mean() > 0.97 and not ink[~documents.widened(cover > 0, 2)].any()


def test_a_sharp_shadow_on_a_scan_leaves_the_text_clear():
    sheet, cover = lettered_sheet()
    down, across = np.indices(cover.shape)
    ink = printed(scanned(sheet) * np.where(across + down > 280, 1, 0.62))
    assert ink[cover == 1].mean() > 0.95 and ink[cover == 0].mean() < 0.003


def test_faint_words_and_a_picture_on_a_scan_are_kept(tmp_path):
    sheet, _ = lettered_sheet(420)
    faint = write(sheet, (20, 220), 195)
    photo = Image.open(corpus.photo(tmp_path / "photo.jpg")).reduce(8)
    sheet.paste(photo, (300, 280))
    ink = printed(scanned(sheet))
    assert ink[faint == 1].mean() > 0.9 and not ink[270:, :280].any()
    assert dots.thermal_darkness(ink[280:376, 300:428]) == pytest.approx(
        1 - np.mean(photo) / 255, abs=0.15)


def test_pale_words_on_a_grainy_ground_are_not_whitened_away():
    sheet = Image.new("L", (576, 260), 170)
    for line in range(5):
        write(sheet, (20, 10 + 36 * line), 0)
    pale = write(sheet, (20, 200), 255, typeface="DejaVuSans-Bold.ttf")
    ink = printed(scanned(sheet))
    assert ink[fringe(pale)].mean() > ink[pale == 1].mean() + 0.1


def photos(tmp_path):
    rng = np.random.default_rng(1)
    landscape = Image.open(corpus.photo(tmp_path / "photo.jpg")).resize((576, 432))
    yield np.asarray(landscape)
    yield np.asarray(landscape) / 3 + 140
    yield 190 + 45 * grounds.smooth_noise(rng, (432, 576), 110)  # gravel
    captioned = Image.fromarray(np.linspace([225] * 576, [185] * 576, 432).astype(np.uint8))
    captioned.paste(landscape, (0, 280))
    write(captioned, (20, 20), 0, "Greetings")
    yield np.asarray(captioned)


def test_photos_stay_dithered(tmp_path):
    for photo in photos(tmp_path):
        auto, diffused = (printed(photo.clip(0, 255), f"Halftone={method}")[80:]
                          .reshape(-1, 32, 18, 32).mean(axis=(1, 3))
                          for method in ("Auto", "Diffusion"))
        assert np.abs(auto - diffused).max() < 0.06


@pytest.mark.parametrize("white", [True, False])
def test_tesseract_reads_text_on_tints(white):
    pdf, text = grounds.tinted_bands(3, [20, 40, 60, 80], white)
    assert lettering.accuracy(grounds.bands(documents.printed(pdf, "Trim=None").dots, text)) >= 0.95


def box(ground, height=70, mode="L"):
    picture = Image.new(mode, (576, height + 20), "white")
    ImageDraw.Draw(picture).rectangle((10, 10, 565, height + 9), ground)
    return picture


@pytest.mark.parametrize("ground", [204, 128, 51])
def test_pale_and_dark_words_on_one_tint_each_get_their_own_ground(ground):
    picture = box(ground, 120)
    pale, dark = write(picture, (30, 30), 255), write(picture, (30, 80), 0)
    ink = printed(picture)
    assert not ink[pale == 1].any() and ink[fringe(pale)].all()
    assert ink[dark == 1].all() and not ink[fringe(dark)].any()
    assert dots.thermal_darkness(ink[20:120, 400:550]) == pytest.approx(1 - ground / 255, abs=0.05)


def test_a_tint_that_turns_black_hides_no_black_that_reaches_into_it():
    picture = box(150)
    write(picture, (30, 30), 255)
    ImageDraw.Draw(picture).rectangle((450, 0, 453, 50), 0)
    assert printed(picture)[30, 446:458].tolist() == [1, 1, 0, 0, 1, 1, 1, 1, 0, 0, 1, 1]


def test_a_tint_that_turns_white_keeps_its_outline():
    picture = box(150)
    write(picture, (30, 30), 0)
    ink = printed(picture)
    assert [np.flatnonzero(ink[:, x]).tolist() for x in (10, 500, 565)] == [[10, 11, 78, 79]] * 3


def test_two_tints_that_turn_white_keep_the_border_between_them():
    picture = box(150)
    ImageDraw.Draw(picture).rectangle((400, 10, 565, 79), 90)
    write(picture, (30, 30), 0)
    write(picture, (430, 30), 0, "45%")
    assert printed(picture)[15:75, 398:402].any(axis=1).all()


@pytest.mark.parametrize("form", ["PDF", "raster"])
@pytest.mark.parametrize("color, ground", [
    ("#ffffff", "#e6e6e6"), ("#ffffff", "#d9d9d9"), ("#ffffff", "#ffff00"),
    ("#ff0000", "#4d4d4d"), ("#ff0000", "#008200"), ("#dc3545", "#6c757d"),
    ("#ff8000", "#999999"), ("#0000ff", "#202020"), ("#0000ff", "#000000")])
def test_words_that_differ_little_from_their_ground_in_grey_are_read(color, ground, form):
    def draw(canvas):
        canvas.setFillColor(ground)
        canvas.rect(14, 10, 198, 24, stroke=0, fill=1)
        canvas.setFillColor(color)
        canvas.setFont("Helvetica-Bold", 11)
        canvas.drawString(24, 18, LINE)

    if form == "PDF":
        ink = grounds.printed(documents.pdf(documents.page((80, 16), draw)))
    else:
        picture = box(ground, mode="RGB")
        write(picture, (30, 30), ImageColor.getrgb(color), typeface="DejaVuSans-Bold.ttf")
        ink = printed(picture)
    assert lettering.accuracy([(LINE, dots.plain_picture(ink))]) >= 0.95


def test_the_noise_of_a_jpeg_is_no_reason_to_draw_a_pdf_in_colour():
    made = [code for code in codes.generate(1000, 50) if code.form == "300 dpi JPEG"]
    stream = build.run_filter("pdftoroll", codes.document(made)).stdout
    assert struct.unpack_from("=I", stream, 4 + raster.FIELDS["space"]) == (raster.SGRAY,)


def test_a_faint_panel_with_white_bars_and_dark_words_keeps_its_tone():
    picture = box(225, 120)
    write(picture, (30, 20), 0)
    for top in (70, 100):
        ImageDraw.Draw(picture).rectangle((30, top, 400, top + 8), 255)
    assert dots.thermal_darkness(printed(picture)[60:120, 20:410]) < 0.15


def test_neighbouring_tints_of_one_tone_are_not_taken_for_marks():
    picture = box("#ff8000", mode="RGB")
    ImageDraw.Draw(picture).rectangle((400, 10, 565, 79), "#999999")
    assert dots.thermal_darkness(printed(picture)[20:70, 420:550]) == pytest.approx(0.4, abs=0.05)


@pytest.mark.parametrize("across, down", [(130, 0), (0, 130), (90, 40)])
def test_white_words_on_a_gradient_get_a_black_ground(across, down):
    picture = box(0)
    shades = 200 - np.linspace(0, across, 556) - np.linspace([0], [down], 70)
    picture.paste(Image.fromarray(shades.astype(np.uint8)), (10, 10))
    cover = write(picture, (30, 30), 255)
    ink = printed(picture)
    assert not ink[cover == 1].any() and ink[fringe(cover)].all() and ink[12:78, 400:560].all()


def test_text_on_a_tint_in_a_jpeg_is_read():
    picture = box("#ff9800", mode="RGB")
    write(picture, (30, 30), (255, 255, 255))
    ink = grounds.printed(grounds.as_jpeg(picture))
    assert lettering.accuracy([(LINE, dots.plain_picture(ink))]) >= 0.95


def test_white_words_on_a_red_tint_keep_the_second_colour_round_them():
    picture = box("#ff8080", mode="RGB")
    cover = write(picture, (30, 30), (255, 255, 255))
    ink = printed(picture, "ColorModel=RGB")
    assert not ink[cover == 1].any() and (ink[fringe(cover)] == COLOR).all()


@pytest.mark.parametrize("color, size", [("#cccccc", 40), ("#dddddd", 90), ("#66aaff", 130)])
def test_pale_bold_letters_are_solid(color, size):
    picture = Image.new("RGB", (576, 170), "white")
    cover = write(picture, (10, 10), color, "Hill 4.5", size, "DejaVuSans-Bold.ttf")
    ink = printed(picture)
    assert ink[cover == 1].all() and not ink[cover == 0].any()


def test_a_pale_watermark_does_not_hide_the_text_on_it():
    picture = Image.new("L", (576, 170), 255)
    write(picture, (10, 10), 210, "COPY", 130, "DejaVuSans-Bold.ttf")
    cover = write(picture, (20, 70), 0)
    ink = printed(picture)
    assert ink[cover == 1].all() and ink[fringe(cover)].mean() < 0.15


@pytest.mark.parametrize("color, module, options, expected", [
    ((13, 110, 253), 8, "", BLACK), ((0, 160, 80), 20, "", BLACK), ((170, 170, 170), 12, "", BLACK),
    ((220, 30, 30), 10, "ColorModel=RGB", COLOR)])
def test_the_modules_of_a_coloured_code_are_solid(color, module, options, expected):
    modules = np.kron(codes.encode("QR", "https://example.org/r/2207"), np.ones((module,) * 2, int))
    ink = printed(np.where(modules[..., None], color, 255), options)
    assert np.array_equal(receipts.inked(ink), expected * modules)


def test_8_pt_text_along_a_cheque_is_legible():
    for font in lettering.FONTS:
        pdf, words = lettering.document(5, [(font, 8, "black")] * 8, (152.4, 69.85))
        form, = dots.printed(pdf, "PageSize=2.75x6Rotated")
        upright = dots.impact_picture(form).rotate(90, expand=True)
        assert lettering.accuracy([(words, upright)]) >= 0.9


def test_a_scan_with_some_faded_lines_is_still_whitened():
    sheet = Image.new("L", (576, 420), 210)
    for line in range(13):
        ImageDraw.Draw(sheet).text((20, 20 + 28 * line), f"Rye bread and butter {line} x 7.20",
                                   30 if line < 8 else 180,
                                   ImageFont.truetype("DejaVuSans.ttf", 22))
    scan = sheet + np.random.default_rng(0).normal(0, 2, (420, 576))
    assert len(documents.lines_of(printed(scan.astype(np.uint8)))) == 13
