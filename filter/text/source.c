#include "filter/text/source.h"

#include <string.h>

#include "cupsjob/job.h"
#include "filter/text/commands.h"
#include "filter/typeset/typesetter.h"

enum {
    ESCAPE = 0x1b,
    NEXT_LINE = 0x85,
    NO_BREAK_SPACE = 0xa0,
    SOFT_HYPHEN = 0xad,
    FIGURE_SPACE = 0x2007,
    ZERO_WIDTH_SPACE = 0x200b,
    LINE_SEPARATOR = 0x2028,
    PARAGRAPH_SEPARATOR = 0x2029,
    NARROW_NO_BREAK_SPACE = 0x202f,
    WORD_JOINER = 0x2060,
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT_CHARACTER = 0xfffd,
};

enum {
    /* GLib composes in quadratic time, so it gets short pieces. A piece ends between characters
     * that cannot combine, unless a pile of accents leaves no such place. */
    COMPOSE_SIZE = 128,
    MAX_COMPOSE_SIZE = 256,
    /* A file is taken for binary once it has this many control characters, and they are more
     * than one character in twenty. */
    BINARY_CONTROLS = 256,
    BINARY_RATIO = 20,
};

static const char raw_hint[] = "if it is ESC/POS, print it with -o raw";

bool source_open(struct source *source, const void *data, size_t size, const char *encoding,
                 struct report *report)
{
    *source = (struct source){.report = report, .line_ended = true};
    if (!decoder_open(&source->decoder, data, size, encoding, report))
        return false;
    source->line = g_string_new(NULL);
    return true;
}

void source_rewind(struct source *source)
{
    decoder_rewind(&source->decoder);
    source->report->line = 0;
    source->line_ended = true;
    source->readings = source->blank_lines = source->characters = source->controls = 0;
}

void source_close(struct source *source)
{
    decoder_close(&source->decoder);
    g_string_free(source->line, true);
}

static void compose(struct source *source)
{
    const char *piece = source->line->str + source->composed_size;

    if (!g_str_is_ascii(piece)) {
        g_autofree char *composed = g_utf8_normalize(piece, -1, G_NORMALIZE_NFC);

        g_string_truncate(source->line, source->composed_size);
        g_string_append(source->line, composed);
    }
    source->composed_size = source->line->len;
}

static void append(struct source *source, gunichar character)
{
    size_t pending = source->line->len - source->composed_size;

    if (pending >= MAX_COMPOSE_SIZE || (pending >= COMPOSE_SIZE && !g_unichar_ismark(character) &&
                                        !g_unichar_iszerowidth(character)))
        compose(source);
    g_string_append_unichar(source->line, character);
}

/* Skips the rest of a terminal's colour or cursor code, such as ESC [ 3 1 m. */
static void skip_terminal_code(struct decoder *decoder)
{
    decoder_next(decoder);
    while (decoder_peek(decoder) >= '0' && decoder_peek(decoder) <= '?')
        decoder_next(decoder);
    if (decoder_peek(decoder) >= '@' && decoder_peek(decoder) <= '~')
        decoder_next(decoder);
}

static bool drop_control(struct source *source, gunichar character)
{
    if (character == COMMAND_MARK) {
        if (!source->first_command_line)
            source->first_command_line = source->report->line;
        return true;
    }
    if (!source->first_control_line)
        source->first_control_line = source->report->line;
    if (character == ESCAPE && decoder_peek(&source->decoder) == '[') {
        skip_terminal_code(&source->decoder);
        return true;
    }
    source->controls++;
    return source->controls < BINARY_CONTROLS ||
           source->controls * BINARY_RATIO < source->characters ||
           FAIL("The file is not text, nor of a type that can be printed; %s", raw_hint);
}

/* Typographic spaces become the two that the printer has, and keep the line in text mode. */
static gunichar simplified(gunichar character)
{
    if (character == NARROW_NO_BREAK_SPACE || character == FIGURE_SPACE)
        return NO_BREAK_SPACE;
    if (character > NO_BREAK_SPACE && g_unichar_isspace(character) && !g_unichar_iswide(character))
        return ' ';
    return character;
}

static bool take(struct source *source, int32_t character)
{
    source->characters++;
    if (character == DECODER_INVALID) {
        report_warning(source->report,
                       "Bytes that are not %.40s are printed as a replacement sign; "
                       "-o TextEncoding=NAME names another encoding",
                       source->decoder.encoding);
        character = REPLACEMENT_CHARACTER;
    }
    if (character == '\\' && source->backslash_is_yen)
        character = L'¥';
    if (character != '\t' && g_unichar_iscntrl(character))
        return drop_control(source, character);
    if (character != SOFT_HYPHEN && character != ZERO_WIDTH_SPACE && character != WORD_JOINER &&
        character != BYTE_ORDER_MARK)
        append(source, simplified(character));
    return true;
}

static bool is_line_end(int32_t character)
{
    return character == '\n' || character == '\r' || character == '\v' || character == NEXT_LINE ||
           character == LINE_SEPARATOR || character == PARAGRAPH_SEPARATOR;
}

static bool skip(struct decoder *decoder, int32_t character)
{
    return decoder_peek(decoder) == character && decoder_next(decoder) == character;
}

/* LF CR is one line end, and so is LF after any number of CRs. Otherwise each CR is one. */
static void skip_line_end(struct source *source)
{
    struct decoder *decoder = &source->decoder;
    size_t returns = 0;

    source->line_ended = is_line_end(decoder_peek(decoder));
    while (skip(decoder, '\r'))
        returns++;
    if (returns > 0)
        source->blank_lines = skip(decoder, '\n') ? 0 : returns - 1;
    else if (source->line_ended && decoder_next(decoder) == '\n')
        skip(decoder, '\r');
}

static enum reading finish(struct source *source)
{
    struct report *report = source->report;
    unsigned last_line = report->line;

    report->line =
        source->first_command_line ? source->first_command_line : source->first_control_line;
    if (source->first_command_line)
        report_warning(report, "Printer commands in the text were left out; %s", raw_hint);
    else if (source->first_control_line)
        report_warning(report, "Control characters were left out");
    report->line = last_line;
    return READ_END;
}

static bool read_line(struct source *source)
{
    g_string_truncate(source->line, 0);
    source->composed_size = 0;
    if (source->blank_lines > 0) {
        source->blank_lines--;
        return true;
    }
    for (;;) {
        int32_t character = decoder_peek(&source->decoder);

        if (character == DECODER_END || character == '\f' || is_line_end(character))
            break;
        if (!take(source, decoder_next(&source->decoder)))
            return false;
    }
    compose(source);
    skip_line_end(source);
    return true;
}

enum reading source_next(struct source *source)
{
    if (job_cancelled())
        return READ_FAILED;
    if (!source->blank_lines && decoder_peek(&source->decoder) == DECODER_END)
        return finish(source);
    source->report->line += source->line_ended;
    if (++source->readings > TYPESETTER_MAX_LINES) {
        message_error("The document has more than the limit of %d lines", TYPESETTER_MAX_LINES);
        return READ_FAILED;
    }
    if (source->blank_lines || decoder_peek(&source->decoder) != '\f')
        return read_line(source) ? READ_LINE : READ_FAILED;
    decoder_next(&source->decoder);
    skip_line_end(source);
    return READ_FORM_FEED;
}
