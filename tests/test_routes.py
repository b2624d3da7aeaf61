"""Which filters print a file: by its content, on this driver's queues alone."""
import os
import re
import signal
import subprocess

import numpy as np
import pytest

from rigs import build, paper
from rigs.documents import assert_alike, encoded, flag, page, pdf, slow_pdf, viewed
from rigs.receipts import content, ink_box, inked, texture
from rigs.scheduler import Scheduler, wait_until

FLAG = pdf(page((80, 45), *flag(10, 10)))
DOTS = texture(40, 200)
PIXELS = np.where(DOTS, 0, 255)
TEST_PAGE = b"#PDF-BANNER\nTemplate default-testpage.pdf\nShow printer-name\n"

# What cups-filters 2 declares: all these convert to each other at no cost, by one filter.
UNIVERSAL_INPUTS = """application/pdf application/postscript application/vnd.cups-pdf-banner
    application/vnd.cups-raster image/gif image/jpeg image/png image/pwg-raster image/tiff image/urf
    image/x-bitmap image/x-portable-graymap text/plain""".split()
UNIVERSAL_OUTPUTS = """application/pdf application/vnd.cups-pdf application/vnd.cups-raster
    image/pwg-raster image/urf""".split()


@pytest.fixture(scope="module")
def queue(scheduler):
    return scheduler.add_queue("a776")


def other_queue(scheduler, folder, *filters):
    """A queue of another driver, which takes those types as they are."""
    lines = [line for line in build.ppd("generic80").read_text().split("\n")
             if not line.startswith("*cupsFilter")]
    lines[1:1] = [f'*cupsFilter: "{kind} 0 -"' for kind in filters]
    (folder / "other.ppd").write_text("\n".join(lines))
    name = f"other-{next(scheduler.numbers)}"
    scheduler.run("lpadmin", "-p", name, "-E", "-v", "capture:/", "-P", folder / "other.ppd")
    return name


@pytest.fixture(scope="module")
def universal():
    """A scheduler with the rules of cups-filters 2, whose `universal` filter fails."""
    def prepare(root):
        for folder in ("data/mime", "bin/filter"):
            (root / folder).mkdir(parents=True)
        (root / "data/mime/universal.types").write_text("application/vnd.universal-input\n")
        (root / "data/mime/universal.convs").write_text("".join(
            [f"{kind} application/vnd.universal-input 0 -\n" for kind in UNIVERSAL_INPUTS]
            + [f"application/vnd.universal-input {kind} 0 universal\n"
               for kind in UNIVERSAL_OUTPUTS]))
        (root / "bin/filter/universal").write_text("#!/bin/sh\nexit 1\n")
        (root / "bin/filter/universal").chmod(0o755)

    with Scheduler(prepare=prepare) as running:
        running.queue = running.add_queue("a776")
        yield running


def test_with_cups_filters_2_a_short_pdf_prints_upright_at_true_size(universal):
    assert_alike(paper.render(universal.print(universal.queue, FLAG).printed).dots, viewed(FLAG))


@pytest.mark.parametrize("kind", ["png", "jpeg", "tiff", "gif", "bmp", "ppm"])
def test_with_cups_filters_2_a_picture_prints_pixel_for_dot(universal, kind):
    shape = np.kron(DOTS[:8, :20], np.ones((8, 8), bool))
    job = universal.print(universal.queue, encoded(np.where(shape, 0, 255), kind))
    assert np.array_equal(inked(content(paper.render(job.printed).dots)), shape)


def test_with_cups_filters_2_postscript_text_and_the_test_page_print(universal):
    def printed(document):
        return paper.render(universal.print(universal.queue, document).printed)

    assert ink_box(printed(b"%!PS\n20 700 144 72 rectfill showpage\n").dots)[2:] == pytest.approx(
        (406, 203), abs=2)
    assert printed(b"Total 4.20\n").text == ["Total 4.20"]
    assert ink_box(printed(TEST_PAGE).dots)[2] > 400


@pytest.mark.parametrize("document", [FLAG, encoded(PIXELS), b"\x1ba1Shop\n"],
                         ids=["pdf", "png", "text"])
def test_with_cups_filters_2_other_queues_still_use_its_filter(universal, document, tmp_path):
    queue = other_queue(universal, tmp_path, "application/vnd.cups-raster")
    job = universal.submit(queue, document).wait()
    assert job.filters == ["universal"] and job.state == "stopped"


LOOK_ALIKES = {
    "p2": "P2 Table 4\n1 x Soup", "p45": "P45 Order\n2 Tea", "p1": "P1 12\nBurger", "p6": "P6\nTea",
    "slashes": "// Shop, and a line of more than 28 columns", "star": "/* Offer */\nTea 2.50",
    "define": "#define TEA 2", "shell": "#!/bin/sh\nTea", "bang": "%! SALE !%\nTea 2.50",
    "bmw": "BMW Service\nOil 40.00", "a.xml": '<?xml version="1.0"?>\n<total>4.20</total>',
    "doctype": "<!DOCTYPE receipt>\n<total>4.20</total>", "mention": "Use the <html> tag",
    "a.pgm": "Tea 2.50", "a.c": "Tea 2.50", "a.css": "Tea 2.50", "a.rss": "<rss>Tea</rss>"}


