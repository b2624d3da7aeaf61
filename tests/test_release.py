"""What was written against version 0.1.0, and what its users stored, goes on working."""
import base64
import json
import socket
import struct

import numpy as np
import pytest

from rigs import build, paper, release
from rigs.documents import assert_alike, encoded, flag, page, pdf, viewed
from rigs.receipts import content, inked
from rigs.shop import Shop, queue_default
from rigs.simulator import Simulator
from rigs.till import OK, RAW_RECEIPT, Backend

CHEQUE = ")123456780) 1234567( 0101"  # as the reader sends it


def seen(job, model, option, folder):
    """What the customer and the cashier would notice. Commands that a guide lacks are let pass,
    since 0.1.0 sent some."""
    width = option.split("=")[1] if option.startswith("PaperWidth") else None
    (folder / "job").write_bytes(job)
    flags = paper.printer_flags(model, width, "auto", "GSv0" in option)
    result = build.escposctl("render", "--json", *flags, "--dots", folder / "dots", folder / "job",
                             check=False)
    out = paper.Paper(paper.read_events(result.stdout), (folder / "dots").read_bytes())
    pieces = [(piece.station, piece.cut, np.argwhere(piece.dots).tolist(),
               len(piece.dots) if piece.station == "receipt" else None) for piece in out.pieces]
    assert pieces
    return pieces, [event.message for event in out.events if event.kind in ("drawer", "beep")]


def is_corrected(name, option):
    """Text ran across a lengthwise form, and now runs along it."""
    return name == "texttoescpos" and option in ("PageSize=2.75x6Rotated",
                                                 "PageSize=3.5x8.5Rotated")


@pytest.mark.parametrize("model", build.MODELS)
def test_each_ppd_still_offers_each_choice_with_the_same_default(model):
    old, new = release.ppd_text(model), build.ppd(model).read_text()
    kept = ("*Default", "*ModelName", "*Manufacturer", "*1284DeviceID", "*escpos")
    assert set(release.choices(old)) <= set(release.choices(new))
    assert {line for line in old.split("\n") if line.startswith(kept)} <= set(new.split("\n"))


@pytest.mark.plain
@pytest.mark.parametrize("name", release.DOCUMENTS)
@pytest.mark.parametrize("model", build.MODELS)
def test_each_option_gives_the_same_paper_with_a_released_ppd(model, name, tmp_path):
    changed = []
    for option in release.options(model):
        old, new = release.job(name, model, option), release.run(name, model, option, tmp_path)
        assert "Unknown value" not in new.stderr
        if old != new.stdout and not is_corrected(name, option):
            if seen(old, model, option, tmp_path) != seen(new.stdout, model, option, tmp_path):
                changed.append(option)
    assert changed == []


def released_queue(scheduler, folder, model, *options, uri="capture:/"):
    name = f"released-{model}-{next(scheduler.numbers)}"
    scheduler.run("lpadmin", "-p", name, "-E", "-v", uri, "-P", release.ppd(model, folder),
                  *(word for option in options for word in ("-o", option)))
    return name


@pytest.mark.parametrize("model", build.MODELS)
def test_a_queue_with_a_released_ppd_prints_each_type(scheduler, model, tmp_path):
    queue = released_queue(scheduler, tmp_path, model)

    def printed(document, *lp_args):
        return scheduler.print(queue, document, *lp_args).printed

    for name, document in release.DOCUMENTS.items():
        assert seen(printed(document), model, "", tmp_path) == seen(
            release.job(name, model, ""), model, "", tmp_path)
    document, dots = pdf(page((58, 60), *flag(8, 10))), release.pattern()[:40]
    assert_alike(paper.render(printed(document), model).dots, viewed(document))
    picture = paper.render(printed(encoded(np.where(dots, 0, 255))), model).dots
    assert np.array_equal(inked(content(picture)), inked(dots))
    markup = printed(b"Tea | 2.50", "-o", "document-format=text/x-receiptline")
    assert paper.render(markup, model).text[0].split() == ["Tea", "2.50"]
    assert paper.render(printed(b"1st\x01\n"), model).text == ["1st"]
    assert printed(RAW_RECEIPT, "-o", "raw") == RAW_RECEIPT


