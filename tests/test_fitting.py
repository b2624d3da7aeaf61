"""Where a PDF's ink lands on the roll or a form, and the standard options that move it."""
import numpy as np
import pytest
from reportlab.lib.colors import white
from reportlab.lib.units import mm

from rigs import build, paper
from rigs.documents import (A4, DOTS, assert_alike, flag, page, pdf, pixels, plain_pdf, printed,
                            qpdf, runs, viewed)
from rigs.receipts import ink_box, inked

FLAG = pdf(page((80, 60), *flag(10, 10)))
WIDE = pdf(page(A4, *flag(20, 50, 144, 40)))
NUMBERED = pdf(*(page((80, 30), (5, 5, 10 * number, 3)) for number in range(1, 6)))
HEADER, FOOTER = [(9, 6, 25, 3), (100, 6, 20, 3)], [(9, 288, 50, 3), (195, 288, 6, 3)]


def boxes(result):
    """Left, top, width and height of the ink on each receipt, in mm."""
    return [tuple(np.divide(ink_box(dots), DOTS)) for dots in result.receipts]


def widths(document, options="", **keywords):
    return [box[2] for box in boxes(printed(document, "CutMedia=EndOfPage " + options, **keywords))]


def near(expected):
    return pytest.approx(expected, abs=0.3)


@pytest.mark.parametrize("left, width, lands", [(10, 30, 6), (50, 20, 46), (1, 60, 0),
                                                (19, 60, 12), (0, 72, 0)])
def test_a_roll_wide_page_keeps_its_place_unless_an_edge_would_be_lost(left, width, lands):
    result = printed(pdf(page((80, 40), (left, 12, width, 5))), "Trim=None")
    assert boxes(result) == [near((lands, 12, width, 5))]


@pytest.mark.parametrize("left", [13.37, 138])
def test_72_mm_of_ink_anywhere_on_a_sheet_is_not_scaled(left):
    assert boxes(printed(pdf(page(A4, (left, 40, 72, 200))))) == [near((0, 0, 72, 200))]


@pytest.mark.parametrize("model, options, dots", [("generic58", "", 384), ("a776", "", 576),
                                                  ("a776", "PaperWidth=82.5mm", 640)])
def test_wider_ink_shrinks_to_each_head_and_loses_no_edge(model, options, dots):
    comb = [(20 + 16 * tooth, 50, 1, 50) for tooth in range(10)]
    ink = inked(printed(pdf(page(A4, *comb)), options + " MaxGutter=Keep", model).dots)
    assert dots - 3 <= ink.shape[1] <= dots and len(runs(ink[20])) == 10
    assert ink.shape[0] == pytest.approx(dots * 50 / 145, abs=2)


def test_one_factor_holds_for_the_whole_document():
    document = pdf(page((80, 50), (5, 5, 40, 5)), page(A4, (20, 20, 144, 5)))
    assert widths(document) == near([20, 72])


def test_a_page_that_is_not_printed_does_not_shrink_the_rest():
    document = pdf(page((80, 50), (5, 5, 40, 5)), page(A4, (20, 20, 144, 5)))
    assert widths(document, "page-ranges=1") == near([40])


def test_columns_stay_in_line_from_page_to_page():
    document = pdf(page(A4, (30, 20, 60, 5)), page(A4, (30, 20, 10, 5)))
    first, second = boxes(printed(document, "CutMedia=EndOfPage"))
    assert first[0] == second[0]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_rotate_and_an_offset_crop_box_work_together(angle):
    document = plain_pdf(b"120 220 100 20 re 120 150 20 80 re 0 0 500 50 re f",
                         b"/MediaBox [-10 -20 595 842] /CropBox [100 130 300 310] /Rotate %d"
                         % angle)
    assert_alike(printed(document).dots, viewed(document))


def test_user_unit_sets_the_size():
    document = plain_pdf(b"10 10 72 36 re f", b"/MediaBox [0 0 113 100] /UserUnit 2")
    assert boxes(printed(document))[0][2:] == near((50.8, 25.4))


def test_a_filled_in_form_field_prints():
    def field(canvas):
        canvas.acroForm.textfield(value="Paid in full", x=20, y=20, width=150, height=20,
                                  borderColor=white, fillColor=white)

    document = pdf(page((80, 40), field))
    assert_alike(printed(document).dots, viewed(document), slack=4)


