"""The backend run directly, with printers that fall short of their guides and cables that do."""
import contextlib
import os
import re
import socket
import struct
import threading

import pytest

from rigs import build
from rigs.scheduler import wait_until
from rigs.simulator import Simulator
from rigs.till import (HOLD, MARK, OK, RAW_RECEIPT, RETRY_CURRENT, Backend, Receipt, has_printed,
                       pieces)

CONFIRMED, UNCONFIRMED = "ATTR: job-media-progress=100", "the job cannot be confirmed."
CONFIRM, PULSE, CUT = b"\x1dr\x01", b"\x1bp\0\x19\xfa", b"\x1dVB\x18"
UNKNOWN_COMMAND = b"\x1b\x01"
LINES = [f"Line {number}" for number in range(30)]
LIST = b"\x1b@" + "\n".join(LINES).encode() + b"\n" + CUT


@pytest.fixture
def stack():
    with contextlib.ExitStack() as running:
        yield running


@pytest.fixture
def plug_in(stack, tmp_path):
    def plug(personality="", link="tcp", model="generic80", name="printer", **keywords):
        return stack.enter_context(
            Simulator(tmp_path / name, model, link, personality=personality, **keywords))
    return plug


@pytest.fixture
def start(stack, tmp_path):
    def begin(uri, job, model="generic80", **keywords):
        (tmp_path / "job").write_bytes(job)
        return stack.enter_context(Backend(tmp_path, uri, tmp_path / "job", model, **keywords))
    return begin


def log_of(backend, status=OK):
    assert backend.finish() == status, backend.log
    return backend.log


def hello():
    return build.run_filter("texttoescpos", b"hello\n", "generic80").stdout


def text_on(printer):
    printer.wait_idle()
    return [piece.text for piece in pieces(printer)]


class Cable(threading.Thread):
    """Lies between the backend and a network printer. edit(bytes) gives what the printer gets."""

    def __init__(self, printer, edit=bytes):
        super().__init__(daemon=True)
        self.printer, self.edit, self.connections = printer, edit, 0
        self.server = socket.create_server(("127.0.0.1", 0))
        self.uri = "escpos://tcp/{}:{}".format(*self.server.getsockname())

    def __enter__(self):
        self.far = socket.create_connection(self.printer.address)
        self.far.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        threading.Thread(target=self.carry_replies, daemon=True).start()
        self.start()
        return self

    def __exit__(self, *exception):
        for end in (self.server, self.far):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def carry_replies(self):
        with contextlib.suppress(OSError):
            while reply := self.far.recv(256):
                with contextlib.suppress(OSError):
                    self.near.sendall(reply)

    def run(self):
        with contextlib.suppress(OSError):
            while near := self.server.accept()[0]:
                self.near, self.connections = near, self.connections + 1
                with near, contextlib.suppress(ConnectionError):
                    while data := near.recv(65536):
                        self.far.sendall(self.edit(data))

    def close_as_idle(self):
        count = self.connections
        self.near.shutdown(socket.SHUT_WR)
        wait_until(lambda: self.connections > count, "a new connection")


@pytest.mark.parametrize("personality, verdict", [
    ("", CONFIRMED), ("clone", CONFIRMED), ("no-gs-r", CONFIRMED), ("clone no-gs-r", UNCONFIRMED),
    ("mute", UNCONFIRMED), ("chatty", UNCONFIRMED)])
def test_a_printer_is_learnt_once_and_prints_nothing_but_the_jobs(plug_in, start, personality,
                                                                  verdict):
    printer = plug_in(personality)
    first, second = (log_of(start(printer.uri, hello())) for _ in range(2))
    assert "Phase: learn" in first and "Phase: learn" not in second
    assert [(CONFIRMED in log, UNCONFIRMED in log) for log in (first, second)] == [
        (verdict == CONFIRMED, verdict == UNCONFIRMED)] * 2
    assert text_on(printer) == [["hello"]] * 2


def test_the_simulated_clone_does_print_the_operands_that_the_backend_spares_it(plug_in, start):
    printer = plug_in("clone")
    log_of(start(printer.uri + "?status=off", hello()))
    assert text_on(printer) == [["╦╦hello"]]  # CB CB in code page 437


@pytest.mark.parametrize("old, new, verdict", [("", "clone", CONFIRMED), ("mute", "", CONFIRMED),
                                               pytest.param("", "mute", UNCONFIRMED,
                                                            marks=pytest.mark.plain)])
def test_a_replaced_printer_is_learnt_afresh(plug_in, start, old, new, verdict):
    with plug_in(old, name="old") as printer:
        log_of(start(printer.uri, hello()))
    printer = plug_in(new, address="{}:{}".format(*printer.address))
    assert verdict in log_of(start(printer.uri, hello())) and text_on(printer) == [["hello"]]


def test_a_printer_that_answers_only_some_status_queries_still_shows_its_faults(plug_in, start):
    printer = plug_in()
    printer.set("paper-out")
    with Cable(printer, lambda data: data.replace(b"\x10\x04\x04", b"")) as cable:
        backend = start(cable.uri, hello())
        backend.wait_for("STATE: +media-empty")
        printer.clear("paper-out")
        assert CONFIRMED in log_of(backend)
    assert text_on(printer) == [["hello"]]


