#include "escpos/band.h"

#include <limits.h>

#include "escpos/command.h"
#include "escpos/realtime.h"

enum {
    BAND_MASK = (1 << BAND_ROWS) - 1,
    HEADER_BYTES = 5,
    MOVE_BYTES = 4,
    ADVANCE_BYTES = 3,
    COLUMN_BYTES = BAND_ROWS / 8,
    /* A wider gap is cheaper to jump than to send. */
    WIDEST_GAP = (MOVE_BYTES + HEADER_BYTES) / COLUMN_BYTES,
};

struct band_mode {
    uint8_t operand;
    unsigned column_bytes;
};

static const struct band_mode receipt_mode = {33, COLUMN_BYTES};
static const struct band_mode slip_mode = {1, SLIP_BAND_ROWS / 8};

/* The columns of one command. */
struct run {
    unsigned start;
    unsigned end;
};

void band_shift_in(struct band *band, const struct dot_row *row)
{
    static const uint32_t masks[8] = {0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01};

    for (size_t i = 0; i < DOT_ROW_BYTES; i++) {
        uint32_t *columns = band->columns + 8 * i;
        uint32_t dots = row->ink[i];

        for (size_t bit = 0; bit < 8; bit++)
            columns[bit] = ((columns[bit] << 1) | ((dots & masks[bit]) != 0)) & BAND_MASK;
    }
}

static void load(struct band *band, const struct dot_row *rows, unsigned count, unsigned height)
{
    static const struct dot_row white;

    *band = (struct band){0};
    for (unsigned y = 0; y < height; y++)
        band_shift_in(band, y < count ? &rows[y] : &white);
}

unsigned band_advance(const struct row_writer *writer)
{
    return writer->format.two_color_paper ? writer->format.model->font.two_color_height : BAND_ROWS;
}

enum row_inks band_ink(const struct row_writer *writer, const struct dot_row *rows)
{
    unsigned inks = INKS_NONE;

    for (unsigned y = BAND_ROWS; y < band_advance(writer); y++)
        if (!dot_plane_is_empty(rows[y].ink))
            return INKS_NONE;
    for (unsigned y = 0; y < BAND_ROWS; y++) {
        for (unsigned i = BAND_MAX_COLUMNS / 8; i < row_writer_row_bytes(writer); i++)
            if (rows[y].ink[i])
                return INKS_NONE;
        inks |= row_inks(&rows[y]);
    }
    return inks == INKS_BOTH ? INKS_NONE : inks;
}

/* A sequence that straddles two columns is harmless once a new command starts between them. */
static bool must_split(const struct band *band, unsigned x, const struct band_mode *mode,
                       enum escpos_dialect dialect)
{
    return escpos_is_realtime(dialect, band->columns[x - 1],
                              band->columns[x] >> (8 * (mode->column_bytes - 1)));
}

static void put_run(struct escpos_buffer *out, const struct band *band, struct run run,
                    const struct band_mode *mode, enum escpos_dialect dialect)
{
    uint8_t data[DOT_ROW_DOTS * COLUMN_BYTES];
    size_t size = 0;

    for (unsigned x = run.start; x < run.end; x++)
        for (unsigned i = mode->column_bytes; i-- > 0;)
            data[size++] = band->columns[x] >> (8 * i);
    escpos_guard(dialect, data, size);
    ESCPOS_PUT(out, ESC, '*', mode->operand, ESCPOS_WORD(run.end - run.start));
    escpos_append(out, data, size);
}

static void put_from_left_edge(struct escpos_buffer *out, const struct band *band,
                               const struct band_mode *mode, enum escpos_dialect dialect)
{
    unsigned width = DOT_ROW_DOTS;
    unsigned start = 0;

    while (width > 0 && !band->columns[width - 1])
        width--;
    for (unsigned x = 1; x <= width; x++) {
        if (x == width || must_split(band, x, mode, dialect)) {
            put_run(out, band, (struct run){start, x}, mode, dialect);
            start = x;
        }
    }
}

void band_put_plain(struct row_writer *writer, const struct dot_row *rows, enum row_inks ink)
{
    struct band band;

    load(&band, rows, BAND_ROWS, BAND_ROWS);
    row_writer_prepare(writer, ink);
    put_from_left_edge(writer->out, &band, &receipt_mode, writer->format.model->dialect);
    escpos_print_and_feed(writer->out, band_advance(writer));
}

void band_put_slip(struct escpos_buffer *out, const struct dot_row *rows, unsigned count)
{
    struct band band;

    load(&band, rows, count, SLIP_BAND_ROWS);
    put_from_left_edge(out, &band, &slip_mode, ESCPOS_DIALECT_TPG);
}

/* The first run of ink at or after column `x`; empty if there is none. */
static struct run next_run(const struct band *band, unsigned x, enum escpos_dialect dialect)
{
    while (x < BAND_MAX_COLUMNS && !band->columns[x])
        x++;

    struct run run = {x, x};

    for (; x < BAND_MAX_COLUMNS && x - run.end <= WIDEST_GAP; x++) {
        if (!band->columns[x])
            continue;
        if (x > run.start && must_split(band, x, &receipt_mode, dialect))
            break;
        run.end = x + 1;
    }
    return run;
}

void band_put_sparse(struct row_writer *writer, const struct dot_row *rows, enum row_inks ink)
{
    enum escpos_dialect dialect = writer->format.model->dialect;
    struct band band;
    struct run run;

    load(&band, rows, BAND_ROWS, BAND_ROWS);
    row_writer_prepare(writer, ink);
    for (unsigned x = 0; run = next_run(&band, x, dialect), run.end > run.start; x = run.end) {
        if (run.start > x)
            escpos_move_to(writer->out, run.start);
        put_run(writer->out, &band, run, &receipt_mode, dialect);
    }
    escpos_print_and_feed(writer->out, band_advance(writer));
}

static bool a_column_holds_realtime(const struct band *band, enum escpos_dialect dialect)
{
    uint8_t found = 0;

    for (size_t x = 0; x < BAND_MAX_COLUMNS; x++) {
        uint32_t column = band->columns[x];

        found |= escpos_is_realtime(dialect, column >> 16, column >> 8);
        found |= escpos_is_realtime(dialect, column >> 8, column);
    }
    return found;
}

unsigned band_cost(const struct band *band, enum escpos_dialect dialect)
{
    unsigned cost = ADVANCE_BYTES;
    struct run run;

    if (a_column_holds_realtime(band, dialect))
        return UINT_MAX;
    for (unsigned x = 0; run = next_run(band, x, dialect), run.end > run.start; x = run.end)
        cost +=
            (run.start > x ? MOVE_BYTES : 0) + HEADER_BYTES + COLUMN_BYTES * (run.end - run.start);
    return cost;
}