def test_a_pale_background_does_not_count_as_ink():
    document = pdf(page(A4, lambda canvas: canvas.setFillGray(0.96), (0, 0, *A4),
                        lambda canvas: canvas.setFillGray(0), (20, 20, 60, 10)))
    assert boxes(printed(document))[0][2:] == near((60, 10))


def test_on_a_roll_wide_page_a_pale_tint_is_drawn_beyond_the_ink():
    document = pdf(page((80, 100), lambda canvas: canvas.setFillGray(0.94), (10, 10, 60, 30),
                        lambda canvas: canvas.setFillGray(0), (20, 20, 40, 10)))
    assert ink_box(pixels(document) < 250)[1::2] == pytest.approx((10 * DOTS, 30 * DOTS), abs=2)


def test_white_pages_use_no_paper():
    assert printed(pdf(page(A4), page((80, 100)))).pieces == []
    assert widths(pdf(page(A4), page(A4, (20, 20, 60, 10)), page(A4))) == near([60])


@pytest.mark.parametrize("options", ["", "outputorder=reverse"])
def test_a_browsers_last_sheet_with_only_its_header_and_footer_shrinks_nothing(options):
    document = pdf(page(A4, *HEADER, (10, 12, 70, 100), *FOOTER), page(A4, *HEADER, *FOOTER))
    dropped = printed(document, options + " MarginLines=Drop")
    assert [box[2:] for box in boxes(dropped)] == [near((70, 100))]
    heights = runs(printed(document, options).dots.any(axis=1))[:, 1] / DOTS
    assert sorted(heights) == near([3, 3, 3, 3, 100])


def test_a_header_and_footer_stay_if_they_cost_nothing():
    dots = printed(pdf(page(A4, *HEADER, (10, 20, 191, 100), *FOOTER))).dots
    assert len(runs(dots.any(axis=1))) == 3


def test_a_page_number_in_the_far_corner_is_moved_and_not_lost():
    dots = printed(pdf(page(A4, (10, 40, 70, 100), (190, 280, 8, 3)))).dots
    (_, body), (start, footer) = runs(dots.any(axis=1))
    assert np.divide([body, footer, dots[start + 1].sum()], DOTS) == near([100, 3, 8])


def test_pages_that_end_early_keep_a_gap_between_them():
    dots = printed(pdf(*[page(A4, (20, 20, 60, 50))] * 2)).dots
    assert runs(dots.any(axis=1)).ravel() / DOTS == near([0, 50, 75, 50])


@pytest.mark.parametrize("options, copies, pages", [
    ("", 2, [1, 2, 3, 4, 5] * 2),
    ("Collate=False page-ranges=1-2", 2, [1, 1, 2, 2]),
    ("multiple-document-handling=separate-documents-uncollated-copies page-ranges=1-2", 2,
     [1, 1, 2, 2]),
    ("page-ranges=1,3-4", 1, [1, 3, 4]),
    ("page-ranges=4-2147483647", 1, [4, 5]),
    ("page-set=odd", 1, [1, 3, 5]),
    ("page-set=even outputorder=reverse", 1, [4, 2]),
    ("page-delivery=reverse-order-face-up page-ranges=-2", 1, [2, 1])])
def test_pages_come_as_asked(options, copies, pages):
    assert widths(NUMBERED, options, copies=copies) == near([10 * number for number in pages])


@pytest.mark.parametrize("option, anticlockwise", [
    ("landscape", 1), ("orientation-requested=4", 1),
    ("orientation-requested=5", 3), ("orientation-requested=6", 2)])
def test_a_page_is_turned_as_ipp_defines(option, anticlockwise):
    assert_alike(printed(FLAG, option).dots, np.rot90(viewed(FLAG), anticlockwise))


def test_a_wide_banner_prints_lengthwise_at_true_size_if_asked():
    banner = pdf(page((600, 70), (10, 5, 580, 60)))
    assert boxes(printed(banner, "landscape"))[0][2:] == near((60, 580))


@pytest.mark.parametrize("option, width", [
    ("fit-to-page", 72), ("print-scaling=fit", 72), ("print-scaling=fill", 72),
    ("print-scaling=none", 40), ("natural-scaling=50", 20)])