def test_a_query_that_is_lost_while_the_printer_is_learnt_costs_no_capability(plug_in, start):
    printer, losses = plug_in(model="a776"), [b"\x1d\x04\x02"]
    printer.set("no-form")

    def lose_once(data):
        return data.replace(losses.pop(), b"", 1) if losses and losses[0] in data else data

    with Cable(printer, lose_once) as cable:
        start(cable.uri, b"\x1bc0\x04Paid\n\x0c", "a776").wait_for("STATE: +media-needed")
    assert losses == []


@pytest.mark.parametrize("personality", ["no-gs-r", pytest.param("no-gs-r clone",
                                                                 marks=pytest.mark.plain)])
def test_without_gs_r_a_job_is_not_complete_while_the_paper_is_out(plug_in, start, personality):
    printer = plug_in(personality)
    log_of(start(printer.uri, hello()))
    printer.set("paper-out", after_printing=150)
    backend = start(printer.uri, LIST)
    backend.wait_for("STATE: +media-empty")
    asked = len(printer.received())
    wait_until(lambda: len(printer.received()) > asked + 12, "it to go on asking")
    assert backend.poll() is None
    printer.clear("paper-out")
    log_of(backend)
    assert text_on(printer) == [["hello"], LINES]


@pytest.mark.parametrize("model, deafening", [
    ("generic80", b"\x1b=\x02\x1fCThank you"), ("a776", b"\x1b=\x02Thank you"),
    ("a776", b"\x1fz\x00"), ("a776", UNKNOWN_COMMAND + b"\x1fz\x00")])
def test_a_printer_left_deaf_by_a_job_or_another_program_is_woken(plug_in, start, model, deafening):
    printer = plug_in(model=model)
    assert CONFIRMED in log_of(start(printer.uri, RAW_RECEIPT + deafening, model))
    with socket.create_connection(printer.address) as other:
        other.sendall(deafening)
    assert CONFIRMED in log_of(start(printer.uri, RAW_RECEIPT, model))
    assert printer.paper().text == ["Thank you"] * 2


def test_a_job_that_silences_a_generic_printers_status_still_ends(plug_in, start):
    printer = plug_in("clone")
    with Cable(printer) as cable:
        def silence_after_the_job(data):
            if b"Line" in data:
                cable.edit = lambda later: re.sub(b"\x10\x04.", b"", later)
            return data

        log_of(start(cable.uri, hello()))
        cable.edit = silence_after_the_job
        log = log_of(start(cable.uri, LIST))
    assert CONFIRMED in log and re.findall(r"STATE: (.).*offline-report", log)[-1] == "-"
    assert text_on(printer) == [["hello"], LINES]


@pytest.mark.parametrize("baud", [9600, 57600])
def test_a_wrong_baud_rate_is_put_right_and_remembered(plug_in, start, baud):
    printer = plug_in("epson-serial", "pty", baud=baud)
    assert f"set to {baud} baud" in log_of(start(printer.uri, hello()))
    assert "Phase: learn" not in log_of(start(printer.uri, hello()))
    assert text_on(printer) == [["hello"]] * 2


@pytest.mark.plain
def test_a_serial_printer_that_is_off_for_its_first_job_is_waited_for(plug_in, start):
    printer = plug_in(link="pty", model="a776")
    printer.set("power-off")
    backend = start(printer.uri, RAW_RECEIPT, "a776")
    backend.wait_for("Waiting for the printer to answer")
    wait_until(lambda: backend.log.count("add status=off") > 2, "it to go on waiting", 60)
    assert "is ready" not in backend.log and backend.log.count("+offline-report") == 1
    printer.clear("power-off")
    assert CONFIRMED in log_of(backend) and text_on(printer) == [["Thank you"]]


@pytest.mark.parametrize("after", [None, 2500], ids=["before", "in-mid-image"])
def test_an_epson_that_sends_xoff_for_want_of_paper_is_shown_so(plug_in, start, after):
    printer, receipt = plug_in("epson-serial", "pty", baud=230400), Receipt(100)
    printer.set("paper-out", after=after)
    backend = start(printer.uri + "?baud=230400&flow=soft",
                    build.run_filter("rastertoescpos", receipt.document, "generic80").stdout)
    backend.wait_for("out of paper")
    printer.clear("paper-out")
    assert "+offline-report" not in log_of(backend) and has_printed(printer, receipt)


def test_without_flow_control_no_more_is_sent_than_half_a_buffer(plug_in, start):
    printer = plug_in(link="pty", model="a776", buffer=65536)
    printer.set("stalled", after_printing=100)
    backend = start(printer.uri + "?flow=none", b"A line\n" * 1000 + CUT, "a776")
    wait_until(lambda: printer.received().count(CONFIRM) > 1, "it to ask")
    assert printer.received().count(b"A line\n") * 7 <= 2048
    printer.clear("stalled")
    assert CONFIRMED in log_of(backend) and text_on(printer) == [["A line"] * 1000]


