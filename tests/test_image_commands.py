"""Any bitmap, by any image command, renders back to itself."""
import json
import subprocess

import numpy as np
import pytest

from rigs import build, paper, raster
from rigs.receipts import (content, count_realtime, head_dots, image_commands, job, printed,
                           texture)

ROUTES = [(model, command) for model in build.MODELS for command in image_commands(model)]
COMMANDS = image_commands("a776")


def random_receipt(seed, width):
    """Stripes of white, noise, sparse marks, repeated rows and rules."""
    random = np.random.default_rng(seed)
    stripes = [np.ones((1, width), bool)]
    for _ in range(14):
        height = random.integers(1, 70)
        stripe = random.random((height, width)) < random.choice([0, 0.01, 0.1, 0.5, 0.9])
        if random.random() < 0.3:
            stripe[:] = stripe[0]
        for _ in range(random.integers(0, 4)):
            start = random.integers(width)
            stripe[:, start:start + random.integers(400)] = False
        stripes.append(stripe)
    return np.vstack(stripes + stripes[:1])


def occurrences(dots, model, command):
    """Real-time sequences in the bytes that a command would make of these dots, at most."""
    rows = np.packbits(dots, axis=1)
    if command == "Column":
        padded = np.pad(dots, ((0, 48), (0, 0)))
        top, count = 0, 0
        while top < len(dots):
            if dots[top].any():
                count += count_realtime(np.packbits(padded[top:top + 24].T).tobytes(), model)
                top += 23
            top += 1
        return count
    across_rows = len(rows) if command == "GSv0" else 0
    return sum(count_realtime(row.tobytes(), model) for row in rows) + across_rows


def changed_dots(result, dots):
    assert 0 <= len(result) - len(dots) < 24
    return np.count_nonzero(result != np.pad(dots, ((0, len(result) - len(dots)), (0, 0))))


@pytest.mark.parametrize("model, command", ROUTES)
def test_random_bitmaps_render_back_but_for_a_dot_a_real_time_sequence(model, command):
    for seed in range(3):
        dots = random_receipt([seed, ROUTES.index((model, command))], head_dots(model))
        result = printed(dots, model=model, options=f"ImageCommand={command} MaxGap=Keep")
        assert changed_dots(content(result.dots), dots) <= occurrences(dots, model, command)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("height", [1, 23, 25, 257, 24000])
def test_any_height_is_exact(command, height):
    dots = texture(height, 576)
    result = content(printed(dots, options=f"ImageCommand={command}").dots)
    assert changed_dots(result, dots) == 0
    assert len(result) == height or command == "Column"


@pytest.mark.parametrize("model, command", [route for route in ROUTES if route[0][-2:] in "76 80"])
def test_an_image_made_of_real_time_sequences_sends_none(model, command):
    random = np.random.default_rng(1)
    alphabet = np.array([0x10, 0x1d, 0x1b, 0x03, 0x04, 0x05, 0x14, 0x3d], np.uint8)
    by_rows = np.unpackbits(random.choice(alphabet, (48, 72)), axis=1)
    by_columns = np.unpackbits(random.choice(alphabet, (576, 6)), axis=1).T
    dots = np.vstack([by_rows, by_columns]).astype(bool)
    assert count_realtime(np.packbits(dots).tobytes(), model) > 100
    sent = job(dots, model=model, options=f"ImageCommand={command}").stdout
    assert count_realtime(sent, model) == 0


def test_the_guard_does_not_erase_a_hairline():
    dots = np.zeros((50, 576), bool)
    dots[:, [3, 13]] = True  # 10 04
    assert content(printed(dots).dots)[:, [3, 13]].all()


@pytest.mark.parametrize("model", ["a776", "th320"])
@pytest.mark.parametrize("seed", range(8))
def test_compact_gives_the_dots_of_raster_rows_in_no_more_bytes(model, seed):
    dots = random_receipt(seed, 576)
    rows, compact = (job(dots, model=model, options=f"ImageCommand={command}").stdout
                     for command in ("RasterRow", "Compact"))
    assert np.array_equal(paper.render(compact, model).dots, paper.render(rows, model).dots)
    assert len(compact) <= len(rows)


@pytest.mark.parametrize("model", ["generic80", "generic58"])
@pytest.mark.parametrize("seed", range(4))
def test_generic_compact_is_exact_in_fewer_bytes_than_gsv0(model, seed):
    dots = random_receipt(seed, head_dots(model) // 2).repeat(2, axis=1)  # spells no sequence
    plain, compact = (job(dots, model=model, options=f"ImageCommand={command} MaxGap=Keep").stdout
                      for command in ("GSv0", "Compact"))
    result = paper.render(compact, model)
    assert np.array_equal(content(result.dots), dots) and result.modes == []
    assert len(compact) < len(plain)


@pytest.mark.parametrize("model", build.MODELS)
def test_the_default_command_is_one_that_the_guide_documents(model):
    sent = job(texture(30, 100), model=model).stdout
    images = {command.code for command in paper.commands(sent, model) if command.data}
    assert images == ({"1D 82"} if model in build.NAMED_MODELS else {"1D 76 30"})


def test_gsv0_bands_are_small_and_hold_no_white_row():
    dots = np.vstack([np.ones((100, 576)), np.zeros((3, 576)), np.ones((5, 576))]).astype(bool)
    sent = paper.commands(job(dots, model="generic80").stdout, "generic80")
    assert [len(command.data) // 72 for command in sent if command.data] == [24, 24, 24, 24, 4, 5]


NPOS = """
const npos = require(process.argv[1]);
npos.parser().parse(require('fs').readFileSync(0)).then(ast => {
  const image = ast.entries.find(entry => entry.type === 'raster').data;
  const row = y => Array.from({length: image.width}, (_, x) => image.getPixel(x, y) === 0);
  console.log(JSON.stringify(Array.from({length: image.height}, (_, y) => row(y))));
});
"""


def test_npos_reads_our_gsv0():
    dots = texture(100, 576)
    dots[:, -2:] = True  # npos joins only bands of one width
    sent = job(raster.bitmap(dots), model="generic80").stdout
    reply = subprocess.run([build.tool("node"), "-e", NPOS, build.npm_package("npos")], input=sent,
                           capture_output=True, check=True)
    assert np.array_equal(json.loads(reply.stdout), dots)
