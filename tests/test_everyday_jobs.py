"""Everyday jobs, sent with lp and no options, against poppler's or Pillow's view of each file."""
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps

from rigs import build, paper
from rigs.documents import (A4, DOTS, assert_alike, encoded, flag, page, pdf, plain_pdf, qpdf, runs,
                            viewed)
from rigs.receipts import CUT_MARGIN, content, ink_box, inked, texture

SAMPLES = build.SAMPLES
FLAG = pdf(page((80, 60), *flag(10, 10)))
TEST_PAGE = Path("/usr/share/cups/data/testprint")


@pytest.fixture(scope="module")
def queue(scheduler):
    return scheduler.add_queue("a776")


@pytest.fixture
def receipt(scheduler, queue):
    """Prints a document, which must give one cut receipt with no waste and no warning."""
    def run(document, *lp_args, filters=("pdftoroll",)):
        job = scheduler.print(queue, document, *lp_args)
        result = paper.render(job.printed)
        assert job.filters == [*filters, "rastertoescpos"]
        assert not re.search("^[WE] ", job.log, re.M) and result.kinds == ["cut"]
        assert result.dots[0].any() and result.dots[-CUT_MARGIN - 1].any()
        return result.dots
    return run


@pytest.mark.parametrize("name", ["receipt-80x150", "short-80x45", "long-80x1200",
                                  "a4-narrow-column", "chromium-letter"])
def test_a_sample_that_fits_prints_whole_at_true_size(receipt, name):
    assert_alike(receipt(SAMPLES / f"{name}.pdf"), viewed(SAMPLES / f"{name}.pdf"))


def test_a_full_a4_page_shrinks_just_enough(receipt):
    document = SAMPLES / "a4-full-width.pdf"
    dots = receipt(document, "-o", "MaxGutter=Keep")
    width = ink_box(dots)[2]
    assert 572 <= width <= 576
    assert_alike(dots, viewed(document, width / ink_box(viewed(document))[2]), slack=5)


def test_a_footer_far_below_comes_25_mm_after_the_rest(receipt):
    view = inked(viewed(SAMPLES / "footer-far-below.pdf"))
    start, length = max(runs(~view.any(axis=1)), key=lambda run: run[1])
    expected = np.delete(view, np.s_[start + round(25 * DOTS):start + length], axis=0)
    assert length > 150 * DOTS
    assert_alike(receipt(SAMPLES / "footer-far-below.pdf"), expected)


def test_chromiums_header_and_footer_do_not_shrink_the_receipt(receipt):
    with_lines = SAMPLES / "chromium-letter-headers.pdf"
    assert ink_box(viewed(with_lines))[2] > 190 * DOTS
    body = receipt(with_lines, "-o", "MarginLines=Drop")
    assert_alike(body, viewed(SAMPLES / "chromium-letter.pdf"))
    whole = receipt(with_lines)
    assert len(whole) > len(body) and content(body).tobytes() in whole.tobytes()


@pytest.mark.parametrize("name", ["chromium-a4-long", "chromium-a4-long-headers"])
def test_a_web_page_of_two_sheets_is_one_receipt_with_no_gap(receipt, name):
    dots = receipt(SAMPLES / f"{name}.pdf", "-o", "MarginLines=Drop")
    lines = runs(dots.any(axis=1))
    assert len(lines) == 1 + 70 and np.diff(lines[:, 0]).max() < 6 * DOTS
    assert dots[0].sum() == pytest.approx(40 * DOTS, abs=2)


@pytest.mark.parametrize("width, left, ink", [(72, 0, 72), (58, 5, 48)])
def test_a_page_for_the_head_or_a_narrower_roll_is_centred(receipt, width, left, ink):
    document = pdf(page((width, 50), *flag(left, 10, ink)))
    dots = receipt(document)
    assert_alike(dots, viewed(document))
    assert ink_box(dots)[0] == pytest.approx((576 - ink * DOTS) / 2, abs=1.5)


def test_a_page_with_rotate_prints_as_a_viewer_shows_it(receipt, tmp_path):
    document = qpdf(pdf(page((150, 80), *flag(10, 10, 120, 60))), tmp_path, "--rotate=90")
    assert ink_box(viewed(document))[2] == pytest.approx(60 * DOTS, abs=2)
    assert_alike(receipt(document), viewed(document))