def test_lost_replies_are_no_ground_for_printing_again(plug_in, start):
    printer = plug_in(link="pty", model="a776")
    printer.set("stalled", after_printing=100)
    backend = start(printer.uri, LIST, "a776")
    wait_until(lambda: printer.received().count(CONFIRM) > 1, "it to ask")
    printer.set("mute")
    asked = len(printer.received())
    wait_until(lambda: len(printer.received()) > asked, "a status query to go unanswered")
    printer.clear("mute")
    printer.clear("stalled")
    assert CONFIRMED in log_of(backend) and text_on(printer) == [LINES]


def test_a_connection_that_the_printer_closes_as_idle_costs_no_reprint(plug_in, start):
    printer = plug_in(model="a776")
    printer.set("paper-out", after_printing=150)
    with Cable(printer) as cable:
        backend = start(cable.uri, LIST, "a776")
        backend.wait_for("STATE: +media-empty")
        cable.close_as_idle()
        printer.clear("paper-out")
        assert CONFIRMED in log_of(backend)
    assert text_on(printer) == [LINES]


def test_a_stopped_printer_that_cannot_confirm_is_not_trusted_to_outlast_a_close(plug_in, start):
    printer = plug_in("clone no-gs-r")
    with Cable(printer) as cable:
        log_of(start(cable.uri, hello()))
        printer.set("paper-out", after_printing=150)
        backend = start(cable.uri, LIST)
        backend.wait_for("STATE: +media-empty")
        cable.near.shutdown(socket.SHUT_WR)
        log_of(backend, RETRY_CURRENT)


def interrupt(printer, start, job, after, status=RETRY_CURRENT):
    printer.set("unplugged", after=after)
    log = log_of(start(printer.uri, job, "a776"), status)
    printer.clear("unplugged")
    return log


@pytest.mark.parametrize("prefix", [b"", UNKNOWN_COMMAND], ids=["parsed", "opaque"])
def test_a_second_attempt_marks_each_receipt_and_pulses_no_drawer(plug_in, start, prefix):
    printer, job = plug_in(model="a776"), prefix + PULSE + LIST * 2
    interrupt(printer, start, job, after=len(job) - 100)
    printed = len(printer.paper().pieces)
    log_of(start(printer.uri, job, "a776"))
    paper = printer.paper()
    assert [piece.text for piece in paper.pieces[printed + 1:]] == [[MARK, *LINES]] * 2
    assert len(paper.of("drawer")) == 1


def test_a_job_that_had_not_begun_to_print_is_not_marked(plug_in, start):
    printer = plug_in(model="a776")
    interrupt(printer, start, LIST, after=8)
    log_of(start(printer.uri, LIST, "a776"))
    assert text_on(printer) == [LINES]


@pytest.mark.parametrize("ending", ["unplug", "restart"])
def test_a_form_that_may_have_printed_is_held_until_it_is_released(plug_in, start, ending):
    printer, job = plug_in(model="a776"), b"\x1bc0\x04" + b"Pay to the order of\n" * 20 + b"\x0c"
    if ending == "unplug":
        log = interrupt(printer, start, job, after=300, status=HOLD)
    else:
        printer.set("cover-open", after_printing=300)
        with start(printer.uri, job, "a776") as killed:
            killed.wait_for("STATE: +cover-open")
        printer.clear("cover-open")
        log = log_of(start(printer.uri, job, "a776"), HOLD)
    assert "form or cheque may have been printed" in log
    log_of(start(printer.uri, job, "a776"))
    assert printer.paper().pieces[-1].text == ["Pay to the order of"] * 20


def test_a_cancel_empties_a_stopped_printer_that_can_be_told_to(plug_in, start):
    printer = plug_in()
    log_of(start(printer.uri, hello()))
    printer.set("paper-out", after_printing=150)
    backend = start(printer.uri, LIST)
    backend.wait_for("STATE: +media-empty")
    backend.terminate()
    backend.finish()
    printer.clear("paper-out")
    _, stub = text_on(printer)
    assert stub == LINES[:len(stub)] and len(stub) < 20


def fnv(text):
    value = 0xcbf29ce484222325
    for byte in text.encode():
        value = (value ^ byte) * 0x100000001b3 % 2 ** 64
    return f"{value:016x}"


@pytest.mark.plain
def test_a_serial_printer_that_version_0_1_printed_to_without_an_answer_still_prints(plug_in, start,
                                                                                     tmp_path):
    """Its file: answers, confirms, interrupted job, attempts, pulses."""
    printer = plug_in("mute", "pty", "a776")
    name = f"escpos-{fnv(f'serial port {printer.path}')}-{fnv(os.environ.get('PRINTER', ''))}"
    (tmp_path / name).write_bytes(struct.pack("=5I", 0, 0, 0, 1, 0))
    assert UNCONFIRMED in log_of(start(printer.uri, RAW_RECEIPT, "a776"))
    assert text_on(printer) == [["Thank you"]]
