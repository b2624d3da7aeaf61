"""commandtoescpos alone: the bytes that each command gives, and files that must give none."""
import base64
import io
import os
import resource
import subprocess

import numpy as np
import pytest
from PIL import Image

from rigs import build, paper
from rigs.paper import BLACK, COLOR

PRINT_LOGO = bytes.fromhex("1d2f00")
ASK_IF_IT_FITTED = bytes.fromhex("1d7204")
INKS = np.array([(255, 255, 255), (0, 0, 0), (255, 0, 0)], np.uint8)


def run(*lines, **keywords):
    file = "\n".join(["#CUPS-COMMAND", *lines, ""]).encode()
    return build.run_filter("commandtoescpos", file, **keywords)


def png(dots):
    file = io.BytesIO()
    Image.fromarray(INKS[dots]).save(file, "PNG")
    return file.getvalue()


def logo_line(picture, width="auto", slot=0):
    return f"escpos.StoreLogo {slot} {width} {base64.b64encode(picture).decode()}"


def printed_logo(dots, width="auto", options="", head=None):
    stored = run(logo_line(png(dots), width), options=options).stdout
    return paper.render(stored + PRINT_LOGO, width=head).dots


def ink_size(dots):
    return dots.any(axis=1).sum(), dots.any(axis=0).sum()


@pytest.mark.parametrize("model, line, expected", [
    ("a776", "escpos.OpenDrawer 1", "1b7000 32fa"),
    ("generic58", "escpos.OpenDrawer 2", "1b7001 32fa"),
    ("a776", "escpos.SetPaper mono", "1d81 0000"),
    ("a776", "escpos.SetPaper blue", "1d81 04ff"),
    ("th320", "escpos.SetPaper red", "1d81 05ff"),
    ("a760", "escpos.EraseLogos", "1d40 31"),
    ("a776", "escpos.Journal on", "1f0ac1"),
    ("b780", "escpos.Journal OFF", "1f0ac2"),
    ("a776", "escpos.Journal erase", "1f0ac3"),
    ("a776", "escpos.Journal print", "1f0ac7 1f0ac6 1b40 1f0ac4 1d564210 1b40"),
    ("a776", "ReportStatus", "1d0401 1d0402 1d0403 1d0404 1d0405"),
    ("generic80", "ReportStatus", "100401 100402 100403 100404"),
])
def test_a_command_sends_its_bytes_once_and_nothing_else(model, line, expected):
    habits = "CashDrawer=Drawer2After Beep=Before Logo=1"
    assert run(line, model=model, copies=3, options=habits).stdout == bytes.fromhex(expected)


def test_comments_blank_lines_crlf_and_any_case_are_taken():
    file = b"#CUPS-COMMAND\r\n\r\n# why\r\n  ESCPOS.opendrawer\t1\r\nescpos.OpenDrawer 2"
    pulses = paper.render(build.run_filter("commandtoescpos", file).stdout).of("drawer")
    assert len(pulses) == 2


@pytest.mark.parametrize("encoding, mark", [
    ("utf-8", ""), ("utf-8", "\ufeff"), ("utf-16-le", "\ufeff"), ("utf-16-be", "\ufeff"),
    ("utf-16-le", ""), ("utf-32-be", "\ufeff"), ("cp1252", "")])
@pytest.mark.parametrize("line_end", ["\n", "\r", "\r\n"])
def test_a_file_is_taken_however_an_editor_saved_it(encoding, mark, line_end):
    text = mark + line_end.join(["#CUPS-COMMAND", "# café", "escpos.OpenDrawer\xa02", "\x1a"])
    result = build.run_filter("commandtoescpos", text.encode(encoding))
    assert result.stdout == bytes.fromhex("1b7001 32fa")


@pytest.mark.parametrize("model", build.MODELS)
def test_the_ppd_lists_exactly_the_commands_that_the_model_takes(model):
    listed = build.ppd(model).read_text().split('*cupsCommands: "')[1].split('"')[0].split()
    common = ["PrintSelfTestPage", "ReportStatus", "escpos.OpenDrawer", "escpos.ReportInfo"]
    named = ["escpos.SetPaper", "escpos.StoreLogo", "escpos.EraseLogos", "escpos.ReadCheque",
             "escpos.PrintCheque"]
    journal = ["escpos.Journal", "escpos.ReportJournal"]
    taken = [name for name in common + named + journal
             if f"{name} takes" in run(f"{name} 1 2 3 4", model=model, check=False).stderr]
    assert listed == taken == (common + named * (model in build.NAMED_MODELS)
                               + journal * (model in ["a776", "b780"]))


def cheque_line(endorsement):
    job = base64.b64encode(bytes.fromhex(endorsement)).decode()
    return f"escpos.PrintCheque 0 {'0' * 32} {'0' * 32} {job} -"


