"""escposctl preview draws what a queue would print."""
import gzip
import os
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image

from rigs import build, paper, raster
from rigs.documents import DOTS, encoded, page, pdf, slow_pdf
from rigs.receipts import ink_box, texture
from rigs.scheduler import wait_until

SHORT = build.SAMPLES / "short-80x45.pdf"
GREYS = np.where(texture(60, 384), 0, 255)
FILES = {
    "a.pdf": SHORT.read_bytes(),
    "a.ps": b"%!PS\n20 700 100 20 rectfill showpage\n",
    "a.png": encoded(GREYS),
    "a.tiff": encoded(GREYS, "tiff"),
    "a.pwg": raster.write(raster.Page(GREYS), kind="pwg"),
    "a.txt": b"Total 4.20\n",
    "a.receipt": b"^^Total | 4.20\n",
    "no extension": b"Caf\xe9 \x01 4.20\n",
    "packed.gz": gzip.compress(SHORT.read_bytes()),
    "epson.bin": b"\x1bt\x10Total \x80\n\x1dv0\0\1\0\1\0U\x1dV\x42\x10",
    "raw.bin": b"\x1b@Total\n\x1dV\x42\x10",
}


@pytest.fixture
def preview(tmp_path):
    """Runs the command with an empty TMPDIR, which it must leave empty."""
    def run(*args, check=True, **keywords):
        result = build.escposctl("preview", *args, tmp_path / "out.png", check=check,
                                 env=dict(os.environ, TMPDIR=str(tmp_path / "tmp")), **keywords)
        assert list((tmp_path / "tmp").iterdir()) == []
        if check:
            result.picture = np.array(Image.open(tmp_path / "out.png").convert("RGB")).astype(int)
        return result

    (tmp_path / "tmp").mkdir()
    return run


@pytest.mark.plain
@pytest.mark.parametrize("name", FILES)
def test_each_type_looks_as_it_does_through_a_queue(scheduler, preview, tmp_path, name):
    (tmp_path / name).write_bytes(FILES[name])
    options = ["-o", "ExtraFeed=10mm", "-n", 2]
    job = scheduler.print(scheduler.add_queue("th320"), tmp_path / name, *options)
    queued = paper.render(job.printed, "th320", png=tmp_path / "queue.png")
    assert queued.receipts[0].any()
    assert np.array_equal(preview("-m", "th320", *options, tmp_path / name).picture,
                          Image.open(tmp_path / "queue.png").convert("RGB"))


@pytest.mark.parametrize("options", [[], ["-o", "TextEncoding=CP1251", "-o", "TextWidth=3"]])
def test_a_queues_defaults_apply_unless_the_job_says_otherwise(scheduler, tmp_path, options):
    queue = scheduler.add_queue("generic58", "TextWidth=2", "TextEncoding-default=CP866",
                                "ExtraFeed-default=7mm")
    (tmp_path / "a.txt").write_bytes("Чек 4.20\n".encode("cp866"))
    job = scheduler.print(queue, tmp_path / "a.txt", *options)
    paper.render(job.printed, "generic58", png=tmp_path / "queue.png")
    build.escposctl("preview", "-d", queue, *options, tmp_path / "a.txt", tmp_path / "out.png",
                    env=scheduler.env)
    assert np.array_equal(Image.open(tmp_path / "out.png"), Image.open(tmp_path / "queue.png"))


def test_standard_input_and_a_stated_type(preview):
    plain = preview("-", input="a | b\n").picture
    markup = preview("-o", "document-format=text/x-receiptline", "-", input="a | b\n").picture
    assert ink_box(plain.sum(axis=2) == 0)[2] < 100 < 500 < ink_box(markup.sum(axis=2) == 0)[2]


def test_raw_bytes_are_judged_by_the_models_guide(preview):
    assert "cut" in preview("-o", "raw", "-", input="Total\n\x1dV\x42\x10").stdout
    picture = "\x1dv0\0\1\0\1\0U"
    assert (preview("-m", "a776", "-o", "raw", "-", input=picture).picture == 0).any()
    result = preview("-m", "a776", "-o", "raw RawDialect=Native", "-", input=picture, check=False)
    assert result.returncode == 1 and "offset 0" in result.stderr


