"""A bad or oversized PDF or picture gets one error that says why, and leaves nothing behind."""
import ctypes
import os
import re
import resource
import signal
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from rigs import build, paper
from rigs.documents import (encoded, first_filter, page, pdf, plain_pdf, plain_png, printed, qpdf,
                            slow_pdf, stream)
from rigs.receipts import ink_box
from rigs.scheduler import wait_until

BOX = b"10 10 100 100 re f\n"
CHROMIUM = (build.SAMPLES / "chromium-letter.pdf").read_bytes()
NOISE = np.random.default_rng(0).integers(0, 256, (300, 300))
PNG, JPEG = encoded(NOISE), encoded(NOISE, "jpeg")
PROGRESSIVE = encoded(NOISE, "jpeg", progressive=True)
MIB = 1 << 20


@pytest.fixture(autouse=True)
def temporary_folder(tmp_path, monkeypatch):
    """No test may leave a file in TMPDIR."""
    folder = tmp_path / "tmp"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    yield folder
    assert list(folder.iterdir()) == []


def run_capped(name, document, options="", memory_mib=400, seconds=20):
    """Sanitizers need more memory than any cap."""
    def cap():
        if not build.SANITIZED:
            resource.setrlimit(resource.RLIMIT_AS, (memory_mib * MIB, resource.RLIM_INFINITY))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, resource.RLIM_INFINITY))

    named = isinstance(document, Path)
    return subprocess.run(**build.filter_command(name, options=options,
                                                 path=document if named else None),
                          input=b"" if named else document, capture_output=True, preexec_fn=cap)


def assert_refused(name, document, cause, options="", **caps):
    result = run_capped(name, document, options, **caps)
    errors = re.findall("^ERROR: .*", result.stderr.decode(), re.M)
    assert result.returncode == 1 and len(errors) == 1 and cause in errors[0], result.stderr
    assert result.stdout == b"" and b"Sanitizer" not in result.stderr


def spoiled(data, at, size=40):
    return data[:at] + bytes(size) + data[at + size:]


def with_second_page_damaged():
    document = pdf(page((80, 50), (5, 5, 50, 5)),
                   page((80, 50), *[(5, row, 50 - row, 0.5) for row in range(40)]))
    return spoiled(document, document.rindex(b">>\nstream") + 60).replace(b"\0", b"A")


BAD_PDFS = {
    "empty": (b"", "is empty"),
    "text": (b"hello\n", "not a PDF"),
    "postscript": (b"%!PS\n(/etc/passwd) (r) file showpage\n", "invalidfileaccess"),
    "postscript with a bad second page": (b"%!\n0 0 9 9 rectfill showpage oops\n", "in oops"),
    "only a frame": (b"%PDF-1.4\nnonsense\n%%EOF\n", "damaged"),
    "cut early": (CHROMIUM[:2000], "cut off"),
    "cut late": (CHROMIUM[:-30], "cut off"),
    "no pages": (plain_pdf(BOX, count=0), "no pages"),
    "bad stream": (plain_pdf(spoiled(zlib.compress(NOISE.tobytes()), 2), b"/MediaBox [0 0 200 200]",
                             b"/Filter /FlateDecode"), "damaged"),
    "bad second page": (with_second_page_damaged(), "damaged"),
    "too many pages": (plain_pdf(BOX, count=1001), "limit is 1000"),
    "too long": (plain_pdf(BOX, b"/MediaBox [0 0 226 90000]"), "limit of 30 m"),
    "too wide": (plain_pdf(BOX, b"/MediaBox [0 0 90000 226]"), "limit of 30 m"),
    "vast": (plain_pdf(BOX, b"/MediaBox [0 0 14400 14400] /UserUnit 75000"), "too large"),
    "no size": (plain_pdf(BOX, b"/MediaBox [0 0 0 0]"), "no size"),
    "page missing": (plain_pdf(BOX, count=2).replace(b" 5 0 R", b" 9 0 R"), "damaged"),
    "content missing": (plain_pdf(BOX).replace(b"/Contents 3", b"/Contents 9"), "damaged"),
    "bad picture": (plain_pdf(BOX + b"BI /W 9 /H 9 /BPC 8 /CS /G /F /DCT ID junk junk\nEI"),
                    "damaged"),
}


