"""The backend run directly: exit statuses, URIs, limits, and the back and side channels."""
import contextlib
import fcntl
import os
import re
import resource
import select
import socket
import subprocess

import pytest

from rigs import build
from rigs.scheduler import wait_until
from rigs.simulator import Simulator
from rigs.till import (CANCEL, FAILED, HOLD, OK, RAW_RECEIPT, RETRY_CURRENT, STOP, Backend, Receipt,
                       pieces)

# From <cups/sidechannel.h>.
SOFT_RESET, DRAIN, GET_BIDI, GET_DEVICE_ID, GET_STATE, GET_CONNECTED = 1, 2, 3, 4, 5, 8
ANSWERED, NOT_IMPLEMENTED = 1, 7
ONLINE, MEDIA_LOW = 1, 16

CONFIRM = b"\x1dr\x01"
SELECT_SLIP = b"\x1bc0\x04"


@pytest.fixture
def printer(tmp_path):
    with Simulator(tmp_path / "printer") as running:
        yield running


@pytest.fixture
def start(tmp_path):
    with contextlib.ExitStack() as stack:
        yield lambda *args, **keywords: stack.enter_context(Backend(tmp_path, *args, **keywords))


@pytest.fixture
def channels(start, printer):
    """A backend, and a filter's ends of its back and side channels."""
    (back, backs_end), (side, sides_end) = socket.socketpair(), socket.socketpair()

    def pass_channels():
        copies = [fcntl.fcntl(end, fcntl.F_DUPFD, 5) for end in (backs_end, sides_end)]
        for number, copy in enumerate(copies, 3):
            os.dup2(copy, number)

    with back, backs_end, side, sides_end:
        yield start(printer.uri, preexec_fn=pass_channels, close_fds=False), back, side


def receive(channel, size):
    assert select.select([channel], [], [], 120)[0], "no reply"
    return channel.recv(size, socket.MSG_WAITALL)


def ask(side, command):
    side.sendall(bytes([command, 0, 0, 0]))
    echo, status, high, low = receive(side, 4)
    assert echo == command
    return status, receive(side, high << 8 | low) if high or low else b""


