#include "filter/raw/evidence.h"

#include <inttypes.h>
#include <string.h>

#include "escpos/command.h"
#include "escpos/stream.h"
#include "filter/raw/weak_signs.h"

/* What a command says about its job. */
enum sign {
    SIGN_NONE,
    SIGN_EPSON,      /* the named models lack it */
    SIGN_LIKE_EPSON, /* they would take it for something else, which makes little sense */
    SIGN_SLIP_OR_FS, /* Epson's, or a slip selection before text that happens to look like it */
    SIGN_OWN,        /* only the named models have it */
    SIGN_OWN_DATA,   /* the same, with data that a translation would print as text */
    SIGN_FORM_END,
    SIGN_COUNT,
};

enum {
    LAST_NATIVE_PAGE = 15,
    CODE_128 = 73,
    UPC_E = 66,
    FIRST_START_VALUE = 103,
    LAST_START_VALUE = 105,
    LEAST_UPC_DIGITS = 11,
    SECOND_COLOR = 2,
    DEVICE_BITS = 3,
    DISPLAY_ONLY = 2,
};

/* One place in the job, read both ways. */
struct reading {
    struct epson_command epson;
    enum epson_parse_result epson_result;
    struct escpos_command native;
    enum escpos_parse_result native_result;
};

struct evidence {
    const struct settings *settings;
    struct escpos_model model; /* with the commands that the queue says it has */
    bool begins_as_ours;
    bool is_for_display; /* a customer display has commands of its own */
    struct sighting {
        const char *name; /* NULL if there was none */
        uint64_t offset;
    } first[SIGN_COUNT];
    struct weak_signs weak;
};

static bool is_control(uint8_t byte)
{
    return byte < ' ';
}

/* After FS, which selects the named models' slip, come these letters in text too. */
static bool is_fs_command(const struct reading *reading, size_t size)
{
    const struct epson_command *command = &reading->epson;
    const uint8_t *operands = command->operands;

    if (reading->epson_result != EPSON_PARSED || command->id == EPSON_UNKNOWN)
        return false;
    if (command->operand_count == 0)
        return command->length == size || command->bytes[2] != command->bytes[1];
    if (command->id == EPSON_KANJI_CODING || command->id == EPSON_KANJI_UNDERLINE)
        return epson_selector(operands[0]) <= 2;
    if (command->id == EPSON_PRINT_LOGO)
        return epson_selector(operands[1]) <= 3;
    return is_control(operands[command->operand_count - 1]);
}

static enum sign bar_code_sign(const struct epson_command *command)
{
    /* The named models always take the byte after the kind for a count. */
    unsigned kind = command->operands[0], first = command->data_size ? command->operands[2] : 0;

    if (kind == UPC_E && command->data_size < LEAST_UPC_DIGITS)
        return SIGN_LIKE_EPSON;
    if (kind != CODE_128)
        return SIGN_NONE;
    if (first >= FIRST_START_VALUE && first <= LAST_START_VALUE)
        return SIGN_OWN_DATA;
    return first == '{' ? SIGN_EPSON : SIGN_LIKE_EPSON;
}

static bool is_for_plain_qr(const struct epson_command *command)
{
    return command->operand_count >= 2 && command->operands[0] == '1' &&
           !(command->id == EPSON_SYMBOL_SETTING && command->operands[1] == 'A' &&
             command->operands[2] == '3');
}

/* For a whole command whose code both dialects may have. */
static enum sign shared_sign(const struct reading *reading)
{
    const struct epson_command *command = &reading->epson;

    switch (command->id) {
    case EPSON_CODE_PAGE:
        return command->operands[0] > LAST_NATIVE_PAGE ? SIGN_EPSON : SIGN_NONE;
    case EPSON_COLOR:
        return command->operands[0] == SECOND_COLOR ? SIGN_OWN : SIGN_NONE;
    case EPSON_BAR_CODE:
        return bar_code_sign(command);
    case EPSON_SYMBOL_SETTING:
    case EPSON_SYMBOL_DATA:
    case EPSON_SYMBOL_PRINT:
        return is_for_plain_qr(command) && reading->native_result == ESCPOS_PARSED ? SIGN_NONE
                                                                                   : SIGN_EPSON;
    case EPSON_DRAWER: /* GS p, whose own first operand is from 1 to 10 */
        return reading->native.id != ESCPOS_CMD_DRAWER && epson_selector(command->operands[0]) == 0
                   ? SIGN_LIKE_EPSON
                   : SIGN_NONE;
    case EPSON_FORM_FEED:
    case EPSON_RELEASE_FORM:
    case EPSON_SELECT_STATION:
        return SIGN_FORM_END;
    default:
        return SIGN_NONE;
    }
}

/* Text after a slip selection would not stop at once for another command. */
static enum sign fs_sign(const struct reading *reading, size_t size)
{
    struct epson_command next;

    if (!is_fs_command(reading, size))
        return SIGN_OWN;
    epson_parse(reading->epson.bytes + reading->epson.length, size - reading->epson.length, &next);
    return next.name && next.length > 1 && next.id != EPSON_TEXT ? SIGN_EPSON : SIGN_SLIP_OR_FS;
}

static enum sign sign_of(const struct reading *reading, size_t size)
{
    const struct epson_command *epson = &reading->epson;
    bool is_native = reading->native_result == ESCPOS_PARSED;