@pytest.mark.parametrize("name", BAD_PDFS)
def test_a_bad_pdf_is_refused_before_any_of_it_prints(name):
    assert_refused("pdftoroll", *BAD_PDFS[name])


def test_a_pdf_with_a_password_says_so(tmp_path):
    locked = qpdf(CHROMIUM, tmp_path, "--encrypt", "secret", "owner", "256", "--")
    assert_refused("pdftoroll", locked, "protected by a password")


def test_a_pdf_whose_index_is_wrong_but_whose_pages_are_whole_prints():
    document = plain_pdf(BOX).replace(b"%PDF-1.6\n", b"%PDF-1.6\n% moves every object\n")
    assert ink_box(printed(document).dots)[2:] == pytest.approx((282, 282), abs=1)


@pytest.mark.parametrize("document", [CHROMIUM, PNG], ids=["pdf", "png"])
def test_asking_for_pages_that_do_not_exist_is_an_error(document):
    assert_refused(first_filter(document), document, "None of the pages", "page-ranges=2-9")


def test_a_range_prints_from_a_pdf_with_too_many_pages():
    assert len(printed(plain_pdf(BOX, count=1001), "page-ranges=1001").receipts) == 1


def test_a_pdf_past_the_size_limit_is_not_read(tmp_path):
    (tmp_path / "big.pdf").write_bytes(CHROMIUM)
    os.truncate(tmp_path / "big.pdf", 513 * MIB)
    assert_refused("pdftoroll", tmp_path / "big.pdf", "limit of 512 MiB")


@pytest.mark.parametrize("document", [plain_pdf(BOX, b"/MediaBox [0 0 200 4300]"),
                                      encoded(Image.new("1", (10, 1600)), dpi=(25.4, 25.4))],
                         ids=["pdf", "png"])
def test_a_form_past_the_limit_is_refused(document):
    assert_refused(first_filter(document), document, "1500 mm", "InputSlot=Slip")


def test_a_pdf_that_takes_too_long_to_draw_is_stopped():
    assert_refused("pdftoroll", slow_pdf(), "longer to draw than the limit of 1 sec", seconds=1)


@pytest.mark.plain
def test_a_pdf_that_needs_too_much_memory_does_not_pass_in_silence():
    """Ghostscript does not say that memory is the cause, and its versions fail differently."""
    table = stream(zlib.compress(b"\x81\0" * MIB),
                   b"/Filter [/FlateDecode /RunLengthDecode] "
                   b"/FunctionType 0 /Domain [0 1] /Range [0 1] /BitsPerSample 8 /Size [%d]"
                   % (128 * MIB))
    resources = b"/Resources << /ColorSpace << /C [/Separation /S /DeviceGray 5 0 R] >> >>"
    document = plain_pdf(b"/C cs 0 sc " + BOX, b"/MediaBox [0 0 200 200] " + resources,
                         more=[table])
    assert_refused("pdftoroll", document, "PDF", memory_mib=150)


def test_a_pdf_that_names_what_it_lacks_prints_with_a_warning():
    result = printed(plain_pdf(BOX + b"/Logo Do"))
    assert len(result.receipts) == len(result.warnings) == 1 and "has faults" in result.warnings[0]


def test_the_widest_page_prints_under_the_caps():
    document = plain_pdf(b"0 0 85000 2000 re f", b"/MediaBox [0 0 85000 2000]")
    result = run_capped("pdftoroll", document)
    job = build.run_filter("rastertoescpos", result.stdout).stdout
    assert ink_box(paper.render(job).dots)[2:] == pytest.approx((576, 14), abs=2)


@pytest.mark.plain
def test_the_longest_page_is_drawn_under_the_caps():
    result = run_capped("pdftoroll", plain_pdf(b"20 84990 9 9 re f",
                                               b"/MediaBox [0 0 226 85000]"), memory_mib=200)
    assert result.returncode == 0 and len(result.stdout) > 576 * 239000


def jpeg_claiming(data, width, height):
    at = re.search(rb"\xff[\xc0\xc2]\x00\x0b", data).end() + 1
    return data[:at] + struct.pack(">HH", height, width) + data[at + 4:]


def with_many_scans():
    flat = encoded(Image.new("L", (64, 64)), "jpeg", progressive=True)
    last = flat.rindex(b"\xff\xc4")
    return flat[:last] + flat[last:-2] * 101 + flat[-2:]


