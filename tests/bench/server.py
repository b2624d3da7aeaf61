"""escpos-server under many clients, and the time that it adds to a job."""
import re
import statistics
import time
from collections import Counter as Tally
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rigs import build, measure
from rigs.scheduler import Scheduler
from rigs.server import CONFIRM, CUT, Counter, receipt, receive

CLIENTS, JOBS, LINES, TIMINGS = 20, 50, 3, 40


def text(client, job):
    return "\n".join(f"client {client} job {job} line {line}" for line in range(LINES))


def connection_for_each(server, texts):
    for words in texts:
        server.send(receipt(words))
    assert server.send(receipt("end") + CONFIRM, 1) == b"\0"


def one_connection(server, texts):
    with server.connect() as till:
        till.settimeout(None)
        for words in texts:
            till.sendall(receipt(words))
        till.sendall(CONFIRM)
        assert receive(till, 1) == b"\0"


def plain_http(server, texts):
    for words in texts:
        assert server.print(receipt(words), "timeout=300").outcome == "printed", server.log


def epos(server, texts):
    for words in texts:
        reply = server.epos(f"<text>{words}\n</text><cut/>", "timeout=300000")
        assert reply.success == "true", server.log


def run_clients(server, jobs):
    kinds = [connection_for_each, one_connection, plain_http, epos]
    with ThreadPoolExecutor(CLIENTS) as pool:
        for run in [pool.submit(kinds[client % len(kinds)], server,
                                [text(client, job) for job in jobs]) for client in range(CLIENTS)]:
            run.result()
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s+(\d+)", status).group(1))


def load(counter):
    early = run_clients(counter.server, range(JOBS // 10))
    late = run_clients(counter.server, range(JOBS // 10, JOBS))
    names = {text(client, job): (client, job) for client in range(CLIENTS) for job in range(JOBS)}
    pieces = ["\n".join(lines) for lines in counter.lines() if lines != ["end"]]
    printed = [names[piece] for piece in pieces if piece in names]
    orders = [[job for owner, job in printed if owner == client] for client in range(CLIENTS)]
    yield f"{CLIENTS} clients with {JOBS} jobs each: lost", len(names) - len(set(printed)), 0
    yield "printed twice", sum(count > 1 for count in Tally(printed).values()), 0
    yield "interleaved or damaged", len(pieces) - len(printed), 0
    yield "clients whose jobs are out of order", sum(jobs != sorted(jobs) for jobs in orders), 0
    yield "peak memory after all jobs / after a tenth", late / early, 1.2
    yield "peak memory in MiB", late / 1024, None


def latency(counter):
    lines = "".join(f"Item {number:<34}2.50\n" for number in range(30))
    job, path = b"\x1b@" + lines.encode() + CUT, counter.server.folder / "job"
    path.write_bytes(job)
    ways = {
        "shell": lambda: build.escposctl("print", "-d", counter.queue, "-o", "RawDialect=Epson",
                                         path, env=counter.scheduler.env),
        "/print": lambda: counter.server.print(job).success,
        "ePOS-Print": lambda: counter.server.epos(f"<text>{lines}</text><cut/>").success == "true",
        "raw port with GS r": lambda: counter.server.send(job + CONFIRM, 1),
    }
    times = {name: [] for name in ways}
    for _ in range(TIMINGS):
        for name, way in ways.items():
            start = time.perf_counter()
            assert way(), name
            times[name].append(time.perf_counter() - start)
    shell = statistics.median(times.pop("shell"))
    for name, seconds in times.items():
        yield f"{name}: request to reply / escposctl print", statistics.median(seconds) / shell, 1.3
    yield "escposctl print in ms", shell * 1000, None


def rows(scheduler):
    for measurement in latency, load:
        with Counter(scheduler, model="th320") as counter:
            yield from measurement(counter)


with Scheduler("LogLevel warn") as running:
    measure.report("escpos-server", rows(running))
