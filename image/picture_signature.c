#include "image/picture_signature.h"

#include <ctype.h>
#include <string.h>

#include "image/pnm.h"

enum {
    LOOKED_AT = 4096, /* bytes or samples */
    CONVINCING = 256, /* so many that fit a PNM header are no accident */
    BMP_HEADER_SIZE_AT = 14,
};

#define BEGINS(data, size, text)                                                                   \
    ((size) >= sizeof(text) - 1 && memcmp(data, text, sizeof(text) - 1) == 0)

/* Any high byte can be a letter in some code page, but a run of FF is white or black. */
static bool is_binary(const uint8_t *data, size_t size)
{
    static const char run[] = "\xff\xff\xff\xff\xff\xff";

    size = size < LOOKED_AT ? size : LOOKED_AT;
    for (size_t i = 0; i < size; i++)
        if (data[i] < ' ' && !isspace(data[i]) && data[i] != '\x1a')
            return true;
    return memmem(data, size, run, sizeof run - 1);
}

static bool is_bmp(const uint8_t *data, size_t size)
{
    return BEGINS(data, size, "BM") && size >= BMP_HEADER_SIZE_AT + 4 &&
           data[BMP_HEADER_SIZE_AT] >= 12 &&
           memcmp(data + BMP_HEADER_SIZE_AT + 1, "\0\0\0", 3) == 0;
}

static bool is_gif(const uint8_t *data, size_t size)
{
    return (BEGINS(data, size, "GIF87a") || BEGINS(data, size, "GIF89a")) && is_binary(data, size);
}

/* Classic TIFF and BigTIFF, in either byte order. */
static bool is_tiff(const uint8_t *data, size_t size)
{
    return BEGINS(data, size, "II*\0") || BEGINS(data, size, "MM\0*") ||
           BEGINS(data, size, "II+\0") || BEGINS(data, size, "MM\0+");
}

static bool is_at_end_of_pnm(FILE *file)
{
    return pnm_is_at_end(file) || pnm_read_header(file, &(struct pnm_header){0});
}

static bool holds_plain_samples(FILE *file, const struct pnm_header *header)
{
    const uint64_t wanted = (uint64_t)header->width * header->height * header->channels;
    unsigned count = 0, sample;

    while (count < wanted && count < LOOKED_AT && pnm_read_plain_sample(file, header, &sample))
        count++;
    if (count == LOOKED_AT)
        return true;
    return count == wanted ? is_at_end_of_pnm(file) : count >= CONVINCING && feof(file);
}

static bool holds_raw_samples(FILE *file, const struct pnm_header *header, const uint8_t *data,
                              size_t size)
{
    const uint64_t wanted = pnm_raw_row_size(header) * header->height;
    const size_t start = (size_t)ftello(file), present = size - start;

    if (!is_binary(data + start, present))
        return present == wanted && (wanted >= LOOKED_AT || data[size - 1] != '\n');
    return present <= wanted || wanted >= CONVINCING ||
           (fseeko(file, (off_t)wanted, SEEK_CUR) == 0 && is_at_end_of_pnm(file));
}

/* The signature is only "P1" to "P6", so the samples must bear the header out. */
static bool is_pnm(const uint8_t *data, size_t size)
{
    FILE *file = BEGINS(data, size, "P") ? fmemopen((void *)data, size, "r") : NULL;
    struct pnm_header header;

    if (!file)
        return false;

    bool is_picture = pnm_read_header(file, &header) &&
                      (header.plain ? holds_plain_samples(file, &header)
                                    : holds_raw_samples(file, &header, data, size));

    fclose(file);
    return is_picture;
}

bool picture_has_signature(const uint8_t *data, size_t size)
{
    return BEGINS(data, size, "\x89PNG") || BEGINS(data, size, "\xff\xd8\xff") ||
           is_gif(data, size) || is_tiff(data, size) || is_bmp(data, size) || is_pnm(data, size);
}