BAD_PICTURES = {
    "empty": (b"", "is empty"),
    "webp": (b"RIFF\0\0\0\0WEBPVP8 ", "neither PNG nor JPEG"),
    "png header": (PNG[:20], "cut off"),
    "png half": (PNG[:len(PNG) // 2], "cut off"),
    "png spoiled": (spoiled(PNG, 5000), "damaged"),
    "png spoiled at the end": (spoiled(PNG, len(PNG) - 100), "damaged"),
    "png short of rows": (plain_png((8, 100), 8, 0, [bytes(8)] * 50), "damaged"),
    "jpeg header": (JPEG[:100], "cut off"),
    "jpeg half": (JPEG[:len(JPEG) // 2], "cut off"),
    "jpeg with a hole": (JPEG[:5000] + JPEG[-5000:], "damaged"),
    "progressive half": (PROGRESSIVE[:len(PROGRESSIVE) // 2], "cut off"),
    "too wide": (plain_png((250001, 1), 1, 0, []), "250000 a side"),
    "too many pixels": (plain_png((20000, 20000), 1, 0, []), "250 million"),
    "too many jpeg pixels": (jpeg_claiming(JPEG, 65000, 65000), "250 million"),
    "too long": (plain_png((8, 245000), 1, 0, []), "limit is 30 m"),
    "too large to interlace": (plain_png((15000, 15000), 8, 2, [], True), "192 MiB"),
    "too large for progressive": (jpeg_claiming(PROGRESSIVE, 15000, 15000), "192 MiB"),
    "too many scans": (with_many_scans(), "limit of 100"),
}


@pytest.mark.parametrize("name", BAD_PICTURES)
def test_a_bad_picture_is_refused_before_any_of_it_prints(name):
    assert_refused("imagetoroll", *BAD_PICTURES[name], memory_mib=64, seconds=5)


def test_a_picture_too_large_to_turn_is_refused():
    assert_refused("imagetoroll", plain_png((15000, 15000), 8, 0, []), "192 MiB", "landscape",
                   memory_mib=64)


@pytest.mark.plain
def test_the_largest_picture_prints_under_the_caps():
    picture = plain_png((20000, 12500), 1, 0, [bytes(2500)] * 12500)
    result = run_capped("imagetoroll", picture, memory_mib=64)
    assert result.returncode == 0 and result.stdout[1800:] == bytes(576 * 360)


@pytest.mark.parametrize("document", [CHROMIUM, PNG], ids=["pdf", "png"])
def test_temporary_files_go_in_tmpdir(document, monkeypatch, tmp_path):
    monkeypatch.setenv("TMPDIR", str(tmp_path / "gone"))
    assert_refused(first_filter(document), document, f"temporary file in {tmp_path}/gone")


@pytest.mark.parametrize("document", [CHROMIUM, PNG], ids=["pdf", "png"])
def test_a_failed_write_is_an_error(document):
    with open("/dev/full", "wb") as full:
        result = subprocess.run(**build.filter_command(first_filter(document)), input=document,
                                stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1 and result.stderr.count(b"ERROR: ") == 1
    assert b"No space left" in result.stderr


def test_ghostscript_being_denied_our_file_is_not_blamed_on_the_document():
    """The copy gets no permissions, and root is made to heed them."""
    def deny():
        pr_capbset_drop, dac_override, dac_read_search = 24, 1, 2
        os.umask(0o666)
        for capability in (dac_override, dac_read_search):
            ctypes.CDLL(None).prctl(pr_capbset_drop, capability, 0, 0, 0)

    for document in (CHROMIUM, b"%!\nshowpage\n"):
        result = subprocess.run(**build.filter_command("pdftoroll"), input=document,
                                capture_output=True, preexec_fn=deny)
        assert result.returncode == 1 and result.stderr.count(b"ERROR: ") == 1
        assert b"ERROR: Ghostscript cannot open the driver's temporary files" in result.stderr


def test_endless_postscript_is_stopped():
    assert_refused("pdftoroll", b"%!\n{} loop\n", "limit of 1 sec", seconds=1)


def test_postscript_can_neither_read_nor_leave_a_file_among_those_of_other_jobs(temporary_folder):
    other = temporary_folder / "other"
    other.write_text("secret")
    for mode in "rw":
        assert_refused("pdftoroll", f"%!\n({other}) ({mode}) file\n".encode(), "invalidfileaccess")
    other.unlink()
    build.run_filter("pdftoroll", b"%!\nnull (w) .tempfile showpage\n", check=False)


def test_a_documents_words_cannot_become_a_message_to_cups():
    font = b"/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /%s >> >> >>" % (
        b"x#0ASTATE:#20+media-empty#0AError:#20#2Fx#0AThis#20file#20requires#20a#20password")
    document = plain_pdf(b"BT /F 12 Tf 20 20 Td (Total) Tj ET", b"/MediaBox [0 0 200 99] " + font)
    result = build.run_filter("pdftoroll", document, check=False)
    assert all(line.startswith(("DEBUG: ", "ERROR: ")) for line in result.stderr.splitlines())


def start(name, document):
    process = subprocess.Popen(**build.filter_command(name), stdin=subprocess.PIPE,
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdin.write(document)
    process.stdin.flush()
    return process


def status_of(pid):
    """The fields of /proc/PID/stat from the state on; none once the process is gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return []


def ghostscript_of(process):
    def children():
        return [path.name for path in Path("/proc").glob("[0-9]*")
                if status_of(path.name)[1:2] == [str(process.pid)]]

    process.stdin.close()
    return wait_until(children, "Ghostscript to start")[0]


def wait_until_drawing(pid):
    wait_until(lambda: int(status_of(pid)[11]) > 0.3 * os.sysconf("SC_CLK_TCK"), "drawing")


def assert_cancels(process):
    process.terminate()
    assert process.wait(60) == 0 and b"ERROR" not in process.stderr.read()


def test_a_cancel_while_drawing_ends_ghostscript_which_ran_within_the_stated_limits():
    process = start("pdftoroll", slow_pdf())
    child = ghostscript_of(process)
    wait_until_drawing(child)
    limits = Path(f"/proc/{child}/limits").read_text()
    assert_cancels(process)
    assert status_of(child) == []
    for name, most in (("cpu time", 60), ("address space", 1024 * MIB), ("file size", 1024 * MIB)):
        assert re.search(rf"Max {name} +{most} ", limits)


def test_a_cancel_while_the_printer_is_slow_ends_ghostscript():
    process = start("pdftoroll", (build.SAMPLES / "long-80x1200.pdf").read_bytes())
    child = ghostscript_of(process)
    process.stdout.read(10000)
    wait_until(lambda: status_of(process.pid)[0] == "S", "the filter to wait")
    assert_cancels(process)
    assert status_of(child) == []


def test_a_cancel_while_postscript_runs_ends_it():
    process = start("pdftoroll", b"%!\n{} loop\n")
    child = ghostscript_of(process)
    wait_until_drawing(child)
    assert_cancels(process)
    assert status_of(child) == []


def test_ghostscript_does_not_outlive_a_killed_filter():
    process = start("pdftoroll", slow_pdf())
    child = ghostscript_of(process)
    wait_until_drawing(child)
    process.kill()
    process.wait()
    wait_until(lambda: status_of(child)[:1] in ([], ["Z"]), "Ghostscript to end", 30)


def test_a_crash_of_ghostscript_is_an_error():
    process = start("pdftoroll", slow_pdf())
    child = ghostscript_of(process)
    wait_until_drawing(child)
    os.kill(int(child), signal.SIGKILL)
    assert process.wait(60) == 1 and b"ERROR: Ghostscript failed" in process.stderr.read()


@pytest.mark.parametrize("document", [CHROMIUM + bytes(99999), PNG[:-5000]], ids=["pdf", "png"])
def test_a_cancel_while_input_is_awaited_prints_nothing(document):
    process = start(first_filter(document), document)
    assert_cancels(process)
    assert process.stdout.read() == b""


def test_a_job_cancelled_in_cups_leaves_the_queue_ready_and_its_folder_empty(scheduler):
    queue = scheduler.add_queue("a776")
    slow = scheduler.submit(queue, slow_pdf())
    wait_until(lambda: "Ghostscript: Page 1" in slow.log, "drawing")
    scheduler.run("cancel", slow.id)
    assert len(paper.render(scheduler.print(queue, plain_pdf(BOX)).printed).receipts) == 1
    assert slow.printed == b""
    assert [path for path in (scheduler.root / "tmp").iterdir()
            if path.name.startswith(("gs_", "escpos"))] == []