    if (is_native && reading->native.id == ESCPOS_CMD_SELECT_SLIP)
        return fs_sign(reading, size);
    if (is_native && epson->id == EPSON_RASTER_IMAGE)
        return SIGN_NONE;
    if (is_native &&
        (epson->id == EPSON_UNKNOWN || (epson->epson_only && reading->native.code_length > 1)))
        return reading->native.data_size > 0 ? SIGN_OWN_DATA : SIGN_OWN;
    if (epson->epson_only)
        return SIGN_EPSON;
    return reading->epson_result == EPSON_PARSED ? shared_sign(reading) : SIGN_NONE;
}

static bool read_both_ways(const struct evidence *evidence, struct input *input,
                           struct reading *reading)
{
    for (;;) {
        reading->epson_result = epson_parse(input->bytes, input->size, &reading->epson);
        reading->native_result = escpos_parse(&evidence->model, evidence->settings->head,
                                              input->bytes, input->size, &reading->native);
        if (input->ended ||
            (reading->epson_result != EPSON_NEED_MORE &&
             reading->native_result != ESCPOS_NEED_MORE && reading->epson.length != input->size))
            return true;
        if (!input_fill(input))
            return false;
    }
}

/* Returns the command's length, in the dialect that it speaks for. */
static uint64_t note(struct evidence *evidence, const struct reading *reading,
                     const struct input *input)
{
    bool is_whole = reading->epson_result == EPSON_PARSED;

    if (is_whole && reading->epson.id == EPSON_SELECT_DEVICE)
        evidence->is_for_display = (reading->epson.operands[0] & DEVICE_BITS) == DISPLAY_ONLY;
    if (evidence->is_for_display)
        return reading->epson.length;

    enum sign sign = sign_of(reading, input->size);
    bool is_epson = sign == SIGN_EPSON || sign == SIGN_LIKE_EPSON || sign == SIGN_SLIP_OR_FS;
    bool is_native = !is_epson && reading->native_result == ESCPOS_PARSED;

    if (!evidence->first[sign].name)
        evidence->first[sign] = (struct sighting){
            is_native ? reading->native.name : reading->epson.name, input->offset};
    if (is_whole)
        weak_signs_add(&evidence->weak, &reading->epson);
    return is_native ? reading->native.length : reading->epson.length;
}

/* As this driver's filters begin a job for the receipt, or for a form. */
static bool begins_as_ours(const struct settings *settings, const struct input *input)
{
    struct escpos_buffer start = {0};
    bool same = false;

    for (unsigned station = ESCPOS_RECEIPT; station <= ESCPOS_VALIDATION; station++) {
        start.size = 0;
        escpos_reset(&start);
        if (station == ESCPOS_RECEIPT)
            escpos_use_dot_units(&start, settings->head);
        else
            escpos_begin_form(&start, station);
        same |= !start.failed && input->size >= start.size &&
                memcmp(input->bytes, start.data, start.size) == 0;
    }
    escpos_buffer_free(&start);
    return same;
}

static bool decide_by(const struct evidence *evidence, enum sign sign, struct verdict *verdict)
{
    const struct sighting *first = &evidence->first[sign];

    verdict->is_epson = sign != SIGN_OWN && sign != SIGN_OWN_DATA;
    if (first->name)
        snprintf(verdict->reason, REASON_SIZE, "it has %s command \"%s\" at offset %" PRIu64,
                 verdict->is_epson ? "Epson's" : "the printer's own", first->name, first->offset);
    return first->name;
}

/* From the strongest sign to the weakest. */
static void decide(struct evidence *evidence, struct verdict *verdict)
{
    const char *reason = weak_signs_finish(&evidence->weak);

    if (decide_by(evidence, SIGN_OWN_DATA, verdict) ||
        (evidence->begins_as_ours && decide_by(evidence, SIGN_OWN, verdict)) ||
        decide_by(evidence, SIGN_EPSON, verdict) || decide_by(evidence, SIGN_OWN, verdict) ||
        (!evidence->first[SIGN_FORM_END].name && decide_by(evidence, SIGN_SLIP_OR_FS, verdict)) ||
        decide_by(evidence, SIGN_LIKE_EPSON, verdict))
        return;
    verdict->is_epson = reason && !evidence->begins_as_ours;
    g_strlcpy(verdict->reason, verdict->is_epson ? reason : "it shows no sign of Epson's dialect",
              REASON_SIZE);
}

bool weigh_evidence(struct input *input, struct charset *charset, struct verdict *verdict)
{
    enum { START_SIZE = 16 };
    const struct settings *settings = &input->job->settings;
    struct evidence evidence = {settings, *settings->model,
                                .weak = {.settings = settings, .charset = charset}};
    struct reading reading;

    if (settings->image_command == ESCPOS_IMAGE_GSV0)
        evidence.model.features |= ESCPOS_HAS_GSV0;
    while (input->size < START_SIZE && !input->ended)
        if (!input_fill(input))
            return false;
    evidence.begins_as_ours = begins_as_ours(settings, input);
    while (!evidence.first[SIGN_OWN_DATA].name) {
        if (!read_both_ways(&evidence, input, &reading))
            return false;
        if (input->size == 0)
            break;
        if (!input_take(input, note(&evidence, &reading, input)))
            return false;
    }
    decide(&evidence, verdict);
    return true;
}
