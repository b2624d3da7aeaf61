#include "filter/text/decoder.h"

#include <errno.h>
#include <string.h>

#include "filter/text/commands.h"
#include "filter/text/encoding.h"

static void replace_text(struct decoder *decoder, GString *text)
{
    if (decoder->copy)
        g_string_free(decoder->copy, true);
    decoder->copy = text;
    decoder->text = text ? text->str : NULL;
    decoder->text_size = text ? text->len : 0;
}

/* Commands are found among bytes, so wide text becomes UTF-8. False if it is damaged. */
static bool narrow(struct decoder *decoder)
{
    gsize size;
    g_autofree char *utf8 =
        g_convert(decoder->text, decoder->text_size, "UTF-8", decoder->encoding, NULL, &size, NULL);

    if (!utf8)
        return false;
    replace_text(decoder, g_string_new_len(utf8, size));
    decoder->encoding = "UTF-8";
    return true;
}

static void prepare_text(struct decoder *decoder, struct report *report)
{
    const char *declared = decoder->encoding;

    /* The ISO 2022 encodings have escapes of their own. */
    if (declared && (strstr(declared, "2022") || (encoding_unit(declared) > 1 && !narrow(decoder))))
        return;

    GString *without_commands = commands_replace(decoder->text, decoder->text_size);

    if (without_commands)
        replace_text(decoder, without_commands);
    decoder->encoding =
        encoding_choose(decoder->text, decoder->text_size, decoder->encoding, report);
}

bool decoder_open(struct decoder *decoder, const void *data, size_t size, const char *requested,
                  struct report *report)
{
    const char *named = requested ? encoding_named(requested) : NULL;
    const char *declared = encoding_declared(data, size, named);

    if (requested && !named && !encoding_is_marked(data, size))
        return REPORT_FAIL(report, "Unknown value TextEncoding=%.40s; iconv -l lists the names",
                           requested);
    *decoder = (struct decoder){.encoding = declared, .text = data, .text_size = size};
    prepare_text(decoder, report);
    decoder->unit = encoding_unit(decoder->encoding);
    decoder->converter = iconv_open("WCHAR_T", decoder->encoding);
    if ((intptr_t)decoder->converter == -1) {
        replace_text(decoder, NULL);
        return REPORT_FAIL(report, "Cannot read %s: %s", decoder->encoding, strerror(errno));
    }
    decoder_rewind(decoder);
    return true;
}

void decoder_rewind(struct decoder *decoder)
{
    iconv(decoder->converter, NULL, NULL, NULL, NULL);
    decoder->input = decoder->text;
    decoder->input_size = decoder->text_size;
    decoder->batch_size = decoder->position = 0;
}

static void refill(struct decoder *decoder)
{
    char *out = (char *)decoder->batch;
    size_t room = sizeof decoder->batch - sizeof *decoder->batch; /* one is kept for an error */
    size_t result =
        iconv(decoder->converter, (char **)&decoder->input, &decoder->input_size, &out, &room);
    bool invalid = result == (size_t)-1 && errno != E2BIG;

    /* Some converters hold a letter back, in case an accent follows. */
    if (decoder->input_size == 0)
        iconv(decoder->converter, NULL, NULL, &out, &room);
    decoder->batch_size = (wchar_t *)(void *)out - decoder->batch;
    decoder->position = 0;
    if (invalid) {
        size_t skipped = MIN(decoder->unit, decoder->input_size);

        decoder->input += skipped;
        decoder->input_size -= skipped;
        decoder->batch[decoder->batch_size++] = (wchar_t)DECODER_INVALID;
    }
}

int32_t decoder_peek(struct decoder *decoder)
{
    if (decoder->position == decoder->batch_size)
        refill(decoder);
    if (decoder->batch_size == 0)
        return DECODER_END;

    gunichar character = decoder->batch[decoder->position];

    return g_unichar_validate(character) ? (int32_t)character : DECODER_INVALID;
}

int32_t decoder_next(struct decoder *decoder)
{
    int32_t character = decoder_peek(decoder);

    decoder->position += character != DECODER_END;
    return character;
}

void decoder_close(struct decoder *decoder)
{
    iconv_close(decoder->converter);
    replace_text(decoder, NULL);
}
