"""Plain text that a till has laid out in columns, on narrower paper and in other scripts."""
import re
import textwrap

import numpy as np
import pytest
from PIL import Image

from rigs import lettering
from rigs.text import content, ink_box, printed

COMPRESSED = {"a776": b"\x1b\x16\x01", "generic58": b"\x1bM\x01"}
GOODS = [("Flat white", "2", "7.20"), ("Salmon bagel", "12", "163.20"), ("Tea", "1", "2.50")]
PROSE = ("Goods may be returned within thirty days if they are unused.  Please bring this receipt, "
         "and we will be glad to help on any day of the week.")


def receipt(width):
    return ["Corner Shop".center(width).rstrip(), "=" * width,
            *(f"{name:<{width - 16}}{count:>4}{price:>12}" for name, count, price in GOODS),
            "Tip".ljust(width - 4, ".") + "1.00"]


def words(lines):
    return [re.findall(r"[\w*]+(?:\.\d\d)?", line) for line in lines]


@pytest.mark.parametrize("model, width", [
    ("a776", 48), ("a776", 56), ("generic58", 40), ("generic58", 42)])
def test_columns_that_fit_the_compressed_pitch_print_unchanged_in_it(model, width):
    out = printed("\n".join(receipt(width)), model=model)
    assert out.text == receipt(width) and content(out.job).startswith(COMPRESSED[model])


@pytest.mark.parametrize("width", [32, 40, 42, 44])
def test_columns_that_fit_are_left_alone(width):
    text = "\n".join(receipt(width)) + "\n"
    assert content(printed(text).job) == text.encode()


@pytest.mark.parametrize("model, options, width, columns", [
    ("generic58", "", 48, 32), ("a776", "", 80, 44), ("a776", "TextPitch=Standard", 48, 44),
    ("a776", "cpi=15", 48, 44), ("a776", "TextPitch=Compressed", 64, 56),
    ("a776", "InputSlot=Slip", 64, 42), ("a776", "TextWidth=2", 40, 22)])
def test_padding_is_shortened_and_every_column_still_lines_up(model, options, width, columns):
    lines = printed("\n".join(receipt(width)), options, model).text
    assert words(lines) == words(receipt(width))
    assert {len(line) for line in lines[1:]} == {columns}
    assert len({re.search(r"\d ", line).start() for line in lines[2:5]}) == 1
    assert abs(lines[0].index("Corner") - (columns - len("Corner Shop")) / 2) <= 1


@pytest.mark.parametrize("padding", ["\xa0" * 44, "\u3000" * 22, "\t" * 6])
def test_other_spaces_are_padding_too(padding):
    assert printed(f"Tea{padding}2.50", model="generic58").text == [f"{'Tea':<28}2.50"]


@pytest.mark.parametrize("model, columns", [("a776", 48), ("generic58", 32)])
@pytest.mark.parametrize("leader", ["..", ". "])
def test_prices_stay_on_their_lines_after_a_leader_and_a_space(leader, model, columns):
    lines = [f"{name} {leader * 24}"[:46 - len(price)] + f" ${price}"
             for name, price in [("Flat white", "7.20"), ("Salmon bagel", "163.20")]]
    out = printed("\n".join(lines), model=model).text
    assert words(out) == words(lines) and {len(line) for line in out} == {columns}
    assert all(" $" in line for line in out)


def test_a_shortened_box_keeps_its_corners_and_a_card_its_stars():
    lines = ["┌" + "─" * 40 + "┬" + "─" * 17 + "┐", f"│{' Total':<40}│{'9.00 ':>17}│",
             "└" + "─" * 40 + "┴" + "─" * 17 + "┘", "- " * 30, f"{'VISA ************1234':<56}9.00"]
    out = printed("\n".join(lines), model="generic58").text
    sides = {tuple(m.start() for m in re.finditer("[┌┬┐│└┴┘]", line)) for line in out[:3]}
    assert len(out) == 5 and len(sides) == 1 and sides.pop()[::2] == (0, 31)
    assert out[4] == f"{'VISA ************1234':<28}9.00"


def test_a_line_that_is_pushed_out_by_a_long_name_keeps_its_price():
    lines = receipt(44) + [f"{'Family pizza with extra cheese':<32}{'1':>4}{'19.00':>12}"]
    assert words(printed("\n".join(lines)).text) == words(lines)


@pytest.mark.parametrize("price", ["12.50", "12.50 A"])
def test_columns_with_no_padding_to_spare_are_drawn_smaller_and_can_be_read(price):
    names = ["Extra large family pizza with mushrooms and olives"[:47 - len(price)], "Tea", "Soup"]
    lines = [f"{name:<{48 - len(price)}}{price}" for name in names]
    out = printed("\n".join(lines), model="generic58")
    assert out.text == [] and ink_box(out.dots)[3] <= 3 * 30
    picture = Image.fromarray(np.pad(out.dots == 0, 16, constant_values=True)).convert("L")
    picture = picture.resize((picture.width * 3, picture.height * 2))
    assert lettering.accuracy([("\n".join(lines), picture)]) > 0.9


def test_wrap_puts_what_does_not_fit_on_the_next_line():
    assert printed(f"{'Tea':<44}2.50\n{'Pie':<44}3.00", "TextFit=Wrap").text == [
        "Tea", "2.50", "Pie", "3.00"]


