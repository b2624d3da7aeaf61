"""Jobs that other people's libraries make for an Epson, printed through a real scheduler."""
import numpy as np
import pytest

from rigs import lettering, paper, raw, receipts
from rigs.simulator import Simulator

SALE = {"shop": "Café Müller", "ean": "4006381333931", "url": "https://example.com/r/42",
        "items": [["2 x Crème brûlée", "9,00 €"], ["1 x Jalapeño", "13,50 €"]]}
LOGO = receipts.texture(48, 96, seed=12) > 0


def check_receipt(out, pulses):
    lines = out.of("text")
    assert [line.text.split() for line in lines[:3]] == [
        text.split() for text in [SALE["shop"], *map(" ".join, SALE["items"])]]
    rule = lines[3]
    assert rule.text in ("-" * 48, "─" * 48) and not any(line.wrapped for line in lines)
    assert {(line.x, line.width) for line in lines[1:4]} == {(rule.x, rule.width)}
    indent = 11 * lines[0].text.index("C")  # one library centres with spaces
    assert abs(2 * lines[0].x + indent + lines[0].width - 576) <= 12
    assert len(out.of("cut")) == 1 and len(out.of("drawer")) == pulses
    assert all(piece.station == "receipt" for piece in out.pieces)
    ink = out.receipts[0] > 0
    assert np.array_equal(ink[:48, 240:336], LOGO) and ink[:48].sum() == LOGO.sum()
    assert raw.scanned(ink) == {SALE["ean"], SALE["url"]}


@pytest.mark.parametrize("program, model, flags, pulses", [
    ("node-thermal-printer", "a776", ["-o", "raw"], 1),
    ("escpos", "th320", [], 1),
    ("receipt-printer-encoder", "a760", ["-o", "raw"], 1),
    ("receiptline", "th420", [], 0),
])
def test_a_sale_prints_on_a_queue_with_no_options(scheduler, tmp_path, program, model, flags,
                                                  pulses):
    job = scheduler.print(scheduler.add_queue(model), raw.produce(program, tmp_path, LOGO, **SALE),
                          *flags)
    assert "Translating the job from Epson" in job.log
    check_receipt(paper.render(job.printed, model), pulses)


def test_drawn_lines_can_be_read():
    lines = ["Microphone preamp, two channels".ljust(59) + "89.95",
             "Balanced cable with gold connectors".ljust(59) + "12.40"]
    out = raw.printed(raw.ESC + b"M\x01" + "\n".join(lines).encode() + b"\n")
    picture = raw.padded(out.dots)
    assert out.text == []
    assert lettering.accuracy([("\n".join(lines), picture.convert("L").resize(
        (2 * picture.width, 2 * picture.height)))]) >= 0.97


def test_a_queue_keeps_the_dialect_and_the_code_page(scheduler):
    queue = scheduler.add_queue("b780", "RawDialect=Epson", "RawCodePage-default=CP1251")
    job = scheduler.print(queue, "Итого\n".encode("cp1251") + raw.ESC + b"p\x00\x19\x19" + raw.CUT,
                          "-o", "raw", "-n", "2")
    out = paper.render(job.printed, "b780")
    assert out.kinds == ["text", "drawer", "cut", "text", "cut"] and out.text == ["Итого"] * 2


def test_a_generic_queue_passes_a_job_unchanged(scheduler):
    job = raw.ESC + b"M\x01" + raw.raster(LOGO) + raw.CUT
    queue = scheduler.add_queue("generic80")
    assert scheduler.print(queue, job, "-o", "raw", "-o", raw.EPSON, "-n", "2").printed == job * 2


def test_jobs_that_use_no_paper_complete_on_a_live_printer(scheduler, tmp_path):
    with Simulator(tmp_path, "th320") as printer:
        queue = scheduler.add_queue("th320", raw.EPSON, uri=printer.uri)
        for job in b"\x1b=\x01", b"\x10\x14\x01\x00\x01", b"\x1c.Tea\n" + raw.CUT:
            scheduler.print(queue, job, "-o", "raw")
        assert printer.paper().kinds == ["drawer", "text", "cut"]
