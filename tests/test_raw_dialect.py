"""Which raw jobs are translated, and what happens to a job as a whole."""
import os
import signal
import subprocess

import pytest

from rigs import build, paper, raw, receipts, text
from rigs.raw import CUT, ESC, FS, GS

PICTURE = receipts.texture(8, 16) > 0
RULE = b"-" * 48 + b"\n"
MARKERS = b"\x1bM\x01\x1dv0\x00\x1c.\x1bt\x13"

EPSON_JOBS = {
    "ESC M": ESC + b"M\x00a\n",
    "FS .": FS + b".a\n",
    "FS p": FS + b"p\x01\x00",
    "GS v 0": raw.raster(PICTURE),
    "GS ( L": raw.function(b"L", b"02"),
    "GS k": raw.bar_code(73, b"{B12"),
    "ESC t": ESC + b"t\x10a\n",
    "GS ( k": raw.symbol(b"0", b"PDF417"),
    "DLE DC4": b"\x10\x14\x01\x00\x01",
    "GS p": GS + b"p\x00\x19\x78",
    "48 or 64 columns": b"Tea\n" + RULE,
    "make sense only": ESC + b"t\x02" + "Crème\n".encode("cp850"),
    "only in Epson's code page": b"Total 9,00 \xd5\n",
    "Epson's code page": b"Total 9.50 " + ESC + b"t\x0f" + "€\n".encode("iso8859-7"),
    "Epson's knife": b"Total\r\n" + b"\r\n" * 5 + ESC + b"i",
    "FS &": FS + b"&" + ESC + b"a\x01a\n\x0c",
    "ESC M\" at offset 3": ESC + b"\x07\x1a" + ESC + b"M\x00",
    "Epson's 48": ESC + b"=\x02\x1f\x01\x12" + ESC + b"=\x01" + RULE,
    "laid out for": GS + b"!\x30Hello world!\n",
    "two colours": b"Tea\n" + ESC + b"r\x01Void\n" + ESC + b"r\x00",
    "gives the space a glyph": ESC + b"%\x01" + ESC + b"&\x03  \x01\x00\x00\x01 \n",
    "UTF-8": ESC + b"@" + "Crème\n".encode(),
}

NATIVE_JOBS = {
    "plain": ESC + b"@Hello\n" + ESC + b"d\x06" + GS + b"V\x00",
    "44 columns": b"-" * 44 + b"\n",
    "a paragraph that wraps": b"Thank you for shopping with us, and come again!!\n",
    "markers in a row of dots": GS + b"\x82" + MARKERS.ljust(72, b"\0"),
    "markers in a band": ESC + b"*\x21\x04\x00" + MARKERS + b"\n",
    "the slip before a C": FS + b"Cash 5.00\n\x0c",
    "the slip before a dash": FS + b"-1.00\n\x0c",
    "the slip before dots": FS + b".....\n",
    "the slip before a p": FS + b"paid\n",
    "a rule and the own cut": RULE + b"\n" * 6 + b"\x1a",
    "a rule in the own pitch": ESC + b"\x16\x01" + RULE,
    "a rule in compressed mode": ESC + b"!\x01" + RULE,
    "own page for Polish": ESC + b"t\x02" + "Łódź, żółć 5,00 zł\n".encode("cp852"),
    "own page for the euro": ESC + b"t\x06" + "Crème 9,00 €\n".encode("cp858"),
    "own page for Russian": ESC + b"t\x0d" + "Итого\n".encode("cp1251"),
    "a box": "╒═╕\n│Tea│\n─┐\n".encode("cp437"),
    "own colour": ESC + b"r\x02" + RULE,
    "a heading of 44 columns": GS + b"!\x30Hello world\n",
    "black by its other number": b"Tea\n" + ESC + b"r\x01Milk\n",
    "black throughout": ESC + b"r\x01Tea\n" + ESC + b"r\x00",
    "both blacks and the own red": b"a" + ESC + b"r\x01b" + ESC + b"r\x00c" + ESC + b"r\x02d\n",
    "a font with a blank space": ESC + b"&\x03 !\x01\x00\x00\x00\x01\xff\xff\xff",
    "own Code 128": raw.bar_code(73, b"\x68\x21\x22"),
    "own Code 128 with a space": raw.bar_code(73, b"\x68\x21\x00" + b"\x22" * 30),
    "QR": raw.symbol(b"1", b"42"),
    "a row of dots and ESC M": ESC + b"M\x00" + GS + b"\x82" + bytes(72),
    "a rule on the slip": ESC + b"c0\x04" + RULE + b"\x0c",
    "a cut that clears the knife": b"Total" + b"\n" * 7 + ESC + b"i",
    "nothing": b"",
}


