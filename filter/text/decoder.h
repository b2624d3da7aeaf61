/* A file's bytes as Unicode characters, in whatever encoding it was saved. */
#ifndef FILTER_TEXT_DECODER_H
#define FILTER_TEXT_DECODER_H

#include <glib.h>
#include <iconv.h>
#include <stdint.h>
#include <wchar.h>

#include "filter/typeset/report.h"

enum {
    DECODER_END = -1,
    DECODER_INVALID = -2, /* bytes that mean nothing in the encoding */
    DECODER_BATCH = 1024,
};

struct decoder {
    const char *encoding;
    iconv_t converter;
    const char *text;
    size_t text_size;
    GString *copy;     /* holds `text`, if that is not the caller's data */
    const char *input; /* what is left of it */
    size_t input_size;
    size_t unit; /* the bytes to skip after an error */
    wchar_t batch[DECODER_BATCH];
    size_t batch_size;
    size_t position;
};

/* The encoding is the one that a byte-order mark shows; else UTF-8, if the bytes are that; else
 * `requested`, if not NULL; else a guess. Each printer command becomes one COMMAND_MARK. `data`
 * must outlast the decoder. False after a reported error, and there is then nothing to close. */
bool decoder_open(struct decoder *decoder, const void *data, size_t size, const char *requested,
                  struct report *report);

void decoder_rewind(struct decoder *decoder);

/* The next character, DECODER_INVALID or DECODER_END; it is not consumed. */
int32_t decoder_peek(struct decoder *decoder);

int32_t decoder_next(struct decoder *decoder);

void decoder_close(struct decoder *decoder);

#endif
