"""A wide page has its gutters narrowed before it is shrunk, and a page's background is paper."""
import re

import numpy as np
import pytest
from reportlab.graphics.barcode.code128 import Code128
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from PIL import Image

from rigs import build, lettering
from rigs.documents import (A4, DOTS, assert_alike, cells_of, lines_of, lost_points, page, pdf,
                            pixels, printed, runs, text, tint, viewed)
from rigs.dots import plain_picture
from rigs.receipts import ink_box, inked

ITEMS = [("LEEK SOUP", "4.50"), ("FISH PIE AND PEAS", "12.95"), ("REFUND", "-1.35")]
CAPITAL = 10 * 0.718 * 203 / 72  # Helvetica's height at 10 pt, in dots


def price_list(top=60, items=ITEMS, step=8):
    return [mark for row, (name, price) in enumerate(items) for mark in
            (text(15, top + row * step, name), text(195, top + row * step, price, align="right"))]


def size_of(line):
    """Of 10 pt capitals, as a share of true size."""
    return pytest.approx(len(line) / CAPITAL, abs=0.09)


def rule(top, *dashes):
    def draw(canvas):
        canvas.setDash(list(dashes))
        canvas.line(15 * mm, (A4[1] - top) * mm, 195 * mm, (A4[1] - top) * mm)
    return draw


@pytest.mark.parametrize("model, dots", [("a776", 576), ("generic58", 384)])
def test_a_price_list_across_a4_prints_undistorted_at_true_size_and_fills_the_head(model, dots):
    items = [(name[:9], price) for name, price in ITEMS]
    document = pdf(page(A4, *price_list(items=items)))
    paper = printed(document, model=model).dots
    assert dots - 4 <= ink_box(paper)[2] <= dots
    for ours, theirs in zip(lines_of(paper), lines_of(viewed(document)), strict=True):
        for (left, right), (start, end) in zip(cells_of(ours), cells_of(theirs), strict=True):
            assert_alike(ours[:, left:right], theirs[:, start:end], slack=2)


@pytest.mark.parametrize("options", ["MaxGutter=Keep", "fit-to-page", "natural-scaling=90"])
def test_keep_and_the_scaling_options_shrink_the_page_whole(options):
    document = pdf(page(A4, *price_list()))
    assert_alike(printed(document, options).dots, viewed(document, 72 / 180), slack=4)


@pytest.mark.parametrize("marks", [
    [rule(54), rule(62.5)], [rule(54, 3, 2), rule(80, 1, 2)], [tint(0.85, 13, 63, 184, 7)],
    [text(40, 60, "." * 145)],
    [tint(0.15, 13, 44, 184, 8), text(15, 49, "ITEM", grey=1), text(185, 49, "EUR", grey=1)],
    [(13, 54, 0.2, 26), (197, 54, 0.2, 26), (13, 54, 184, 0.2), (13, 80, 184, 0.2),
     (120, 54, 0.2, 26), rule(63, 3, 2)],
], ids=["rules", "dashes", "tint", "leaders", "dark bar", "grid"])
def test_rules_and_tints_do_not_block_a_gutter(marks):
    document = pdf(page(A4, *marks, *price_list()))
    ours = inked(pixels(document) < 208)
    assert ours.shape[0] == pytest.approx(inked(viewed(document)).shape[0], abs=2)


@pytest.mark.parametrize("gutter", [3, 8])
def test_columns_stay_apart_by_the_gutter_when_the_page_must_shrink_too(gutter):
    row = [(15 + 38 * column, 60, 24, 3) for column in range(5)]
    line, = lines_of(printed(pdf(page(A4, *row)), f"MaxGutter={gutter}mm").dots)
    scale = 72 / (5 * 24 + 4 * gutter)
    assert np.diff(cells_of(line, 2).ravel()) / DOTS / scale == pytest.approx(
        [24, gutter] * 4 + [24], abs=0.7)


def test_columns_stay_in_line_from_page_to_page():
    def row(top, name):
        return [(15, top, name, 3), (110, top, 6, 3), (185, top, 10, 3)]

    document = pdf(page(A4, *row(60, 10), *row(66, 20)), page(A4, *row(60, 45), *row(66, 5)))
    lines = lines_of(printed(document).dots)
    assert len({tuple(cells_of(line)[1:].ravel()) for line in lines}) == 1
    assert [len(line) / DOTS for line in lines] == pytest.approx([3] * 4, abs=0.3)


@pytest.mark.parametrize("heading", [
    [text(105, 45, "THE OLD HARBOUR FISH KITCHEN AND SMOKEHOUSE LIMITED", align="centre")],
    [text(15, 40, "THE OLD HARBOUR FISH KITCHEN LIMITED"),
     text(195, 40, "BILL 2207", align="right")],
], ids=["centred", "two cells"])
def test_a_heading_and_a_footer_that_block_the_gutter_are_fitted_on_their_own(heading):
    footer = text(15, 100, "PLEASE NAME THE NUMBER OF THIS BILL WHEN THE AMOUNT IS TRANSFERRED")
    first, *rows, last = lines_of(printed(pdf(page(A4, *heading, *price_list(), footer))).dots)
    assert [size_of(row) for row in rows] == [1] * 3
    assert ink_box(first)[2] >= 570 and ink_box(last)[2] >= 570


def test_a_centred_line_stays_centred():
    document = pdf(page(A4, *price_list(), text(105, 90, "END", align="centre")))
    left, _, width, _ = ink_box(lines_of(printed(document).dots)[-1])
    assert left + width / 2 == pytest.approx(288, abs=4)