def play_printer(start, model, job, answer):
    """Is a printer that the virtual one is not: answer(query, all_received) gives each reply."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        backend = start("escpos://tcp/{}:{}".format(*server.getsockname()), model=model)
        backend.stdin.write(job)
        backend.stdin.close()
        received, answered = b"", 0
        with server.accept()[0] as link:
            while more := link.recv(4096):
                received += more
                for query in list(re.finditer(rb"[\x10\x1d]\x04.|\x1dr.", received))[answered:]:
                    link.sendall(answer(query[0], received[:query.start()]))
                    answered += 1
    assert backend.wait(120) == OK, backend.log
    return backend.log, received


def test_without_arguments_it_offers_its_scheme_and_with_too_few_it_gives_its_usage():
    program = build.BUILD / "backend" / "escpos"
    assert subprocess.check_output([program], text=True).startswith('network escpos "Unknown" "')
    result = subprocess.run([program, "1"], capture_output=True, text=True)
    assert result.returncode == FAILED and result.stderr.startswith("Usage: ")


@pytest.mark.parametrize("uri, words", [
    ("escpos://parallel/0", "must begin with"),
    ("escpos://usb/aa7:306", "like escpos://usb/0aa7:0306"),
    ("escpos://usb/0aa7:0306?port=left", "port=left"),
    ("escpos://usb/0aa7:0306?serial=%0aSTATE:", "serial="),
    ("escpos://usb/0aa7:0306?serial=" + "9" * 256, "serial="),
    ("escpos://usb/0aa7:0306?baud=9600", '"baud", which is not a parameter'),
    ("escpos://tcp/127.0.0.1:65536", "bad address"),
    ("escpos://tcp/", "bad address"),
    ("escpos://serial/none?baud=12345", "baud must be one of 1200, "),
    ("escpos://serial/none?baud=9600+bits=9", "bits must be one of 7, 8"),
    ("escpos://serial/none?parity=mark", "parity must be"),
    ("escpos://serial/none?stop=", "stop must be"),
    ("escpos://serial/none?flow=xon", "flow must be one of none, soft, hard, dtrdsr"),
    ("escpos://serial/none?status=no", "status must be"),
    ("escpos://serial/none?" + "&" * 1003, "longer than 1023"),
    ("escpos://serial/dev/null", "not a serial port")], ids=lambda value: value[:40])
def test_a_bad_uri_stops_the_queue_with_an_error_that_names_the_part(start, uri, words):
    backend = start(uri)
    assert backend.finish() == STOP
    assert words in re.search("^ERROR: .*", backend.log, re.MULTILINE)[0]


def test_a_uri_that_names_a_file_does_not_overwrite_it(start, tmp_path):
    (tmp_path / "accounts").write_text("kept")
    assert start(f"escpos://serial{tmp_path}/accounts").finish(RAW_RECEIPT) == STOP
    assert (tmp_path / "accounts").read_text() == "kept"


@pytest.mark.parametrize("name, copies, status, words", [
    ("absent", 1, FAILED, "Cannot open the job's file"), (".", 1, FAILED, "Cannot read the job"),
    ("job", 10000, CANCEL, "from 1 to 9999")])
def test_a_job_that_cannot_be_read_is_an_error(start, printer, tmp_path, name, copies, status,
                                               words):
    (tmp_path / "job").write_bytes(RAW_RECEIPT)
    backend = start(printer.uri, tmp_path / name, copies=copies)
    assert backend.finish() == status and words in backend.log and pieces(printer) == []


@pytest.mark.plain
@pytest.mark.parametrize("length", [(8 << 20) - 7, 0xffffffff], ids=["longest", "too-long"])
def test_a_job_larger_than_memory_goes_through(start, tmp_path, length):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (48 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20,) * 2)

    with open(tmp_path / "job", "wb") as job:
        for _ in range(8):
            job.write(b"\x1d8L" + length.to_bytes(4, "little"))
            job.truncate(job.seek((8 << 20) - 7, os.SEEK_CUR))
    with socket.create_server(("127.0.0.1", 0)) as server:
        backend = start("escpos://tcp/{}:{}?status=off".format(*server.getsockname()),
                        tmp_path / "job", "generic80", preexec_fn=cap)
        with server.accept()[0] as link:
            assert sum(map(len, iter(lambda: link.recv(1 << 20), b""))) == 64 << 20
    assert backend.finish() == OK


def test_a_job_that_keeps_breaking_the_link_is_held_at_the_fifth_attempt(start, printer):
    statuses = []
    for _ in range(5):
        printer.set("unplugged", after=2000)
        statuses.append(start(printer.uri).finish(b"A line\n" * 1000))
        printer.clear("unplugged")
    assert statuses == [RETRY_CURRENT] * 4 + [HOLD]


def test_a_serial_port_that_another_program_has_locked_is_waited_for(start, tmp_path):
    with Simulator(tmp_path / "printer", link="pty") as printer:
        port = os.open(printer.path, os.O_RDWR | os.O_NOCTTY)
        fcntl.flock(port, fcntl.LOCK_EX)
        backend = start(printer.uri)
        backend.wait_for("Another program is using the serial port")
        assert printer.received() == b""
        os.close(port)
        assert backend.finish(RAW_RECEIPT) == OK and len(pieces(printer)) == 1


def test_a_seven_bit_line_is_not_sent_what_it_would_garble(start, tmp_path):
    with Simulator(tmp_path / "printer", link="pty") as printer:
        backend = start(printer.uri + "?bits=7")
        assert backend.finish(b"Caf\x82\n") == STOP and "bits=7 would garble" in backend.log
        assert b"Caf" not in printer.received()


@pytest.mark.parametrize("prefix", [b"", b"\x1b\x01"], ids=["parsed", "opaque"])
def test_the_reply_to_a_jobs_own_query_does_not_confirm_the_job(start, printer, prefix):
    printer.set("paper-out", after_printing=100)
    backend = start(printer.uri)
    backend.stdin.write(prefix + CONFIRM * 2 + b"A line\n" * 30 + RAW_RECEIPT)
    backend.stdin.close()
    backend.wait_for("STATE: +media-empty")
    asked = len(printer.received())
    wait_until(lambda: len(printer.received()) > asked + 30, "it to go on asking")
    assert backend.poll() is None
    printer.clear("paper-out")
    assert backend.wait(120) == OK and printer.paper().text[-1] == "Thank you"


def test_a_generic_printer_that_ignores_the_confirming_query_still_prints(start):
    log, received = play_printer(start, "generic80", RAW_RECEIPT,
                                 lambda query, _: b"" if query == CONFIRM else b"\x12")
    assert b"Thank you\n" in received and "the job cannot be confirmed." in log


def test_a_form_is_not_printed_on_the_receipt_when_the_printer_tires_of_waiting(start):
    asked_about_form = []

    def answer(query, before):
        if query == b"\x1d\x04\x05":
            asked_about_form.append(query)
            if before.count(SELECT_SLIP) == 1:
                # It waits; then it goes back to the receipt, and gets to the query in its buffer.
                return {1: b"\x7a", 2: b"\x76\x60"}.get(len(asked_about_form), b"\x76")
        if query == CONFIRM:
            return b"" if before.count(SELECT_SLIP) == 1 else b"\x60"
        return b"\x12"

    _, received = play_printer(start, "a776", SELECT_SLIP + b"Paid\n\x0c", answer)
    assert received.partition(b"Paid")[0].count(SELECT_SLIP) == 2


def test_the_back_channel_has_the_replies_to_the_jobs_queries_and_no_others(channels, printer):
    backend, back, _ = channels
    printer.set("paper-low")
    printer.cheque("12345")
    for query, reply in [(b"\x1d\x04\x04", b"\x1e"), (b"\x1dI\x01", b"\x2b"),
                         (b"\x1bw\x01", b"\x0012345\r")]:
        backend.stdin.write(query)
        assert receive(back, len(reply)) == reply
    assert backend.finish(b"\x0c" + RAW_RECEIPT) == OK and "12345" not in backend.log
    assert select.select([back], [], [], 0)[0] == []


def test_a_real_time_query_is_answered_while_the_printer_is_stopped(channels, printer):
    backend, back, _ = channels
    printer.set("paper-out")
    assert backend.finish(b"\x1d\x04\x04") == OK and receive(back, 1) == b"\x7e"


def test_the_side_channel_answers_each_request(channels, printer):
    backend, _, side = channels
    printer.set("paper-low")
    backend.stdin.write(RAW_RECEIPT)
    assert ask(side, DRAIN) == (ANSWERED, b"")
    printer.wait_for("cut")
    backend.wait_for_reason("media-low")
    assert ask(side, GET_BIDI) == ask(side, GET_CONNECTED) == (ANSWERED, b"\1")
    assert ask(side, GET_STATE) == (ANSWERED, bytes([ONLINE | MEDIA_LOW]))
    assert ask(side, GET_DEVICE_ID) == (ANSWERED, b"MFG:CognitiveTPG;MDL:A776;")
    assert ask(side, SOFT_RESET) == (NOT_IMPLEMENTED, b"")
    assert backend.finish() == OK


def test_a_drain_is_not_answered_while_the_job_is_held_back(channels, printer):
    backend, _, side = channels
    backend.wait_for("-connecting-to-device")
    printer.set("cover-open")
    backend.stdin.write(RAW_RECEIPT)
    side.sendall(bytes([DRAIN, 0, 0, 0]))
    backend.wait_for_reason("cover-open")
    assert ask(side, GET_BIDI) == (ANSWERED, b"\1")
    printer.clear("cover-open")
    assert receive(side, 4) == bytes([DRAIN, ANSWERED, 0, 0])


def unplug_during(start, printer, job, model, after):
    printer.set("unplugged", after=after)
    assert start(printer.uri, job, model).finish() == RETRY_CURRENT
    printer.clear("unplugged")


@pytest.mark.parametrize("model", ["a776", "generic80"])
def test_padding_that_is_lost_in_a_second_unplug_is_sent_again(start, tmp_path, model):
    """The network has acknowledged the zeros, but the printer has seen only five of them."""
    receipt, job = Receipt(rows=48), tmp_path / "job"
    job.write_bytes(build.run_filter("rastertoescpos", receipt.document, model,
                                     "ImageCommand=Column").stdout)
    with Simulator(tmp_path / "printer", model) as printer:
        unplug_during(start, printer, job, model, after=300)
        unplug_during(start, printer, job, model, after=5)
        assert start(printer.uri, job, model).finish() == OK
        stub, whole = pieces(printer)
        assert not receipt.is_whole_in(stub) and receipt.is_reprinted_in(whole)


@pytest.mark.parametrize("after", [1, 2])
def test_a_query_that_an_unplug_has_split_is_filled_up_before_the_next(start, printer, tmp_path,
                                                                       after):
    job = tmp_path / "job"
    job.write_bytes(RAW_RECEIPT)
    unplug_during(start, printer, job, "a776", after)
    assert start(printer.uri, job).finish() == OK
    assert printer.received()[after:3] == bytes(3 - after)
    assert printer.paper().text == ["Thank you"]