@pytest.mark.parametrize("name", LOOK_ALIKES)
def test_text_that_cups_takes_for_another_type_prints_as_text(scheduler, queue, name, tmp_path):
    (tmp_path / name).write_text(LOOK_ALIKES[name] + "\n")
    job = scheduler.print(queue, tmp_path / name)
    assert paper.render(job.printed).text == LOOK_ALIKES[name].split("\n")


@pytest.mark.parametrize("name, source", [
    ("page", b"<!DOCTYPE html>\n<p>Total</p>"), ("page", b"<HTML><P>Total"),
    ("page", b"\xef\xbb\xbf\n <html lang=en><p>Total"), ("page.html", b"<h1>Total</h1>"),
    ("page", "<html><p>Total".encode("utf-16"))])
def test_html_is_refused_with_what_to_do(scheduler, queue, name, source, tmp_path):
    (tmp_path / name).write_bytes(source)
    job = scheduler.submit(queue, tmp_path / name).wait()
    assert job.state == "stopped" and job.printed == b""
    assert re.search("^E .*HTML.*browser.*PDF", job.log, re.M)


@pytest.mark.parametrize("document, kinds", [
    (b"\x1bp\x00\x19\xfa", ["drawer"]), (b"\x1bp0AA", ["drawer"]), (b"\n\x1bp0AA", ["drawer"]),
    (b"\x1d!\x11Shop\n\x1d!\x00\x1dVB\x18", ["text", "cut"]), (b"\x1ba1Shop\n\x1ba0", ["text"])])
def test_a_file_that_begins_with_a_command_is_a_raw_job(scheduler, queue, document, kinds):
    job = scheduler.print(queue, document)
    assert job.filters == ["rawtoescpos"] and paper.render(job.printed).kinds == kinds


@pytest.mark.parametrize("document, lp_args", [
    (b"Total\x1bp\x00\x19\xfa\n", []),
    (b"\x1bp\x00\x19\xfaTotal\n", ["-o", "document-format=text/plain"])])
def test_text_never_opens_the_drawer(scheduler, queue, document, lp_args):
    out = paper.render(scheduler.print(queue, document, *lp_args).printed)
    assert out.text == ["Total"] and out.kinds == ["text", "cut"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_command_file_is_known_in_any_unicode_form(scheduler, queue, encoding):
    document = "#CUPS-COMMAND\nescpos.OpenDrawer 1\n".encode(encoding)
    assert paper.render(scheduler.print(queue, document).printed).kinds == ["drawer"]


@pytest.mark.parametrize("name, document, kind", [
    ("a", b"Tea\n", "text/plain"), ("a", b"\x1ba1Shop\n", "text/or-escpos"),
    ("a", b"\x1bp\x00\x19\xfa", "application/octet-stream"), ("a.txt", b"Tea\n", "text/plain"),
    ("a.txt", b"\x1d!\x00Shop\n", "text/or-escpos")])
def test_the_private_type_takes_only_text_that_may_be_something_else(scheduler, queue, tmp_path,
                                                                     name, document, kind):
    (tmp_path / name).write_bytes(document)
    assert scheduler.print(queue, tmp_path / name).attributes["document-format-detected"] == kind


@pytest.mark.parametrize("document, kind", [
    (b"\x1ba1Shop\n", "text/plain"), (b"\xef\xbb\xbf#CUPS-COMMAND\n", "text/plain"),
    (b"P2 Table 4\n", "image/x-portable-graymap"), (b"<html>", "text/html")])
def test_other_queues_get_the_types_that_they_got_before(scheduler, document, kind, tmp_path):
    job = scheduler.print(other_queue(scheduler, tmp_path, kind), document)
    assert job.filters in ([], ["gziptoany"]) and job.printed == document


def test_a_file_that_arrives_on_a_pipe_prints():
    assert_alike(paper.render(build.run_filter("filetoescpos", FLAG).stdout).dots, viewed(FLAG))


@pytest.mark.parametrize("victim, status", [("filetoescpos", 0), ("pdftoroll", 1)])
def test_a_cancel_ends_every_filter_and_a_crash_fails_the_job(tmp_path, victim, status):
    (tmp_path / "slow.pdf").write_bytes(slow_pdf())
    command = build.filter_command("filetoescpos", path=tmp_path / "slow.pdf")
    with open(tmp_path / "log", "w") as log:
        process = subprocess.Popen(**command, stdout=subprocess.PIPE, stderr=log)
    found = wait_until(lambda: re.search(r"pdftoroll \(PID (\d+)",
                                         (tmp_path / "log").read_text()), "the filters to start")
    if victim == "filetoescpos":
        process.terminate()
    else:
        os.kill(int(found[1]), signal.SIGKILL)
    assert process.communicate(timeout=60)[0] == b"" and process.returncode == status
    assert ("pdftoroll was ended by signal 9" in (tmp_path / "log").read_text()) == bool(status)