def bar_code(canvas):
    Code128("2207", barWidth=1.6 * mm, barHeight=20 * mm, quiet=False).drawOn(canvas, 40, 500)


def modules(canvas):
    dark = np.random.default_rng(1).random((21, 21)) < 0.5
    page(A4, *((20 + 7 * x, 50 + 7 * y, 7, 7) for y, x in np.argwhere(dark)))(canvas)


def picture(ones):
    def draw(canvas):
        noise = np.random.default_rng(1).random((60, 600))
        samples = 255 * (noise > 0.06) if ones else 60 + 100 * noise
        canvas.drawImage(ImageReader(Image.fromarray(samples.astype(np.uint8))), 40, 500, 432, 43)
    return draw


def curve(canvas):
    canvas.bezier(40, 500, 200, 560, 350, 450, 500, 520)


@pytest.mark.parametrize("mark", [bar_code, modules, picture(False), picture(True), curve,
                                  text(15, 100, "LETL", 150, "Helvetica-Bold")],
                         ids=["bars", "modules", "photo", "dither", "curve", "large letters"])
def test_codes_pictures_and_letters_keep_their_shape(mark):
    document = pdf(page(A4, mark))
    ours, theirs = inked(pixels(document) < 240), inked(viewed(document))
    scale = ours.shape[1] / theirs.shape[1]
    assert ours.shape[0] == pytest.approx(theirs.shape[0] * scale, abs=2.5)


def test_a_bar_code_on_its_side_is_not_taken_for_rules():
    def ladder(canvas):
        canvas.rotate(90)
        Code128("2207", barWidth=0.35 * mm, barHeight=45 * mm).drawOn(canvas, 450, -400)

    bars = lines_of(printed(pdf(page(A4, *price_list(), ladder))).dots)[3:]
    assert len(bars) > 12 and len({tuple(cells_of(bar).ravel()) for bar in bars}) == 1
    assert ink_box(bars[0])[2] / DOTS == pytest.approx(45, abs=0.3)


@pytest.mark.parametrize("name, words, percent", [
    ("chromium-till", ["Fish pie with peas 12.95", "Discount -1.35"], 100),
    ("chromium-invoice", ["Sparkling water 12 1.35 16.20"], 75),
    ("libreoffice-invoice", ["Sparkling water 12 1.35 16.20"], 75)])
def test_real_tables_print_large_enough_to_read(name, words, percent):
    sample = build.SAMPLES / f"{name}.pdf"
    said = re.search(r"Printing at ([\d.]+)%", build.run_filter("pdftoroll", sample).stderr)
    assert (float(said[1]) if said else 100) >= percent
    found = lettering.read_text(plain_picture(printed(sample).dots))
    assert all(line.replace(" ", "") in "".join(found.split()) for line in words), found


def test_a_short_rule_alone_in_a_gutter_is_not_lost():
    document = pdf(page(A4, *price_list(), (90, 85, 40, 0.3)))
    assert len(lines_of(printed(document).dots)) == 4


@pytest.mark.parametrize("font", ["Helvetica", "Times-Roman"])
def test_every_decimal_point_survives_at_35_percent(font):
    assert lost_points(0.35, font, 10) == 0


RECEIPT = [text(75, 40, "LEEK SOUP"), text(135, 40, "4.50", align="right"), text(75, 50, "TOTAL")]


@pytest.mark.parametrize("options", ["", "ColorModel=RGB", "MaxGutter=Keep"])
@pytest.mark.parametrize("background", [
    [tint(0.9, 0, 0, *A4), tint(1, 70, 30, 70, 30)], [tint(0.8, 10, 10, 190, 277)],
    [tint(0.3, 0, 0, *A4), tint(1, 70, 30, 70, 30)]], ids=["card", "in margins", "dark"])
def test_a_page_background_prints_as_paper(background, options):
    document = pdf(page(A4, *background, *RECEIPT), page(A4, background[0]))
    assert_alike(printed(document, options).dots, viewed(pdf(page(A4, *RECEIPT))))


def test_text_as_grey_as_the_background_prints_on_its_card():
    document = pdf(page(A4, tint(0.6, 0, 0, *A4), tint(1, 70, 30, 70, 40), *RECEIPT,
                        text(75, 60, "PAID", grey=0.6)))
    assert len(lines_of(printed(document).dots)) == 3


def test_white_lettering_keeps_the_background_round_it():
    document = pdf(page(A4, tint(0.4, 0, 0, *A4), text(75, 20, "HHHH", 20, grey=1), *RECEIPT))
    heading = inked(lines_of(pixels(document) < 200)[0])
    assert len(runs(~heading[len(heading) // 3])) == 8


def test_cream_lettering_on_a_blue_page_prints_in_two_colours():
    def heading(canvas):
        canvas.setFillColorRGB(0.25, 0.44, 0.82)
        canvas.rect(0, 0, *canvas._pagesize, stroke=0, fill=1)
        canvas.setFillColorRGB(1, 1, 0.77)
        canvas.drawString(220, 780, "TOTAL 12.50")
    document = pdf(page(A4, heading, *RECEIPT))
    assert len(lines_of(printed(document, "ColorModel=RGB").dots)) == 3


def test_a_page_of_nothing_but_a_tint_prints_it():
    assert ink_box(printed(pdf(page((80, 30), tint(0.5, 0, 0, 80, 30)))).dots)[2] > 570
