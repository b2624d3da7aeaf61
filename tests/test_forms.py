"""Rasters on the slip and validation stations."""
import re

import numpy as np
import pytest

from rigs import paper, raster
from rigs.receipts import ink_box, job, printed

GRID = (140, 72)
SLIP_DOTS = {"a776": 420, "b780": 420, "th320": 420, "a760": 660, "th420": 660}
GUIDE_MARGIN = 14  # 0.1 in


def sheet(width, height, *boxes):
    """A page at 300 dpi with black boxes (left, top, width, height), all in inches."""
    pixels = np.full((round(300 * height), round(300 * width)), 255)
    for box in boxes:
        left, top, across, down = (round(300 * inches) for inches in box)
        pixels[top:top + down, left:left + across] = 0
    return raster.Page(pixels, dpi=(300, 300))


def assert_box(dots, expected):
    assert np.abs(np.subtract(ink_box(dots), expected)).max() <= 1, ink_box(dots)


def warnings(result):
    return re.findall("^WARNING: (.*)", result.stderr, re.M)


@pytest.mark.parametrize("model", SLIP_DOTS)
def test_a_raster_of_the_print_zone_prints_dot_for_dot_with_its_top_margin(model):
    dots = np.zeros((700, SLIP_DOTS[model]), bool)
    dots[300:, ::3] = np.random.default_rng(2).random((400, SLIP_DOTS[model] // 3)) < 0.5
    dots[-1, -1] = True
    result = printed(raster.bitmap(dots, dpi=GRID), model=model, options="InputSlot=Slip")
    assert np.array_equal(result.forms[0][:700], dots) and result.kinds == ["eject"]


@pytest.mark.parametrize("model", SLIP_DOTS)
@pytest.mark.parametrize("options", ["InputSlot=Slip", "PageSize=2.75x6", "media=2.75x6",
                                     "media-source=slip"])
def test_a_cheque_lies_against_the_right_hand_guide(model, options):
    result = printed(sheet(2.75, 6, (0.75, 2, 1, 0.5)), model=model, options=options)
    assert not result.receipts
    assert_box(result.forms[0], (SLIP_DOTS[model] + GUIDE_MARGIN - 2 * 140, 144, 140, 36))


@pytest.mark.parametrize("model", SLIP_DOTS)
def test_ink_at_the_foot_of_the_zone_is_not_fed_out_of_the_rollers(model):
    sent = job(sheet(2.75, 6, (1, 5, 1, 0.4)), model=model, options="PageSize=2.75x6").stdout
    assert paper.render(sent, model, form="69.85x152.4").of("eject")[0].rows_after_print == 0
    assert (b"\x1bU" in sent) == (model in ["a776", "b780"])


def test_a_larger_page_lies_at_the_top_left_of_the_chosen_form():
    result = printed(sheet(8.27, 11.69, (0.75, 2, 1, 0.5)), options="PageSize=2.75x6")
    assert_box(result.forms[0], (420 + GUIDE_MARGIN - 2 * 140, 144, 140, 36))


def test_a_lengthwise_cheque_goes_in_left_end_first_with_its_top_at_the_guide():
    result = printed(sheet(6, 2.75, (1, 0.5, 2, 0.25)), options="PageSize=2.75x6Rotated")
    assert_box(result.forms[0], (420 + GUIDE_MARGIN - 105, 72, 35, 144))


def test_upside_down_turns_the_form_end_for_end():
    result = printed(sheet(2.75, 6, (0.5, 1, 1, 0.5)), options="PageSize=2.75x6 UpsideDown=True")
    assert_box(result.forms[0], (420 + GUIDE_MARGIN - 210, 324, 140, 36))


@pytest.mark.parametrize("x, y, dots", [("5mm", "-2mm", (28, -6)), ("-2.54", "25.4mm", (-14, 72))])
def test_offsets_move_the_print(x, y, dots):
    page = sheet(2.75, 6, (1, 2, 0.5, 0.5))
    plain, moved = (ink_box(printed(page, options="PageSize=2.75x6 " + offsets).forms[0])
                    for offsets in ("", f"SlipOffsetX={x} SlipOffsetY={y}"))
    assert (moved[0] - plain[0], moved[1] - plain[1]) == dots


@pytest.mark.parametrize("box, options, inches, side", [
    ((0.15, 1, 2, 1), "", 1, "left of"), ((3, 1, 1.25, 1), "", 0.1, "right of"),
    ((2, 6, 1, 1), "", 0.59, "below"), ((2, 0, 1, 1), "SlipOffsetY=-5.08mm", 0.2, "above")])
def test_ink_outside_the_zone_is_reported_with_its_distance(box, options, inches, side):
    (warning,) = warnings(job(sheet(4.25, 7, box), options="PageSize=4.25x7 " + options))
    distance = re.search(rf"ink up to ([\d.]+) mm {side} the print zone", warning).group(1)
    assert float(distance) == pytest.approx(25.4 * inches, abs=0.4)


def test_a_small_picture_with_no_form_size_loses_nothing():
    picture = sheet(1, 0.5, (0, 0, 1, 0.5))
    assert warnings(job(picture, options="InputSlot=Slip")) == []
    assert_box(printed(picture, options="InputSlot=Slip").forms[0], (280, 0, 140, 36))


def test_each_page_and_copy_is_a_form_and_a_white_page_is_none():
    page = sheet(2.75, 6, (1, 1, 1, 1))
    result = printed(page, sheet(2.75, 6), page, copies=2,
                     options="InputSlot=Slip CashDrawer=Drawer1After")
    assert result.kinds == ["eject"] * 4 + ["drawer"] and len(result.forms) == 4


def test_nothing_meant_for_the_receipt_goes_to_the_slip():
    red = raster.Page(np.full((100, 100, 3), [255, 0, 0]), raster.SRGB)
    result = job(red, options="InputSlot=Slip ColorModel=RGB Logo=1 ExtraFeed=20mm PrintSpeed=50 "
                              "ImageCommand=Compact CutMedia=EndOfPage")
    assert {command.code for command in paper.commands(result.stdout, "a776")} == \
        {"1B 40", "1B 63 30", "1B 55", "1B 2A", "1B 4A", "0C"}
    assert len(warnings(result)) == 2


@pytest.mark.parametrize("model", ["a776", "b780", "th320"])
def test_validation_warns_past_its_four_lines(model):
    short, tall = (sheet(2.75, 6, (1, 0, 1, inches)) for inches in (0.5, 1))
    options = "InputSlot=Validation"
    assert printed(short, model=model, options=options).pieces[0].station == "validation"
    assert warnings(job(short, model=model, options=options)) == []
    assert "below the four validation lines" in job(tall, model=model, options=options).stderr


@pytest.mark.parametrize("model, station", [
    (model, "Validation") for model in ["a760", "th420", "generic80", "generic58"]] + [
    (model, "Slip") for model in ["generic80", "generic58", None]])
def test_a_station_that_the_model_lacks_is_refused(model, station):
    result = job(sheet(1, 1, (0, 0, 1, 1)), model=model, options=f"InputSlot={station}",
                 check=False)
    assert (result.returncode, result.stdout) == (1, b"")
    assert re.search(f"^ERROR: .* has no {station} station", result.stderr, re.M)


@pytest.mark.parametrize("page, cause", [(sheet(8, 2, (0, 0, 1, 1)), "None of page 1 lies in"),
                                         (sheet(1, 18, (0, 0, 1, 1)), "limit of 432 mm")])
def test_a_page_that_cannot_print_is_an_error_before_a_form_is_asked_for(page, cause):
    result = job(page, options="InputSlot=Slip", check=False)
    assert (result.returncode, result.stdout) == (1, b"") and cause in result.stderr
