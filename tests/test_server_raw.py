"""escpos-server's raw port and pty. The bytes of Epson's answers are from its specifications."""
import contextlib
import json
import os
import select
import socket
import stat
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from rigs import build
from rigs.scheduler import Job, Scheduler, wait_until
from rigs.server import CONFIRM, CUT, PATIENCE, Counter, Server, receipt, receive


@pytest.fixture
def counter(scheduler):
    with Counter(scheduler, model="th320") as running:
        yield running


def node(script, *args):
    """The script's last line of output, as JSON."""
    result = subprocess.run([build.tool("node"), "-e", script, *map(str, args)], text=True,
                            capture_output=True, timeout=PATIENCE)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout.splitlines()[-1])


def wait_for_answer(server, query, answer):
    wait_until(lambda: server.send(query, len(answer)) == answer, f"{answer.hex()}")


def is_silent(connection):
    return not select.select([connection], [], [], 0)[0]


@pytest.mark.plain
def test_receiptio_prints_and_sees_paper_out(counter):
    """It always goes to port 9100, so its connection is turned to the server's port."""
    script = """
        const net = require('net'), connect = net.connect;
        net.connect = () => connect(Number(process.argv[2]), '127.0.0.1');
        require(process.argv[1]).print('^Tea | 2.50', '-d 127.0.0.1 -c 42')
            .then(result => console.log(JSON.stringify(result)));"""
    arguments = script, build.npm_package("receiptio"), counter.server.raw_port

    assert node(*arguments) == "success"
    assert [" ".join(" ".join(lines).split()) for lines in counter.lines()] == ["Tea 2.50"]
    counter.printer.set("paper-out")
    wait_for_answer(counter.server, b"\x10\x04\x04", b"\x72")
    assert node(*arguments) == "paperempty"


@pytest.mark.plain
def test_node_thermal_printer_prints_and_sees_paper_out(counter):
    script = """
        const {ThermalPrinter} = require(process.argv[1]);
        const printer = new ThermalPrinter({type: 'epson', characterSet: 'PC858_EURO',
            interface: 'tcp://127.0.0.1:' + process.argv[2], options: {timeout: 100000}});
        (async () => {
            const connected = await printer.isPrinterConnected();
            if (process.argv[3] == 'print') {
                printer.println('Tea 2.50 €');
                printer.cut();
                await printer.execute();
                printer.clear();
            }
            printer.getStatus();
            const status = await printer.execute({waitForResponse: true});
            console.log(JSON.stringify([connected, status[0]]));
        })();"""
    arguments = script, build.npm_package("node-thermal-printer"), counter.server.raw_port

    assert node(*arguments, "print") == [True, 0x00]
    assert counter.wait_for_pieces(1) == [["Tea 2.50 €"]]
    counter.printer.set("paper-out")
    wait_for_answer(counter.server, b"\x10\x04\x04", b"\x72")
    assert node(*arguments, "ask") == [True, 0x0f]


def test_real_time_answers_follow_the_printer(counter):
    """python-escpos wants exactly 1E for paper low and 72 for paper out."""
    all_four = b"".join(b"\x10\x04" + bytes([topic]) for topic in (1, 2, 3, 4))
    for faults, answer in [((), "16121212"), (("paper-low", "drawer-open"), "1212121e"),
                           (("paper-out", "cover-open"), "1a361272")]:
        for fault in faults:
            counter.printer.set(fault)
        wait_for_answer(counter.server, all_four, bytes.fromhex(answer))
    assert counter.paper().pieces == []


def test_a_printer_that_is_off_is_offline(counter):
    counter.printer.stop()
    assert counter.server.send(b"\x10\x04\x01", 1)[0] & 0x08


def test_it_names_itself_as_an_epson_in_the_order_asked(counter):
    answer = b"_EPSON\0" + b"\x02" + b"\x37\x22ab12\0" + b"\x01"
    queries = b"\x1dIB" + b"\x1dI\x02" + b"\x1d(H\x06\x0000ab12" + b"\x1dr2"
    assert counter.server.send(queries, len(answer)) == answer


def test_printed_is_said_only_once_it_is_true_and_reports_go_on_meanwhile(counter):
    with counter.server.connect() as till:
        till.sendall(b"\x1da\xff")
        assert receive(till, 4) == bytes.fromhex("14000000")
        counter.printer.set("paper-out")
        till.sendall(receipt("Tea") + b"\x1d(H\x06\x00000001")
        assert receive(till, 4) == bytes.fromhex("1c000f00")
        till.sendall(b"\x1da\x00\x10\x04\x04")
        assert receive(till, 1) == b"\x72" and is_silent(till) and counter.lines() == []
        counter.printer.clear("paper-out")
        answers = b""
        while not answers.endswith(b"\x37\x220001\0"):
            answers += receive(till, 1)
        assert counter.lines() == [["Tea"]]


def test_a_job_that_is_cancelled_is_never_said_to_be_printed(counter):
    counter.printer.set("paper-out")
    with counter.server.connect() as till:
        till.sendall(receipt("Tea") + CONFIRM)
        counter.wait_for("media-empty")
        counter.scheduler.run("cancel", "-a", counter.queue)
        assert receive(till, 1) == b""


