"""The self-test page: what it says of itself is true on a printer that follows its guide."""
import unicodedata

import numpy as np
import pytest
from PIL import Image

from rigs import build, codes, paper
from rigs.paper import BLACK, COLOR

# From the vendor's SDK.
TPG_PAGES = dict(enumerate("cp437 cp850 cp852 cp860 cp863 cp865 cp858 cp866 cp1252 cp862 cp737 "
                           "cp874 cp857 cp1251 cp1255 kz1048".split()))


def self_test(model="a776", options="", **keywords):
    return build.run_filter("commandtoescpos", b"#CUPS-COMMAND\nPrintSelfTestPage\n", model,
                            options, **keywords).stdout


def count_stairs(dots, ink):
    """Six steps of 8 rows, each 32 dots shorter, with no seam."""
    stairs = np.arange(200) < np.repeat(np.arange(196, 35, -32), 8)[:, None]
    return sum(np.array_equal(dots[y:y + 48, :200], stairs * ink) for y in range(len(dots)))


@pytest.mark.parametrize("model", build.MODELS)
def test_every_model_prints_one_page_with_each_of_its_image_commands(model):
    named = model in build.NAMED_MODELS
    printed = paper.render(self_test(model, "PaperColor=Red" * named), model)
    assert printed.kinds.count("cut") == 1 and "nonvolatile" not in printed.kinds
    assert printed.modes == []
    assert count_stairs(printed.dots, BLACK) == 3
    assert count_stairs(printed.dots, COLOR) == named
    picture = Image.fromarray(np.pad(printed.dots == 0, 32, constant_values=True))
    assert codes.read([picture]) == [{"4006381333931", "Test-128", "QR test"}]
    assert printed.text[-1] == "Cut 2 mm below this line"


@pytest.mark.parametrize("model, options, columns", [
    ("a776", "", [44, 56]), ("a776", "PaperWidth=82.5mm", [49, 64]), ("generic58", "", [32, 42]),
    ("th320", "InputSlot=Slip", [42, 51]), ("a760", "InputSlot=Slip", [66, 80]),
    ("b780", "InputSlot=Validation", [42, 51]), ("th320", "InputSlot=Validation", [42, 51]),
])
def test_the_width_lines_fill_the_columns_in_the_guide(model, options, columns):
    width = "82.5mm" if "82.5" in options else None
    printed = paper.render(self_test(model, options), model, width)
    lines = [line for line in printed.text if line.startswith("[")]
    assert [len(line) for line in lines] == columns and all(line[-1] == "]" for line in lines)
    assert len(printed.pieces) == 1 and len(printed.forms) == ("InputSlot" in options)


def test_each_image_command_in_the_a776s_guide_is_tried_and_gs_v_0_only_on_request():
    def used(options=""):
        found = paper.commands(self_test(options=options), paper="mono", gsv0=True)
        return {command.code for command in found if "image" in command.classes}

    assert used() == {"1D 82", "1D 83", "1B 2A", "1B 2E"}
    assert used("ImageCommand=GSv0") == used() | {"1D 76 30"}


@pytest.mark.parametrize("model, options", [("a776", ""), ("a776", "ImageCommand=GSv0"),
                                            ("a776", "ImageCommand=Compact"),
                                            ("th320", "ImageCommand=Compact"),
                                            ("th320", ""), ("a760", "ImageCommand=Column"),
                                            ("th420", "PaperWidth=82.5mm PaperColor=Red")])
def test_pictures_taken_for_text_could_not_cut_select_a_slip_or_write_flash(model, options):
    found = paper.commands(self_test(model, options), model, "82.5mm" if "82" in options else None,
                           gsv0=True)
    data = b"".join(command.data for command in found if "image" in command.classes)
    assert len(data) > 5000 and not set(data) & set(range(0x10, 0x20))


@pytest.mark.parametrize("model, options, head, dpi", [
    ("a776", "", None, 203.2), ("generic80", "PaperWidth=80mm180dpi", "80mm180dpi", 180)])
def test_the_ruler_and_the_gap_are_true_to_a_quarter_millimetre(model, options, head, dpi):
    dots = paper.render(self_test(model, options), model, head, paper="mono").dots > 0
    starts = [np.flatnonzero(row & ~np.roll(row, 1)) * 25.4 / dpi for row in dots]
    assert any(len(mm) == 8 and np.allclose(mm, np.arange(0, 80, 10), atol=0.25) for mm in starts)
    lines = np.flatnonzero(dots[:, :128].all(axis=1) & ~dots[:, 128:].any(axis=1))
    assert (np.diff(lines).max() - 1) * 25.4 / dpi == pytest.approx(10, abs=0.25)


def test_a_code_page_with_another_number_would_show_other_characters():
    samples, page = {}, None
    for command in paper.commands(self_test()):
        if command.code == "1B 74":
            page = command.operands[0]
        elif command.raw.startswith((b"CP", b"RK")):
            samples[TPG_PAGES[page]] = command.raw.split()
    assert len(samples) == 15
    for name, (label, sample, *_) in samples.items():
        assert label.decode()[2:] == name[2:]
        assert [other for other in TPG_PAGES.values()
                if sample.decode(other, "replace") == sample.decode(name)] == [name]
    assert unicodedata.name(samples["cp858"][1].decode("cp858")) == "EURO SIGN"


def test_the_queues_habits_for_receipts_do_not_reach_the_page():
    habits = "CashDrawer=Drawer1Before Beep=After UpsideDown=True TextWidth=3 MaxGap=5mm cpi=5"
    assert self_test(options=habits, copies=2) == self_test()