def test_options_saved_with_a_released_queue_apply(scheduler, tmp_path):
    queue = released_queue(scheduler, tmp_path, "th320", "TextWidth=2", "CashDrawer=Drawer2After",
                           "TextEncoding-default=CP866")
    out = paper.render(scheduler.print(queue, "Чек\n".encode("cp866")).printed, "th320")
    assert [(line.text, line.width) for line in out.of("text")] == [("Чек", 3 * 2 * 13)]
    assert [pulse.number for pulse in out.of("drawer")] == [2]


@pytest.mark.parametrize("link, parameters", [
    ("tcp", ""), ("tcp", "?status=on"), ("tcp", "?status=off"), ("pty", "?flow=none"),
    ("pty", "?baud=9600&bits=8&parity=none&stop=1&flow=soft"),
    ("pty", "?baud=230400+flow=hard+status=off")])
def test_each_form_of_uri_prints(tmp_path, link, parameters):
    with Simulator(tmp_path, link=link) as printer:
        with Backend(tmp_path, printer.uri.split("?")[0] + parameters) as backend:
            assert backend.finish(RAW_RECEIPT) == OK, backend.log
        printer.wait_for("cut")
        assert printer.paper().text == ["Thank you"]


@pytest.mark.parametrize("uri", [
    "escpos://usb/ffff:0306", "escpos://usb/ffff:0306?serial=A%2F1", "escpos://tcp/127.0.0.1:1",
    "escpos://usb/ffff:0306?port=1-2.3&status=off", "escpos://tcp/localhost:1",
    "escpos://serial/dev/serial/by-id/absent?baud=1200&bits=7&parity=even&stop=2&flow=dtrdsr"])
def test_the_uri_of_an_absent_printer_is_understood_and_waited_for(tmp_path, uri):
    with Backend(tmp_path, uri) as backend:
        backend.stdin.write(RAW_RECEIPT)
        backend.wait_for_reason("offline-report")


@pytest.mark.parametrize("command", release.COMMANDS)
def test_each_command_keeps_its_flags(command):
    assert set(release.recorded()["flags"][command]) <= set(release.flags(command))
    assert build.escposctl(command, "--no-such-flag", check=False).returncode == 2


def test_render_and_dump_keep_their_json_fields_and_exit_codes(tmp_path):
    def objects(command, job, status=0):
        (tmp_path / "job").write_bytes(job)
        picture = [tmp_path / "out.png"] * (command == "render")
        result = build.escposctl(command, "-m", "a776", "--json", tmp_path / "job", *picture,
                                 check=False)
        assert result.returncode == status
        return [json.loads(line) for line in result.stdout.splitlines()]

    fields = {event["kind"]: set(event) for event in objects("render", RAW_RECEIPT + b"\x1bp0AA")}
    assert fields["text"] >= {"offset", "text", "station", "row", "x", "width", "height",
                              "wrapped", "upside_down"}
    assert fields["piece"] >= {"station", "width", "rows", "inked_rows", "cut"}
    assert fields["drawer"] >= {"message", "number", "on_ms", "off_ms"}
    assert "cut" in fields and "end" in fields
    assert set(objects("dump", RAW_RECEIPT)[0]) >= {"offset", "code", "name", "classes", "length",
                                                    "operand_count", "data_size"}
    objects("render", b"\x1b\x00", status=1)


@pytest.fixture
def shop(scheduler, tmp_path):
    with Shop(scheduler) as opened:
        scheduler.run("lpadmin", "-p", opened.queue, "-P", release.ppd("a776", tmp_path))
        yield opened


def test_status_keeps_its_json_fields_and_exit_codes(shop):
    status, report = shop.status()
    assert status == 0 and report.items() >= {
        "queue": shop.queue, "model": "a776", "state": "ready", "paper": "ok", "cover": "closed",
        "drawer": "closed", "message": None}.items()
    shop.printer.set("paper-out")
    status, report = shop.status()
    assert (status, report["state"], report["paper"]) == (3, "attention", "out")
    assert shop.run("status", "-d", "no-such-queue", check=False).returncode == 1