@pytest.mark.parametrize("flags, answer", [((), b""), (("--accept-unconfirmed",), b"\0")])
def test_a_printer_that_cannot_confirm_counts_only_if_the_owner_says_so(scheduler, flags, answer):
    with Counter(scheduler, *flags, settings="?status=off") as counter:
        assert counter.server.send(receipt("Tea") + CONFIRM, 1) == answer
        assert counter.wait_for_pieces(1) == [["Tea"]]


@contextlib.contextmanager
def capturing(scheduler, *flags, model="generic80", defaults=()):
    """A server, and a function that waits for so many jobs and gives the bytes of all there are."""
    queue = scheduler.add_queue(model, *defaults)

    def jobs():
        found = scheduler.connect().getJobs(
            which_jobs="completed", requested_attributes=["job-id", "job-printer-uri"])
        return [(scheduler.root / "printed" / str(number)).read_bytes()
                for number, job in sorted(found.items())
                if job["job-printer-uri"].endswith(f"/{queue}")]

    with Server(scheduler, queue, *flags) as server:
        yield server, lambda count: wait_until(lambda: len(found := jobs()) >= count and found,
                                               "the jobs")


def test_jobs_end_at_cuts_silence_and_close_and_begin_with_the_modes_so_far(scheduler):
    modes = b"\x1b@\x1bt\x13\x1bE\x01"
    picture = b"\x1dv0\x00\x02\x00\x02\x00" + CUT
    with capturing(scheduler) as (server, jobs):
        server.send(b"")
        server.send(b"\x1b@\0\0\x1bE\x01")
        with server.connect() as till:
            till.sendall(modes + picture + CUT + b"\x1bE\x00two\nthr")
            jobs(2)
            till.sendall(b"ee\n" + CUT + b"\x1b@four")
        assert jobs(4) == [modes + picture + CUT, modes + b"\x1bE\x00two\n",
                           b"\x1b@\x1bt\x13\x1bE\x00three\n" + CUT, b"\x1b@four"]


def test_a_mode_without_its_operand_takes_nothing_from_the_next_job(scheduler):
    first = b"\x1bE\x01\x1b4\x1bd\x01" + CUT
    with capturing(scheduler) as (server, jobs):
        server.send(first + b"TOTAL\n" + CUT)
        assert jobs(2) == [first, b"\x1bE\x01TOTAL\n" + CUT]


def test_a_bar_code_without_its_count_may_arrive_in_pieces(scheduler):
    start, end = b"\x1dkIAB", b"12\0" + CUT
    with capturing(scheduler) as (server, jobs), server.connect() as till:
        till.sendall(b"\x1dIB" + start)
        receive(till, 1)
        till.sendall(end + b"\x1dIB")
        assert jobs(1) == [start + end]


def test_modes_reach_the_paper_although_another_till_prints_in_between(counter):
    with counter.server.connect() as till:
        till.sendall(b"\x1b@\x1bt\x11" + "Чай\n".encode("cp866") + CUT + CONFIRM)
        receive(till, 1)
        counter.server.send(receipt("Other") + CONFIRM, 1)
        till.sendall("Итого\n".encode("cp866") + CUT + CONFIRM)
        receive(till, 1)
    assert counter.lines() == [["Чай"], ["Other"], ["Итого"]]


def test_a_native_queue_is_split_by_its_own_commands(scheduler):
    row = b"\x1d\x82" + b"\x1bi\x10\x04\x01\x19" * 12
    with capturing(scheduler, model="th320", defaults=["RawDialect=Native"]) as (server, jobs):
        server.send(b"\x1b\x16\x01" + row + b"\x19" + b"two\n\x1a")
        assert jobs(2) == [b"\x1b\x16\x01" + row + b"\x19", b"\x1b\x16\x01two\n\x1a"]


def test_a_short_job_does_not_overtake_a_long_one_on_an_earlier_connection(scheduler):
    long = b"line of a long report\n" * 100000 + CUT
    with capturing(scheduler) as (server, jobs):
        server.send(long)
        server.send(receipt("short"))
        assert jobs(2) == [long, receipt("short")]


def test_a_browser_on_the_raw_port_prints_nothing_but_a_post_office_does(scheduler):
    pulse = b"\x1bp\x00\x32\x32\n" + CUT
    with capturing(scheduler) as (server, jobs):
        for opening in (b"POST / HTTP/1.1\r\n\r\n", b"OPTIONS * HTTP/1.1\r\n",
                        b"GET /" + b"a" * 5000, b"\x16\x03\x01\x02\x00\x01"):
            with server.connect() as browser:
                browser.sendall(opening[:2])
                time.sleep(0.02)
                browser.sendall(opening[2:] + pulse)
                assert receive(browser, 1) == b""
        server.send(b"POST OFFICE\n" + CUT)
        assert jobs(1) == [b"POST OFFICE\n" + CUT]
        assert server.log.count("began like HTTP") == 4


