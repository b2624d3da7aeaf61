#include "filter/typeset/block.h"

#include "cupsjob/job.h"

/* In the file, each block is followed by its size, so that they can be read backwards. */
typedef uint32_t trailer;

static size_t content_size(const struct block *block)
{
    switch (block->header.kind) {
    case BLOCK_TEXT:
        return block->header.count * sizeof *block->letters;
    case BLOCK_DOTS:
        return block->header.count * sizeof *block->dots;
    case BLOCK_CODE:
        return sizeof block->code;
    default:
        return 0;
    }
}

size_t block_stored_size(const struct block *block)
{
    return sizeof block->header + content_size(block) + sizeof(trailer);
}

bool blocks_add(struct blocks *blocks, const struct block *block)
{
    trailer size = block_stored_size(block);

    blocks->size += size;
    return spool_write(&blocks->spool, &block->header, sizeof block->header) &&
           spool_write(&blocks->spool, block->dots, content_size(block)) &&
           spool_write(&blocks->spool, &size, sizeof size);
}

static bool read_next(struct spool *spool, struct block *block)
{
    trailer size;

    return !job_cancelled() && spool_read(spool, &block->header, sizeof block->header) &&
           spool_read(spool, block->dots, content_size(block)) &&
           spool_read(spool, &size, sizeof size);
}

static bool remove_last(struct blocks *blocks, struct block *block)
{
    trailer size;

    if (!spool_seek(&blocks->spool, blocks->size - (off_t)sizeof size) ||
        !spool_read(&blocks->spool, &size, sizeof size))
        return false;
    blocks->size -= size;
    return spool_seek(&blocks->spool, blocks->size) && read_next(&blocks->spool, block);
}

static bool play_part(struct blocks *blocks, off_t start, off_t end,
                      bool (*take)(void *context, struct block *block), void *context)
{
    struct block block = {0};

    if (!spool_seek(&blocks->spool, start))
        return false;
    for (off_t at = start; at < end; at += block_stored_size(&block))
        if (!read_next(&blocks->spool, &block) || !take(context, &block))
            return false;
    return true;
}

bool blocks_play(struct blocks *blocks, bool (*take)(void *context, struct block *block),
                 void *context)
{
    return play_part(blocks, 0, blocks->size, take, context);
}

static bool add_to(void *blocks, struct block *block)
{
    return blocks_add(blocks, block);
}

bool blocks_copy(struct blocks *to, struct blocks *from, off_t start, off_t end)
{
    return play_part(from, start, end, add_to, to);
}

static void copy_dot(struct dot_row *to, unsigned to_x, const struct dot_row *from, unsigned from_x)
{
    if (dot_at(from->ink, from_x))
        dot_set(to->ink, to_x);
    if (dot_at(from->color, from_x))
        dot_set(to->color, to_x);
}

struct dot_row dots_shifted(const struct dot_row *row, unsigned width, unsigned shift)
{
    struct dot_row shifted = {0};

    for (unsigned x = 0; x < width; x++)
        copy_dot(&shifted, x + shift, row, x);
    return shifted;
}

static struct dot_row mirrored(const struct dot_row *row, unsigned width)
{
    struct dot_row mirror = {0};

    for (unsigned x = 0; x < width; x++)
        copy_dot(&mirror, width - 1 - x, row, x);
    return mirror;
}

static void turn(struct block *block, unsigned width)
{
    unsigned count = block->header.count;

    for (unsigned i = 0; block->header.kind == BLOCK_TEXT && i < count; i++)
        block->letters[i].style.upside_down = !block->letters[i].style.upside_down;
    for (unsigned i = 0; block->header.kind == BLOCK_DOTS && 2 * i < count; i++) {
        struct dot_row top = mirrored(&block->dots[i], width);

        block->dots[i] = mirrored(&block->dots[count - 1 - i], width);
        block->dots[count - 1 - i] = top;
    }
}

bool blocks_turn(struct blocks *blocks, off_t start, unsigned width)
{
    struct block block = {0};
    struct blocks turned = {0};
    bool done = true;

    while (done && blocks->size > start) {
        done = remove_last(blocks, &block);
        if (done)
            turn(&block, width);
        done = done && blocks_add(&turned, &block);
    }
    done = done && spool_seek(&blocks->spool, start) && blocks_play(&turned, add_to, blocks);
    blocks_close(&turned);
    return done;
}

void blocks_close(struct blocks *blocks)
{
    spool_close(&blocks->spool);
    blocks->size = 0;
}