def test_scaling_options(option, width):
    """Fitting allows two dots a side for measuring the ink, which is 0.9 mm once enlarged."""
    result = printed(FLAG, option)
    assert boxes(result)[0][2] == pytest.approx(width, abs=0.9) and result.warnings == []


def test_with_scaling_forbidden_the_right_is_cut_off_with_a_warning():
    result = printed(WIDE, "print-scaling=none")
    assert_alike(result.dots, inked(viewed(WIDE))[:, :576])
    assert len(result.warnings) == 1 and "72.0 mm is cut off" in result.warnings[0]


def test_options_that_mean_nothing_on_a_roll_get_a_warning_each():
    options = ["number-up=2", "sides=two-sided-long-edge", "page-border=single", "mirror=true",
               "page-ranges=3-1", "page-set=some", "print-scaling=huge", "natural-scaling=0"]
    result = printed(FLAG, " ".join(options))
    assert [sum(option in line for line in result.warnings) for option in options] == [1] * 8
    assert_alike(result.dots, viewed(FLAG))


def test_what_dialogs_send_by_default_gets_no_warning():
    assert printed(FLAG, "number-up=1 sides=one-sided Duplex=None page-set=all print-scaling=auto "
                         "orientation-requested=3 outputorder=normal nofit-to-page").warnings == []


def test_a_pdf_that_only_forbids_copying_prints(tmp_path):
    locked = qpdf(FLAG, tmp_path, "--encrypt", "", "owner", "256", "--extract=n", "--")
    assert_alike(printed(locked).dots, viewed(FLAG))


def test_red_lands_in_the_second_colour_after_fitting():
    dots = printed(build.SAMPLES / "chromium-letter-headers.pdf", "ColorModel=RGB").dots
    lines = [dots[start:start + length] for start, length in runs(dots.any(axis=1))]
    inks = [set(np.unique(line)) - {paper.WHITE} for line in lines]
    assert [index for index, ink in enumerate(inks) if ink != {paper.BLACK}] == [1, 8]
    assert inks[1] == inks[8] == {paper.COLOR}


def on_form(dots):
    """In mm: from the guide to the ink's right edge, top, width and height."""
    left, top, width, height = ink_box(dots)
    return ((dots.shape[1] - left - width) * 25.4 / 140 + 2.5, top * 25.4 / 72, width * 25.4 / 140,
            height * 25.4 / 72)


def test_each_page_is_a_form_and_none_is_scaled_or_trimmed():
    result = printed(pdf(page((150, 100), (40, 30, 100, 10)), page((150, 100), (100, 5, 20, 10))),
                     "InputSlot=Slip fit-to-page", "a760")
    assert [on_form(form) for form in result.forms] == [
        pytest.approx(box, abs=0.5) for box in [(10, 30, 100, 10), (30, 5, 20, 10)]]
    assert len(result.warnings) == 1 and "true size" in result.warnings[0]


def test_a_cheque_is_turned_to_go_in_by_its_left_end():
    result = printed(pdf(page((152.4, 69.85), (20, 10, 100, 5))), "PageSize=2.75x6Rotated")
    assert on_form(result.forms[0]) == pytest.approx((10, 20, 5, 100), abs=0.5)
    assert result.warnings == []


def test_ink_outside_the_zone_gets_a_warning_that_says_how_far():
    result = printed(pdf(page((100, 100), (11.3, 20, 60, 10))), "InputSlot=Slip")
    assert len(result.warnings) == 1 and "left of the print zone" in result.warnings[0]
    assert float(result.warnings[0].split(" mm")[0].split()[-1]) == pytest.approx(10, abs=0.3)


def test_a_browsers_header_and_footer_are_kept_on_a_form():
    result = printed(pdf(page(A4, *HEADER, (100, 40, 70, 20), *FOOTER)), "InputSlot=Slip", "a760")
    assert len(runs(result.forms[0].any(axis=1))) == 3


def test_shrunk_text_is_drawn_anew_and_so_matches_text_set_small():
    def line(factor):
        def draw(canvas):
            canvas.scale(factor, factor)
            canvas.rect(0, 0, 70 * mm, 1, stroke=0, fill=1)
            canvas.setFont("Helvetica", 9)
            canvas.drawString(0, 10, "Sparkling water 1.25")
        return pdf(page((80 * factor, 20 * factor), draw))

    assert_alike(printed(line(20)).dots, viewed(line(1), 72 / 70), slack=4)
