/* Netpbm's own library ends the program on an error, so the few rules are read here. */
#include <stdlib.h>

#include "image/dot_row.h"
#include "image/picture_decoder.h"
#include "image/pnm.h"

struct pnm_state {
    struct pnm_header header;
    uint8_t *raw;
    uint8_t *row;
};

static bool fail_to_parse(struct picture_source *source, const char *what)
{
    if (feof(source->file) || ferror(source->file))
        return picture_fail_to_read(source);
    return picture_fail_as_damaged(source, what);
}

static bool read_header(struct picture_source *source, struct pnm_header *header)
{
    if (!pnm_read_header(source->file, header))
        return fail_to_parse(source, "its PNM header is not valid");
    return picture_check_size(source, header->width, header->height);
}

static bool read_plain_sample(struct picture_source *source, const struct pnm_header *header,
                              unsigned *sample)
{
    return pnm_read_plain_sample(source->file, header, sample) ||
           fail_to_parse(source, "a sample is not a number within its range");
}

static bool skip_samples(struct picture_source *source, const struct pnm_header *header)
{
    unsigned sample;

    if (!header->plain)
        return picture_seek(source,
                            ftello(source->file) + pnm_raw_row_size(header) * header->height - 1) &&
               picture_read(source, &sample, 1);
    for (unsigned left = header->width * header->height * header->channels; left > 0; left--)
        if (!read_plain_sample(source, header, &sample))
            return false;
    return true;
}

/* Pictures may follow one another, as Ghostscript writes its pages. */
static bool find_pnm_pages(struct picture_source *source, struct picture_pages *pages)
{
    struct pnm_header header;

    do {
        if (!picture_add_page(source, pages, ftello(source->file)) ||
            !read_header(source, &header) || !skip_samples(source, &header))
            return false;
    } while (!pnm_is_at_end(source->file) && ungetc(getc(source->file), source->file) == 'P');
    return true;
}

static bool open_pnm(struct picture_source *source)
{
    struct pnm_state *state = source->state = picture_allocate(source, 1, sizeof *state);

    if (!state || !picture_seek(source, source->request.page) ||
        !read_header(source, &state->header))
        return false;
    source->stored = (struct picture_format){.width = state->header.width,
                                             .height = state->header.height,
                                             .channels = state->header.channels};
    state->raw = picture_allocate(source, 1, pnm_raw_row_size(&state->header));
    state->row = picture_allocate(source, state->header.width, state->header.channels);
    return state->raw && state->row;
}

static unsigned raw_sample(const struct pnm_state *state, unsigned index)
{
    const uint8_t *raw = state->raw;

    if (state->header.bitmap)
        return dot_at(raw, index);
    return state->header.maximum > UINT8_MAX ? raw[2 * index] << 8 | raw[2 * index + 1]
                                             : raw[index];
}

static uint8_t lightness(const struct pnm_header *header, unsigned sample)
{
    if (header->bitmap)
        return sample ? 0 : 255;
    return sample >= header->maximum ? 255 : (255 * sample + header->maximum / 2) / header->maximum;
}

static const uint8_t *read_pnm_row(struct picture_source *source)
{
    struct pnm_state *state = source->state;
    const struct pnm_header *header = &state->header;

    if (!header->plain && !picture_read(source, state->raw, pnm_raw_row_size(header)))
        return NULL;
    if (!header->plain && header->maximum == UINT8_MAX)
        return state->raw;
    for (unsigned i = 0; i < header->width * header->channels; i++) {
        unsigned sample;

        if (!header->plain)
            sample = raw_sample(state, i);
        else if (!read_plain_sample(source, header, &sample))
            return NULL;
        state->row[i] = lightness(header, sample);
    }
    return state->row;
}

static void close_pnm(struct picture_source *source)
{
    struct pnm_state *state = source->state;

    if (!state)
        return;
    free(state->raw);
    free(state->row);
    free(state);
}

const struct picture_decoder picture_pnm_decoder = {
    {"P1", "P2", "P3", "P4", "P5", "P6"}, open_pnm, read_pnm_row, close_pnm, find_pnm_pages};