def test_too_large_and_stalled_jobs_are_refused_with_the_cause(scheduler):
    with capturing(scheduler, "--client-timeout", 1) as (server, jobs):
        assert server.send(b"\x1d8L\xff\xff\xff\x7f", 1) == b""
        server.wait_for_log("16 MiB")
        assert server.send(b"whole\n\x1dv0\x00\x10\x00\x10\x00ab", 1) == b""
        server.wait_for_log("stalled")
        assert [job[:6] for job in jobs(1)] == [b"whole\n"]


def test_one_connection_too_many_is_refused_unless_another_is_idle(scheduler):
    for flags, answer in [((), b""), (("--client-timeout", 1), b"\x02")]:
        with capturing(scheduler, *flags) as (server, _), contextlib.ExitStack() as stack:
            for _ in range(64):
                stack.enter_context(server.connect())
            time.sleep(1.2 * len(answer))
            with contextlib.suppress(ConnectionError):
                assert server.send(b"\x1dI\x02", 1) == answer
            server.wait_for_log("to make room" if answer else "has 64 connections")


def test_at_the_limit_of_waiting_jobs_a_till_is_held_up_and_a_new_one_refused(scheduler):
    with Counter(scheduler, "--max-jobs", 2) as counter:
        counter.printer.set("paper-out")
        with counter.server.connect() as till:
            till.sendall(b"".join(receipt(str(number)) for number in range(4)) + CONFIRM)
            counter.wait_for("media-empty")
            with contextlib.suppress(ConnectionError):
                counter.server.send(receipt("refused"), 1)
            counter.server.wait_for_log("--max-jobs 2")
            counter.printer.clear("paper-out")
            assert receive(till, 1) == b"\0"
        assert counter.lines() == [["0"], ["1"], ["2"], ["3"]]


def test_the_pty_prints_answers_and_keeps_modes_but_not_answers_for_the_next_till(counter):
    def open_pty():
        return open(os.open(counter.server.pty, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)

    assert stat.S_IMODE(counter.server.pty.stat().st_mode) == 0o660
    with open_pty() as till:
        till.write(b"\x1b@\x1bt\x11\x1dIB" + "Чай\n".encode("cp866") + CUT)
        assert select.select([till], [], [], PATIENCE)[0]
    counter.wait_for_pieces(1)
    with open_pty() as till:
        till.write("Итого\n".encode("cp866") + CUT + CONFIRM)
        assert select.select([till], [], [], PATIENCE)[0] and till.read(16) == b"\0"
    assert counter.lines() == [["Чай"], ["Итого"]]
    counter.server.stop()
    assert not counter.server.pty.is_symlink()


def test_a_server_that_is_stopped_prints_what_it_has_received(counter):
    with counter.server.connect() as till:
        till.sendall(b"one\n" + CUT + b"two\n" + CUT)
        counter.server.stop()
    assert counter.wait_for_pieces(2) == [["one"], ["two"]]


def start_again(scheduler):
    scheduler.process = subprocess.Popen(["./cupsd", "-f", "-c", scheduler.root / "etc/cupsd.conf",
                                          "-s", scheduler.root / "etc/cups-files.conf"],
                                         cwd=scheduler.root)

    def answers():
        with socket.socket(socket.AF_UNIX) as probe:
            return probe.connect_ex(scheduler.socket) == 0

    wait_until(answers, "cupsd to start again")


@pytest.mark.plain
@pytest.mark.parametrize("ending", [None, Server.stop, Server.kill])
def test_no_job_is_lost_or_doubled_by_restarts_of_cups_and_the_server(ending):
    with Scheduler() as scheduler, Counter(scheduler) as counter:
        scheduler.run("cupsdisable", counter.queue)
        counter.server.send(receipt("queued"))
        spool = counter.server.folder / "spool"
        wait_until(lambda: scheduler.run("lpstat", "-o") and not any(spool.iterdir()), "the job")
        scheduler.process.terminate()
        scheduler.process.wait()
        try:
            counter.server.send(receipt("kept"))
            wait_until(lambda: list(spool.glob("*.epson")), "the copy")
            assert counter.server.print(b"refused\n").outcome == "refused"
            if ending:
                ending(counter.server)
        finally:
            start_again(scheduler)
        if ending:
            counter.server = Server(scheduler, counter.queue, folder=counter.server.folder)
        scheduler.run("cupsenable", counter.queue)
        assert counter.server.send(receipt("last") + CONFIRM, 1) == b"\0"
        assert counter.lines() == [["queued"], ["kept"], ["last"]]


@pytest.mark.plain
def test_a_request_that_is_waiting_outlasts_a_restart_of_cups():
    with Scheduler() as scheduler, Counter(scheduler) as counter, ThreadPoolExecutor() as pool:
        counter.hold_new_jobs()
        waiting = pool.submit(counter.server.print, receipt("Tea"), "timeout=120")
        wait_until(lambda: "File of type" in Job(scheduler, 1).log, "the job")
        scheduler.process.terminate()
        scheduler.process.wait()
        start_again(scheduler)
        scheduler.run("lp", "-i", 1, "-H", "resume")
        assert waiting.result().outcome == "printed" and counter.lines() == [["Tea"]]