WHOLE = png(np.random.default_rng(1).integers(0, 2, (64, 64)))
MISTAKES = {
    'no printer command "Clean"': "Clean all",
    "escpos.OpenDrawer takes 1|2": "escpos.OpenDrawer",
    'from 1 to 2, not "3"': "escpos.OpenDrawer 3",
    'mono, red or blue, not "green"': "escpos.SetPaper green",
    "takes no arguments": "PrintSelfTestPage now",
    "limit of 8 commands": "escpos.OpenDrawer 1\n" * 8,
    "two jobs": "ReportStatus\nReportStatus",
    "not text": "\0",
    'from 0 to 255, not "256"': logo_line(WHOLE, slot=256),
    'from 1 to 80, not "-1"': logo_line(WHOLE, width=-1),
    "neither PNG nor JPEG": logo_line(b"RIFF" * 9),
    "Cannot store the logo": "escpos.StoreLogo 0 auto =",
    "cut off": logo_line(WHOLE[:len(WHOLE) // 2]),
    "blank": logo_line(png(np.zeros((9, 9), int))),
    'print or erase, not "purge"': "escpos.Journal purge",
    "endorsement is blank": cheque_line("1b633004 0a 0c"),
    "does not print on the slip": cheque_line("41 0a"),
    "more than one form": cheque_line("1b633004 410c 1b633001 1b633004 420c"),
    "no place on a cheque": cheque_line("1b633004 41 1b40 0c"),
    "stops before the end": cheque_line("1b633004 1b4c 41 0c"),
    "not a job for the A776": cheque_line("1b633004 1d7630"),
    "Nobody is waiting": f"escpos.ReadCheque {os.geteuid()} {'0' * 32} {'0' * 32}",
}


@pytest.mark.parametrize("cause", MISTAKES)
def test_a_mistake_is_named_and_not_even_the_line_before_it_is_sent(cause):
    result = run("escpos.SetPaper red", MISTAKES[cause], check=False)
    assert (result.returncode, result.stdout) == (1, b"")
    assert result.stderr.startswith("ERROR: ") and cause in result.stderr


@pytest.mark.parametrize("file, cause", [(b"", "must begin"), (b"ReportStatus\n", "must begin"),
                                         (b"#CUPS-COMMAND\n", "no command")])
def test_a_file_without_commands_fails(file, cause):
    result = build.run_filter("commandtoescpos", file, check=False)
    assert result.returncode == 1 and cause in result.stderr


@pytest.mark.plain
def test_the_largest_inputs_stay_within_memory_and_time():
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (64 << 20, 64 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    def capped(body):
        return subprocess.run(**build.filter_command("commandtoescpos"), preexec_fn=cap,
                              input=b"#CUPS-COMMAND\n" + body, capture_output=True)

    huge = io.BytesIO()
    Image.new("1", (9000, 9000)).save(huge, "PNG")
    assert capped(logo_line(huge.getvalue()).encode()).returncode == 0
    assert capped(b"\n" * ((12 << 20) - 40) + b"escpos.OpenDrawer 1").returncode == 0
    assert b"limit of 12 MiB" in capped(b"\n" * (12 << 20)).stderr


def test_a_small_logo_goes_to_flash_as_columns_with_the_top_dot_in_bit_7():
    dots = np.zeros((8, 8), int)
    dots[0, 0] = dots[7, 2] = BLACK
    assert run(logo_line(png(dots), slot=7)).stdout == bytes.fromhex(
        "1d2231 1d2307 1d2a0101 8000010000000000") + ASK_IF_IT_FITTED


def test_a_two_colour_logo_has_all_dots_and_then_the_black_ones_in_each_row():
    dots = np.tile([BLACK] * 8 + [COLOR] * 8, (8, 1))
    assert run(logo_line(png(dots)), options="ColorModel=RGB").stdout == bytes.fromhex(
        "1d2231 1d2300 1d84020201" + "ffff ff00" * 8) + ASK_IF_IT_FITTED


# 128 and 232 dots are 10 and 1D bytes, which sizes of 03 to 05 would make real-time commands.
@pytest.mark.parametrize("width, height", [(1, 1), (128, 32), (232, 24), (61, 128), (448, 232),
                                           (449, 37), (576, 400)])
def test_a_black_logo_prints_dot_for_dot(width, height):
    dots = np.random.default_rng(width).integers(0, 2, (height, width))
    dots[[0, -1], 0] = BLACK
    printed = printed_logo(dots)
    assert ink_size(printed) == (height, width)
    assert (printed[:height, :width] != dots).sum() <= 1 + dots.size // 8000  # by the guard


@pytest.mark.parametrize("options, ink", [("", BLACK), ("ColorModel=RGB", BLACK),
                                          ("ColorModel=RGB", COLOR)])
def test_no_real_time_command_hides_in_a_logo_or_between_its_rows(options, ink):
    row = np.unpackbits(np.frombuffer(bytes.fromhex("05" + "1005 1d03" * 17 + "ff00 1d"), np.uint8))
    dots = np.tile(row.astype(int) * ink, (32, 1))
    dots[:, 552:560] = COLOR
    stored = run(logo_line(png(dots)), options=options).stdout
    assert not any(bytes.fromhex(pair) in stored for pair in ("1004", "1005", "1d03", "1d05"))
    assert paper.render(stored + PRINT_LOGO).dots.any()


@pytest.mark.parametrize("size, width, expected", [
    ((100, 1152), "auto", (50, 576)), ((1000, 500), "auto", (400, 200)), ((10, 20), 40, (160, 320)),
])
def test_a_logo_keeps_its_shape_when_it_is_sized(size, width, expected):
    assert ink_size(printed_logo(np.full(size, BLACK), width)) == expected


def test_white_above_and_below_a_logo_is_not_stored():
    assert len(printed_logo(np.pad(np.full((16, 16), BLACK), 100))) == 16


def test_the_largest_logo_fits_the_flash_that_a_printer_comes_with():
    dots = np.tile([BLACK] * 320 + [COLOR] * 320, (400, 1))
    printed = printed_logo(dots, options="ColorModel=RGB PaperWidth=82.5mm", head="82.5mm")
    assert np.array_equal(printed, dots)