@pytest.mark.parametrize("options, strongest", [("print-color-mode=color", 0),
                                                ("ColorModel=RGB PaperColor=Blue", 2)])
def test_the_second_colour_is_the_papers(preview, options, strongest):
    picture = preview("-m", "a776", "-o", options, build.SAMPLES / "chromium-letter.pdf").picture
    vivid = picture[np.ptp(picture, axis=2) > 100]
    assert len(vivid) > 1000 and (vivid.argmax(axis=1) == strongest).all()


@pytest.mark.parametrize("model, option, paper_mm", [
    ("generic58", "Trim=Both", 58), ("a776", "PaperWidth=82.5mm", 82.5),
    ("a776", "ImageCommand=GSv0", 80), ("generic80", "PaperWidth=80mm180dpi", 80 * 180 / 203)])
def test_the_virtual_printer_is_set_up_as_the_job_says(preview, model, option, paper_mm):
    picture = preview("-m", model, "-o", option, SHORT).picture
    assert ink_box(picture.min(axis=2) == 255)[2] / DOTS == pytest.approx(paper_mm, abs=0.5)


def test_a_form_is_drawn_at_its_size_with_the_zone_in_white(preview, tmp_path):
    (tmp_path / "cheque.pdf").write_bytes(pdf(page((215.9, 88.9), (20, 0, 100, 10))))
    result = preview("-m", "a776", "-o", "PageSize=3.5x8.5Rotated", tmp_path / "cheque.pdf")
    form = ink_box((result.picture != result.picture[0, 0]).any(axis=2))
    zone = ink_box(result.picture.min(axis=2) == 255)
    assert np.divide(form[2:], DOTS) == pytest.approx((88.9, 215.9), abs=0.3)
    assert np.divide(zone[2:], DOTS) == pytest.approx((76.2, 215.9 - 15), abs=0.4)
    assert "warning: Page 1 has ink up to 2.5 mm right of the print zone" in result.stderr


def test_a_warning_is_shown_once_and_the_filters_chatter_only_if_asked(preview):
    assert preview("-o", "Trim=Some", SHORT).stderr == (
        "escposctl: warning: Unknown value Trim=Some; using Both\n")
    assert "DEBUG: Ghostscript" in preview("-v", SHORT).stderr


@pytest.mark.parametrize("args, text, status, cause", [
    (["gone.pdf"], "", 1, "gone.pdf: No such file"),
    (["/"], "", 1, "Is a directory"),
    (["-"], "", 1, "standard input is empty"),
    (["-"], "%PDF-1.4\n1 0 obj", 1, "cut off"),
    (["-o", "InputSlot=Slip", "-"], "text", 1, "no Slip station"),
    (["-o", "document-format=a/b", "-"], "text", 1, "a/b"),
    (["-n", "0", "-"], "text", 1, "copies"),
    (["-m", "tm88", "-"], "text", 2, "no model"),
    (["-m", "a776", "-d", "till", "-"], "text", 2, "not both"),
    (["--colour", "-"], "text", 2, "no option --colour"),
    ([], "", 2, "name a file")])
def test_a_failure_is_named_and_leaves_no_picture(preview, tmp_path, args, text, status, cause):
    result = preview(*args, input=text, check=False)
    assert result.returncode == status and result.stderr.count("escposctl: ") == 1
    assert cause in result.stderr and not (tmp_path / "out.png").exists()


@pytest.mark.parametrize("awaited", ["document/*", "filter/pdftoroll"])
def test_an_interrupt_leaves_nothing_behind(tmp_path, awaited):
    process = subprocess.Popen([build.BUILD / "escposctl", "preview", "-", tmp_path / "out.png"],
                               env=dict(os.environ, TMPDIR=str(tmp_path)), stdin=subprocess.PIPE)
    process.stdin.write(slow_pdf())
    process.stdin.flush()
    if awaited.startswith("filter"):
        process.stdin.close()
    wait_until(lambda: list(tmp_path.glob(f"*/{awaited}")), awaited)
    process.terminate()
    assert process.wait(30) == -signal.SIGTERM and list(tmp_path.iterdir()) == []