@pytest.mark.parametrize("reason", EPSON_JOBS)
def test_evidence_of_epson_is_logged_and_the_job_translated(reason):
    result = raw.run(EPSON_JOBS[reason], "")
    decision = result.stderr.splitlines()[0]
    assert decision.startswith("DEBUG: Translating") and reason in decision
    assert result.stdout == raw.run(EPSON_JOBS[reason]).stdout != EPSON_JOBS[reason]


@pytest.mark.parametrize("name", NATIVE_JOBS)
def test_a_job_for_the_printer_itself_is_not_altered(name):
    result = raw.run(NATIVE_JOBS[name], "")
    assert result.stdout == NATIVE_JOBS[name] and "Sending the job unchanged" in result.stderr


@pytest.mark.parametrize("command", receipts.image_commands("a776"))
def test_our_own_output_is_not_altered(command):
    page = receipts.texture(60, 576)
    page[20:30] = 0
    job = receipts.job(page, options=f"ImageCommand={command}").stdout
    assert raw.run(job, "").stdout == job


def test_our_own_text_and_translations_are_not_altered():
    odd = "crÈme 9,00 ╒\n"
    for job in (text.run(odd).stdout, text.run(odd, "InputSlot=Slip").stdout,
                raw.run(RULE + raw.raster(PICTURE)).stdout):
        assert raw.run(job, "").stdout == job


def test_the_options_overrule_the_evidence():
    job = EPSON_JOBS["GS v 0"]
    assert raw.run(job, "RawDialect=Native").stdout == job
    assert raw.run(job, "ImageCommand=GSv0").stdout == job
    assert GS + b"v0" in raw.run(job, "ImageCommand=GSv0 RawDialect=Epson").stdout
    assert raw.run(job, "RawDialect=Epson", "generic58").stdout == job


@pytest.mark.parametrize("options", ["", "RawDialect=Epson", "RawDialect=Native"])
def test_a_long_job_gives_the_same_copies_from_a_pipe_and_a_file(options, tmp_path):
    job = b"".join(b"Item %d\n" % number + bytes(90) for number in range(1500))
    job += ESC + b"M\x00" + CUT
    (tmp_path / "job").write_bytes(job)
    piped = raw.run(job, options, copies=2)
    assert piped.stdout == raw.run(tmp_path / "job", options, copies=2).stdout
    assert piped.stdout.count(b"Item 1499\n") == 2 and "PAGE: 2 1" in piped.stderr


def test_pulses_and_beeps_happen_once_whatever_the_copies():
    out = raw.printed(b"a\n" + ESC + b"p1\x19\x78\x10\x14\x01\x00\x03" + ESC + b"B\x03\x09" + CUT,
                      copies=3)
    assert [(pulse.number, pulse.on_ms) for pulse in out.of("drawer")] == [(2, 50), (1, 300)]
    assert (len(out.of("beep")), len(out.of("cut"))) == (1, 3)


def test_a_pulse_alone_uses_no_paper_and_its_times_spell_no_command():
    out = raw.printed(ESC + b"@" + ESC + b"p\x00\x10\x04")
    assert out.kinds == ["drawer"] and out.pieces == []


def test_queries_and_settings_are_left_out_with_a_note():
    out = raw.printed(b"\x10\x04\x01" + GS + b"a\xff" + GS + b"IB" + GS + b"r1"
                      + raw.function(b"E", b"\x01IN") + raw.function(b"H", b"001234") + b"a\n")
    classes = set().union(*(command.classes for command in paper.commands(out.job)))
    assert out.text == ["a"] and not classes & {"query", "realtime", "nonvolatile"}
    assert "Left out GS ( E at offset 12" in out.log and out.warnings == []


