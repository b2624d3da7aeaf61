"""Text, markup and raw jobs through a real scheduler."""
import subprocess

import pytest

from rigs import build, paper
from rigs.paper import BLACK, COLOR
from rigs.text import EXAMPLE


@pytest.fixture(scope="module")
def queue(scheduler):
    return scheduler.add_queue("a776")


@pytest.mark.parametrize("document", [
    "héllo\n".encode(), "héllo\r\n".encode("utf-16"), "héllo\n".encode("utf-16-le"),
    "héllo".encode("cp1252"), "hé\x19\x1cllo\x1a".encode()])
def test_piped_text_prints_as_text(scheduler, queue, document):
    job = scheduler.print(queue, document)
    assert job.filters == ["texttoescpos"]
    out = paper.render(job.printed)
    assert out.text == ["héllo"] and out.kinds == ["text", "cut"]


def test_a_file_takes_options_copies_and_the_queues_defaults(scheduler, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_bytes("Чек\n".encode("cp1251"))
    queue = scheduler.add_queue("th320", "TextWidth=2", "TextEncoding-default=CP1251")
    job = scheduler.print(queue, notes, "-n", "3", "-o", "TextColor=Color")
    out = paper.render(job.printed, "th320")
    assert [(line.text, line.width) for line in out.of("text")] == [("Чек", 78)] * 3
    assert [dots.max() for dots in out.receipts] == [COLOR] * 3


def test_the_jobs_language_helps_to_tell_its_encoding(scheduler, queue, monkeypatch):
    monkeypatch.setitem(scheduler.env, "LC_ALL", "ru_RU.UTF-8")
    monkeypatch.setitem(scheduler.env, "LANG", "ru_RU.UTF-8")
    job = scheduler.print(queue, "Хлеб 25".encode("cp1251"))
    assert paper.render(job.printed).text == ["Хлеб 25"]


def test_the_example_prints_with_every_control(scheduler, queue):
    job = scheduler.print(queue, EXAMPLE, "-o", "ColorModel=RGB")
    assert job.filters == ["texttoescpos"] and "\nW " not in job.log
    assert {command.code for command in paper.commands(job.printed)} >= {
        "1D 21", "1D 42", "1D 85", "1D 62", "1B 56", "1B 12", "1B 7B", "1B 72", "1B 45", "1B 2D",
        "1B 16", "1B 74", "1D 6B", "1D 83"}
    assert {BLACK, COLOR} < set(paper.render(job.printed).dots.flat)


def test_piped_markup_is_named_by_its_type(scheduler, queue):
    job = scheduler.print(queue, b"a | b", "-o", "document-format=text/x-receiptline")
    assert paper.render(job.printed).text == ["a" + " " * 42 + "b"]


@pytest.mark.parametrize("name, line", [
    ("BILL.RECEIPT", "a" + " " * 42 + "b"), ("bill.receipt.txt", "a | b")])
def test_markup_is_known_by_its_extension_in_capitals_too(scheduler, queue, tmp_path, name, line):
    (tmp_path / name).write_bytes("a | b".encode("utf-16"))
    assert paper.render(scheduler.print(queue, tmp_path / name).printed).text == [line]


def test_other_drivers_still_print_markup_as_plain_text(scheduler, tmp_path):
    lines = build.ppd("a776").read_text().splitlines(keepends=True)
    ppd = tmp_path / "other.ppd"
    ppd.write_text("".join(line for line in lines if "receiptline" not in line))
    scheduler.run("lpadmin", "-p", "other", "-E", "-v", "capture:/", "-P", ppd)
    (tmp_path / "bill.receipt").write_text("a")
    assert scheduler.print("other", tmp_path / "bill.receipt").filters == ["texttoescpos"]


def test_a_flaw_in_markup_reaches_the_log_and_the_rest_prints(scheduler, queue, tmp_path):
    bill = tmp_path / "bill.receipt"
    bill.write_text("|Total\n|{code: 12; option: ean}\n")
    job = scheduler.print(queue, bill)
    assert paper.render(job.printed).text == ["Total", "12"]
    assert "Line 2:" in job.log and "is not valid EAN-8 data" in job.log


def test_an_error_reaches_the_user_and_prints_nothing(scheduler):
    job = scheduler.submit(scheduler.add_queue("a776"), b"Total", "-P", "2").wait()
    assert job.state != "completed" and job.printed == b""
    assert "None of the pages" in job.attributes["job-printer-state-message"]


@pytest.mark.parametrize("model", ["a776", "generic58"])
def test_raw_jobs_pass_byte_for_byte(scheduler, model):
    queue = scheduler.add_queue(model, "CashDrawer=Drawer1After")
    every_byte = bytes(range(256)) * 40
    assert scheduler.print(queue, every_byte, "-o", "raw").printed == every_byte
    assert scheduler.print(queue, b"plain", "-o", "raw").printed == b"plain"
    assert scheduler.print(queue, b"\x1b@" + every_byte).printed == b"\x1b@" + every_byte


def test_another_programs_job_is_taken_as_raw_without_that_option(scheduler, queue):
    script = ("const Encoder = require(process.argv[1]);"
              "process.stdout.write(new Encoder().initialize().line('Hi').cut().encode())")
    encoder = build.npm_package("@point-of-sale/receipt-printer-encoder")
    job = subprocess.check_output([build.tool("node"), "-e", script, encoder])
    assert b"Hi" in job and scheduler.print(queue, job, "-o", "RawDialect=Native").printed == job