def test_only_the_crop_box_of_a_label_sheet_prints(receipt):
    document = plain_pdf(b"320 520 150 20 re 320 450 20 80 re 20 20 550 100 re f",
                         b"/MediaBox [0 0 595 842] /CropBox [300 400 500 600]")
    assert ink_box(viewed(document))[2] == pytest.approx(150 * 203 / 72, abs=2)
    assert_alike(receipt(document), viewed(document))


@pytest.mark.parametrize("setup", [b"", b"<< /PageSize [595 842] >> setpagedevice"])
def test_postscript_takes_the_same_route(receipt, setup):
    marks = b"72 700 144 18 rectfill 72 646 18 72 rectfill"
    expected = viewed(plain_pdf(marks.replace(b"rectfill", b"re f"), b"/MediaBox [0 0 595 842]"))
    assert_alike(receipt(b"%!PS\n" + setup + b"\n" + marks + b" showpage\n"), expected)


def test_a_head_wide_picture_prints_dot_for_dot(receipt):
    greys = np.array(Image.open(SAMPLES / "wide-576x160.png").convert("L"))
    rows = np.flatnonzero((greys < 128).any(axis=1))
    greys = greys[rows[0]:rows[-1] + 1]
    dots = content(receipt(SAMPLES / "wide-576x160.png", filters=["imagetoroll"]))
    assert dots[greys < 32].all() and not dots[greys > 224].any()


def test_a_small_logo_at_72_dpi_prints_dot_for_dot_in_the_middle(receipt):
    logo = texture(80, 200)
    dots = receipt(encoded(np.where(logo, 0, 255), dpi=(72, 72)), filters=["imagetoroll"])
    assert np.array_equal(content(dots), np.pad(logo, ((0, 0), (188, 188))))


def test_a_phones_photo_prints_upright_across_the_head(receipt, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    stored = Image.fromarray(~inked(viewed(FLAG))).resize((3264, 2448)).convert("RGB")
    stored.save(tmp_path / "photo.jpg", exif=exif)
    upright = ImageOps.exif_transpose(Image.open(tmp_path / "photo.jpg"))
    upright = upright.resize((576, 768), Image.NEAREST)
    assert_alike(receipt(tmp_path / "photo.jpg", filters=["imagetoroll"]),
                 np.array(upright.convert("L")) < 128)


@pytest.mark.parametrize("size", ["Custom.80x30mm", "A4"])
def test_the_queues_page_size_does_not_matter(receipt, size):
    assert_alike(receipt(FLAG, "-o", f"media={size}"), viewed(FLAG))


def test_the_document_options_survive_lp(scheduler, queue):
    document = pdf(*(page(A4, (20, 20, 5 * number, 5)) for number in range(1, 7)))
    job = scheduler.print(queue, document, "-n", 2, "-P", "2-5", "-o", "page-set=even",
                          "-o", "outputorder=reverse", "-o", "CutMedia=EndOfPage",
                          "-o", "orientation-requested=4")
    heights = [ink_box(dots)[3] / DOTS for dots in paper.render(job.printed).receipts]
    assert heights == pytest.approx([20, 10, 20, 10], abs=0.3)


@pytest.mark.parametrize("kind", ["tiff", "gif", "bmp"])
def test_other_pictures_print_pixel_for_dot(scheduler, queue, kind):
    shape = inked(viewed(pdf(page((80, 80), *flag(10, 10, 30, 60)))))
    job = scheduler.print(queue, encoded(np.where(shape, 0, 255), kind))
    assert job.filters == ["imagetoroll", "rastertoescpos"]
    assert np.array_equal(inked(paper.render(job.printed).dots), shape)


def test_the_cups_test_page_prints(scheduler, queue):
    job = scheduler.print(queue, TEST_PAGE)
    assert job.filters[0] == "bannertopdf"
    assert ink_box(paper.render(job.printed).dots)[2] > 500


def test_a_banner_page_prints_before_the_document(scheduler, queue):
    job = scheduler.print(queue, FLAG, "-o", "job-sheets=standard")
    banner, document = paper.render(job.printed).receipts
    assert job.filters[0] == "bannertopdf" and banner.any()
    assert_alike(document, viewed(FLAG))