@pytest.mark.parametrize("text", [
    PROSE, textwrap.fill(PROSE, 50), textwrap.indent(textwrap.fill(PROSE, 60), "    "),
    "We thought . . . . that it could be put right, but\n"
    "we thought . . . . wrongly, and are sorry to say so",
    "Goods  may be  returned within thirty days  if they are\n"
    "still  in the  box and unused,  and come with a receipt"])
def test_prose_wraps_as_it_does_without_fitting(text):
    assert printed(text).job == printed(text, "TextFit=Wrap").job


def test_prose_wraps_beside_columns_and_under_a_long_rule():
    assert printed("\n".join(receipt(48) + [PROSE])).text[6:] == textwrap.wrap(PROSE, 56)
    line = "Goods  may be returned within thirty days if they are still unused"
    assert printed(f"{'=' * 72}\n{line}").text == ["=" * 44] + textwrap.wrap(line, 44)


def line_boxes(out, count):
    return [ink_box(out.dots[27 * i:27 * i + 27]) for i in range(count)]


@pytest.mark.parametrize("names", [
    ["قهوة", "2 x قهوة", "Cola", "المجموع"], ["קפה", "עוגת שוקולד עם קצפת ותותים טריים", "Cola"]])
def test_prices_keep_their_column_where_lines_begin_in_both_directions(names):
    out = printed("\n".join(f"{name:<33}11.11" for name in names))
    prices = [out.dots[27 * i:27 * i + 27, 32 * 13:] for i in range(len(names))]
    for left, _, right, _ in map(ink_box, prices):
        assert 13 <= left <= 17 and 6 * 13 - 4 <= right <= 6 * 13


def test_columns_that_are_all_right_to_left_run_from_the_right():
    out = printed(f"{'קפה':<20}1.00\n{'עוגה':<20}8.00")
    assert all(right > 560 and left > 250 for left, _, right, _ in line_boxes(out, 2))


@pytest.mark.parametrize("lines", [
    ["お茶      300", "※お茶    300", "①お茶×２300"],
    ["お茶      300", "①②      300", "Café      300"],
    ["お茶      300", "お茶×2    300", "2×Tea     300"],
    ["お茶      300", "2×Tea     300", "3×Tea     300"],
], ids=["beside CJK", "on a line of its own", "counted as one", "only in Latin lines"])
def test_prices_line_up_whichever_width_the_till_gave_to_signs(lines):
    boxes = line_boxes(printed("\n".join(lines)), len(lines))
    assert all(13 * 13 - 3 <= right <= 13 * 13 for _, _, right, _ in boxes)


def test_a_japanese_tills_box_is_of_wide_characters():
    out = printed("┌────┐\n│お茶 300│\n└────┘".encode("cp932"), "TextEncoding=CP932")
    assert len({(left, right) for left, _, right, _ in line_boxes(out, 3)}) == 1


@pytest.mark.parametrize("document, markup", [
    ("{border: line}\n茶 | 300\n-\nTea | 300", True), ("{border: line}\nTea | 3\nשלום | 3", True),
    ("┌────────┐\n│ שלום 3 │\n│ Tea  3 │\n└────────┘", False)])
def test_a_boxs_sides_are_straight_beside_drawn_text(document, markup):
    dots = printed(document, markup=markup).dots
    left, top, right, bottom = ink_box(dots)
    for side in dots[top + 3:bottom - 3, :13], dots[top + 3:bottom - 3, right - 4:]:
        strokes = {row.tobytes() for row in side if 0 < row.sum() < 4}
        assert len(strokes) == 1


PAGES = "one\fmore\ntwo\f\ffour\f"


@pytest.mark.parametrize("options, pieces", [
    ("page-ranges=2", [["more", "two"]]), ("page-ranges=1,4-", [["one", "four"]]),
    ("page-set=odd", [["one"]]), ("page-set=Even", [["more", "two", "four"]]),
    ("outputorder=reverse", [["four", "more", "two", "one"]]),
    ("outputorder=reverse page-ranges=1-2 CutMedia=EndOfPage", [["more", "two"], ["one"]]),
    ("page-ranges=1-2 UpsideDown=True", [["two", "more", "one"]]),
    ("page-set=even InputSlot=Slip", [["more", "two"], ["four"]])])
def test_pages_are_chosen_and_ordered(options, pieces):
    out = printed(PAGES, options)
    assert [piece.text for piece in out.pieces] == pieces and out.warnings == []


def test_a_cut_ends_a_page_and_properties_of_skipped_pages_hold():
    out = printed("{w: 3; a: left}\n|a\n=\nb|\n=\nc|\n=", "page-ranges=2-3 outputorder=reverse",
                  markup=True)
    assert [piece.text for piece in out.pieces] == [["  c"], ["  b"]]


@pytest.mark.parametrize("option", [
    "number-up=2", "landscape", "fit-to-page", "sides=two-sided-long-edge", "columns=2",
    "page-left=36", "prettyprint", "page-ranges=x"])
def test_a_standard_option_that_cannot_apply_gets_a_warning(option):
    out = printed("x", option)
    assert len(out.warnings) == 1 and option in out.warnings[0] and out.text == ["x"]


def test_what_a_print_dialog_always_sends_gets_none():
    options = "number-up=1 sides=one-sided orientation-requested=3 page-set=all outputorder=normal"
    assert printed("x", options).warnings == []
