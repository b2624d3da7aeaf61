"""Every line of a PDF prints, and one in the margin does not shrink the rest."""
import random

import numpy as np
import pytest

from rigs import build
from rigs.documents import A4, DOTS, cells_of, lines_of, page, pdf, printed, text, viewed

SIZES = [(58, 60), (80, 42), (80, 120), (105, 148), (148, 210), A4, (215.9, 279.4)]
KITCHEN_ORDER = pdf(page((80, 42), text(4, 7, "Table 7"), text(76, 7, "19:42", align="right"),
                         text(4, 15, "2 x Leek soup"), text(4, 22, "1 x Fish pie"),
                         text(4, 29, "1 x Satay skewers"), text(4, 36, "NO PEANUTS: allergy")))
BODY = (40, 50, 70, 30)


def random_line(chance, width, baseline):
    """Of letters that are in one piece and stay apart when shrunk, so that they can be counted."""
    def letters(room):
        return " ".join(chance.choices("HNUDB8", k=chance.randint(1, int(room / 5))))

    left = chance.choice([4, 9, chance.uniform(4, width / 3)])
    right = chance.choice([width - 4, width - 9, chance.uniform(2 * width / 3, width - 4)])
    size, room = chance.choice([10, 11, 12]), right - left
    return chance.choice([
        [text(left, baseline, letters(room), size)],
        [text(right, baseline, letters(room / 2), size, align="right")],
        [text(width / 2, baseline, letters(room), size, align="centre")],
        [text(left, baseline, letters(room / 2), size),
         text(right, baseline, letters(room / 3), size, align="right")],
        [text(left + room * column / 3, baseline, letters(room / 3), size) for column in range(3)]])


def random_page(chance, size):
    """Most lines are near the top and the bottom, where rules about margins apply."""
    places = np.arange(chance.uniform(4, 9), size[1] - 1, chance.uniform(5, 7))
    chosen = [y for y in places if chance.random() < (0.6 if min(y, size[1] - y) < 32 else 0.1)]
    return page(size, *(mark for y in chosen or places[:1]
                        for mark in random_line(chance, size[0], y)))


def letters_by_line(dots):
    return [len(cells_of(line, 2)) for line in lines_of(dots)]


@pytest.mark.parametrize("seed", range(16))
def test_every_line_that_poppler_shows_is_on_the_paper_whole(seed):
    chance = random.Random(seed)
    size, count = SIZES[seed % len(SIZES)], chance.randint(1, 3)
    document = pdf(*(random_page(chance, size) for _ in range(count)))
    model = chance.choice(build.MODELS + ["generic58"] * 3 * (size[0] < 150))
    if model == "generic58" and size[0] > 150:
        model = "generic80"  # at a quarter of their size, letters run together
    shown = [letters for number in range(1, count + 1)
             for letters in letters_by_line(viewed(document, number=number))]
    options = chance.choice(["", "", "MaxGutter=Keep", "fit-to-page"])
    assert letters_by_line(printed(document, options, model).dots) == shown


def test_a_kitchen_order_for_wider_paper_prints_whole_and_at_true_size():
    ours = lines_of(printed(KITCHEN_ORDER, model="generic58").dots)
    theirs = lines_of(viewed(KITCHEN_ORDER))
    assert len(ours) == len(theirs) == 5
    for line, shown in zip(ours, theirs):
        assert np.diff(cells_of(line)) == pytest.approx(np.diff(cells_of(shown)), abs=2)


@pytest.mark.parametrize("options", ["", "MaxGutter=Keep"])
def test_a_margin_line_has_its_gap_closed_or_is_moved_or_scaled(options):
    document = pdf(page(A4, (9, 6, 25, 3), (180, 6, 20, 3), BODY, (9, 286, 144, 4)),
                   page(A4, (190, 6, 10, 3), BODY))
    closed, body, scaled, moved, _ = lines_of(printed(document, options).dots)
    for line, widths, height in [(closed, [25, 20], 3), (body, [70], 30), (scaled, [71.6], 2),
                                 (moved, [10], 3)]:
        assert np.diff(cells_of(line)).ravel() / DOTS == pytest.approx(widths, abs=0.4)
        assert len(line) / DOTS == pytest.approx(height, abs=0.3)


def test_a_footer_of_several_lines_does_not_shrink_the_body():
    document = pdf(page(A4, BODY, (9, 278, 150, 3), (9, 282, 170, 3), (9, 286, 120, 3)))
    body, *footer = lines_of(printed(document).dots)
    assert len(body) / DOTS == pytest.approx(30, abs=0.3) and len(footer) == 3


def test_drop_leaves_out_only_the_lines_that_would_shrink_the_body():
    document = pdf(page(A4, (45, 10, 30, 3), BODY, (9, 286, 144, 4)))
    heights = [len(line) / DOTS for line in lines_of(printed(document, "MarginLines=Drop").dots)]
    assert heights == pytest.approx([3, 30], abs=0.3)


@pytest.mark.parametrize("options", ["", "MarginLines=Drop"])
def test_rows_of_a_table_at_a_page_break_are_not_margin_lines(options):
    def rows(*baselines):
        return page(A4, *(mark for y in baselines for mark in
                          (text(10, y, "ITEM " + "H" * (8 if y in (12, 288) else 2)),
                           text(200, y, "400", align="right"))))

    lines = lines_of(printed(pdf(rows(276, 282, 288), rows(12, 18, 24)), options).dots)
    assert len(lines) == 6 and len({tuple(cells_of(line)[-1]) for line in lines}) == 1