def test_the_shop_commands_work_on_a_released_queue(shop, scheduler, tmp_path):
    (tmp_path / "logo.png").write_bytes(encoded(np.zeros((16, 16))))
    shop.run("drawer", "2")
    shop.run("paper", "red")
    shop.run("logo", "-n", 3, "-w", 10, tmp_path / "logo.png")
    shop.printer.cheque(CHEQUE)
    assert shop.run("micr").stdout == "T123456780T 1234567U 0101\n"
    shop.printer.cheque(CHEQUE, status=1)
    assert shop.run("micr", check=False).returncode == 3
    assert [pulse.number for pulse in shop.printer.paper().of("drawer")] == [2]
    assert queue_default(scheduler, shop.queue, "PaperColor") == "Red"


@pytest.mark.parametrize("verb, kind", [
    ("PrintSelfTestPage", "cut"), ("escpos.OpenDrawer 1", "drawer"),
    ("escpos.SetPaper blue", "nonvolatile"),
    pytest.param("escpos.EraseLogos", "nonvolatile", marks=pytest.mark.plain),
    ("escpos.StoreLogo 1 auto " + base64.b64encode(encoded(np.zeros((8, 8)))).decode(),
     "nonvolatile")], ids=lambda value: value.split()[0])
def test_each_verb_of_a_command_file_works(shop, scheduler, verb, kind):
    scheduler.print(shop.queue, f"#CUPS-COMMAND\n{verb}\n".encode())
    shop.printer.wait_for(kind)


def test_report_status_updates_the_queue(shop, scheduler):
    shop.printer.set("paper-low")
    scheduler.print(shop.queue, b"#CUPS-COMMAND\nReportStatus\n")
    assert "media-low-warning" in shop.reasons


def fnv1a(text):
    value = 0xcbf29ce484222325
    for byte in text.encode():
        value = (value ^ byte) * 0x100000001b3 % 2 ** 64
    return f"{value:016x}"


def write_state_files(folder, printer, unfinished=(0, 0, 0, 0), learnt=(1, 1, 0, 0, 0)):
    """A device's file holds: unconfirmed, zeros due, receipt uncut, form in. A queue's holds:
    answers, confirms, the interrupted job, its attempts, its pulses sent."""
    device = "escpos-" + fnv1a("printer at %s port %d" % printer.address)
    for name, values in ((device, unfinished), (f"{device}-{fnv1a('till')}", learnt)):
        (folder / name).write_bytes(struct.pack(f"={len(values)}I", *values))
        (folder / name).chmod(0o600)


def test_a_state_file_lets_the_next_job_finish_an_interrupted_row(tmp_path):
    with Simulator(tmp_path) as printer:
        with socket.create_connection(printer.address) as link:
            link.sendall(b"\x1d\x82" + b"\xff" * 10)
            printer.wait_idle(12)
        write_state_files(tmp_path, printer, unfinished=(1, 74, 1, 0))
        with Backend(tmp_path, printer.uri, env={"PRINTER": "till"}) as backend:
            assert backend.finish(RAW_RECEIPT) == OK, backend.log
        stub, receipt = printer.paper().pieces
        assert np.count_nonzero(stub.dots) == 80 and receipt.text == ["Thank you"]
        assert printer.paper().garbage == []


@pytest.mark.parametrize("interrupted_job, pulses", [(1, 0), (7, 1)])
def test_a_state_file_keeps_a_retry_from_opening_the_drawer_again(tmp_path, interrupted_job,
                                                                  pulses):
    with Simulator(tmp_path) as printer:
        write_state_files(tmp_path, printer, learnt=(1, 1, interrupted_job, 1, 1))
        with Backend(tmp_path, printer.uri, env={"PRINTER": "till"}) as backend:
            assert backend.finish(RAW_RECEIPT + b"\x1bp0AA") == OK, backend.log
        assert len(printer.paper().of("drawer")) == pulses and "Thank you" in printer.paper().text
