"""n copies of a PWG or Apple raster are n receipts, whichever CUPS and client are at work."""
import subprocess

import pytest

from rigs import build, paper, raster
from rigs.receipts import block, inked

TYPES = {"pwg": "image/pwg-raster", "apple": "image/urf"}


def document(kind, *heights):
    return raster.write(*(raster.Page(255 * ~block(rows).astype(bool)) for rows in heights),
                        kind=kind)


def lengths(job):
    return [len(inked(dots)) for dots in paper.render(job).receipts]


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("heights, expected", [
    ((5, 7), [12] * 3),  # as lp sends them
    ((5, 5, 5), [5] * 3), ((5, 7) * 3, [12] * 3), ((5, 5, 5, 7, 7, 7), [12] * 3),  # as macOS does
    ((5, 5, 7), [17] * 3), ((5, 5), [10] * 3)])
def test_copies_that_are_in_the_file_are_not_made_again(kind, heights, expected):
    result = build.run_filter("rastertoescpos", document(kind, *heights), copies=3,
                              env={"CONTENT_TYPE": TYPES[kind]})
    assert lengths(result.stdout) == expected


def as_from_cups_2_4_12(scheduler, kind, data, uuid=None):
    """Its cupsdContinueJob() passes "1" for these types, and leaves `copies` out of the options."""
    job = scheduler.submit(scheduler.add_queue("a776"), data, "-n", 3, "-H", "hold")
    command = build.filter_command("rastertoescpos",
                                   options=f"job-uuid={uuid or job.attributes['job-uuid']}")
    command["args"][1] = str(job.id)
    command["env"].update(CONTENT_TYPE=TYPES[kind], CUPS_SERVER=scheduler.socket)
    result = subprocess.run(**command, input=data, capture_output=True, check=True)
    scheduler.run("cancel", job.id)
    return result


@pytest.mark.parametrize("kind, heights", [("pwg", (5,)), ("apple", (5,)), ("apple", (5, 5, 5))])
def test_the_scheduler_is_asked_when_it_passes_one_copy(scheduler, kind, heights):
    result = as_from_cups_2_4_12(scheduler, kind, document(kind, *heights))
    assert lengths(result.stdout) == [5] * 3 and b"WARNING" not in result.stderr


def test_the_copies_of_another_job_are_not_taken(scheduler):
    result = as_from_cups_2_4_12(scheduler, "pwg", document("pwg", 5), "urn:uuid:0")
    assert lengths(result.stdout) == [5] and b"WARNING: CUPS does not say" in result.stderr


@pytest.mark.parametrize("copies", [1, 3])
def test_through_this_scheduler(scheduler, copies):
    job = scheduler.print(scheduler.add_queue("a776"), document("apple", *[5] * copies),
                          "-n", copies)
    assert lengths(job.printed) == [5] * copies and "does not say" not in job.log