def test_every_command_to_step_over_takes_its_operands():
    out = raw.printed(b"a" + b"".join([
        b"\x18", ESC + b"<", ESC + b"S", ESC + b"v", b"\x10\x04\x07X", b"\x10\x05X", ESC + b"?X",
        ESC + b"CX", ESC + b"UX", ESC + b"uX", ESC + b"c1X", ESC + b"c3X", ESC + b"c4X",
        ESC + b"c5X", FS + b"!@", FS + b"W0", GS + b"jX", ESC + b"fXX", FS + b"?XX", GS + b"$XX",
        GS + b"\\XX", GS + b"z0XX", GS + b"g0XXX", GS + b"g2XXX", b"\x10\x14\x02XX",
        b"\x10\x14\x08XXXXXXX", FS + b"2XX" + b"X" * 72, FS + b"g1XXXXX\x02\x00XX",
        FS + b"g2XXXXXXX", GS + b"|X", ESC + b"4X", ESC + b"5", raw.function(b"A", b"00", FS),
        raw.function(b"K", b"1X")]) + b"b\n")
    assert out.text == ["ab"] and out.warnings == []


def test_italics_without_an_operand_leave_the_next_command_whole():
    out = raw.printed(ESC + b"4" + ESC + b"-\x00a" + ESC + b"4\x00b\n")
    assert out.text == ["ab"] and out.warnings == []


def test_an_unknown_command_is_skipped_as_an_epson_would():
    out = raw.printed(b"a\x07b" + ESC + b"~c" + raw.function(b"z", b"XYZ") + ESC + b"*\x07de\n")
    assert out.text == ["abcde"]
    assert [warning.split(":")[0] for warning in out.warnings] == [
        f"At offset {offset}" for offset in (1, 3, 6, 14)]


def test_what_is_meant_for_a_customer_display_is_not_printed():
    out = raw.printed(ESC + b"=\x02display\n\x10\x14\x01\x00\x01" + ESC + b"=\x01paper\n")
    assert out.kinds == ["drawer", "text"] and out.text == ["paper"]


def test_a_macro_is_run():
    assert raw.printed(GS + b":a\n" + GS + b":" + GS + b"^\x02\x00\x00").text == ["a"] * 3


def test_a_job_that_is_cut_short_prints_what_is_whole():
    out = raw.printed(b"a\n" + raw.raster(PICTURE)[:-5])
    assert out.text == ["a"] and (out.dots[30:, :16] == PICTURE[:5]).all()
    assert "cut short inside GS v 0" in out.warnings[0]
    assert raw.printed(b"no line feed" + ESC).text == ["no line feed"]


def test_a_command_over_the_limit_is_stepped_over():
    size = 9 << 20
    out = raw.printed(GS + b"8L" + size.to_bytes(4, "little") + b"X" * size + b"after\n")
    assert out.text == ["after"] and "limit of 8 MiB" in out.warnings[0]


def test_a_job_over_the_length_limit_stops_cleanly():
    result = raw.run(b"a\n" + (ESC + b"d\xff") * 40 + b"b\n", check=False)
    assert result.returncode == 1 and "limit of 30 m" in result.stderr
    assert paper.render(result.stdout).text == ["a"]


def test_an_unknown_code_page_is_refused_before_anything_prints():
    result = raw.run(b"a\n", "RawCodePage=nonsense", check=False)
    assert (result.returncode, result.stdout) == (1, b"")
    assert "RawCodePage=nonsense" in result.stderr


def test_a_receipt_is_sent_before_the_job_ends_and_a_cancel_leaves_the_printer_clean():
    with subprocess.Popen(**build.filter_command("rawtoescpos", options=raw.EPSON),
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        os.write(process.stdin.fileno(), ESC + b"E\x01first\n")
        sent = os.read(process.stdout.fileno(), 1000)
        process.send_signal(signal.SIGTERM)
        out = paper.render(sent + process.stdout.read())
    assert b"first" in sent and out.modes == [] and process.returncode == 0
