#include "filter/command/cheque_side.h"

#include <string.h>

#include "cupsjob/message.h"
#include "escpos/command.h"
#include "escpos/stream.h"

enum {
    PRINTS = ESCPOS_CLASS_PRINT | ESCPOS_CLASS_TEXT,
    /* These would let go of the cheque, or mix their replies with its own. */
    UNFIT = ESCPOS_CLASS_STATION | ESCPOS_CLASS_CUT | ESCPOS_CLASS_DRAWER | ESCPOS_CLASS_QUERY |
            ESCPOS_CLASS_REALTIME | ESCPOS_CLASS_NONVOLATILE,
};

struct extraction {
    struct escpos_buffer *side;
    const char *name;
    enum { BEFORE_FORM, ON_FORM, IN_PAGE_MODE, AFTER_FORM } place;
    bool prints;
};

static bool selects_slip(const struct escpos_command *command)
{
    struct escpos_buffer selection = {0};

    escpos_begin_form(&selection, ESCPOS_SLIP);

    bool same = selection.size == command->length &&
                memcmp(selection.data, command->bytes, command->length) == 0;

    escpos_buffer_free(&selection);
    return same || command->id == ESCPOS_CMD_SELECT_SLIP;
}

/* In page mode a form feed prints the page, and does not eject. */
static bool take_on_form(struct extraction *extraction, const struct escpos_command *command)
{
    bool form_feed = command->id == ESCPOS_CMD_FORM_FEED;

    if (extraction->place == ON_FORM && (form_feed || command->id == ESCPOS_CMD_SELECT_STATION)) {
        extraction->place = AFTER_FORM;
        return true;
    }
    if ((command->classes & UNFIT) && !form_feed)
        return FAIL("The %s holds a command that has no place on a cheque: %s", extraction->name,
                    command->name);
    if (command->id == ESCPOS_CMD_PAGE_MODE)
        extraction->place = IN_PAGE_MODE;
    else if (form_feed || command->id == ESCPOS_CMD_STANDARD_MODE)
        extraction->place = ON_FORM;
    extraction->prints |= (command->classes & PRINTS) != 0;
    escpos_append(extraction->side, command->bytes, command->length);
    return true;
}

static bool take(struct extraction *extraction, const struct escpos_command *command)
{
    if (extraction->place == ON_FORM || extraction->place == IN_PAGE_MODE)
        return take_on_form(extraction, command);
    if ((command->classes & PRINTS) && extraction->place == BEFORE_FORM)
        return FAIL("The %s does not print on the slip", extraction->name);
    if (command->classes & PRINTS)
        return FAIL("The %s takes more than one form", extraction->name);
    if (extraction->place == BEFORE_FORM && selects_slip(command))
        extraction->place = ON_FORM;
    return true;
}

bool cheque_side_extract(struct escpos_buffer *side, const char *name,
                         const struct settings *settings, const uint8_t *job, size_t size)
{
    struct extraction extraction = {.side = side, .name = name};
    struct escpos_command command;

    for (size_t done = 0; done < size; done += command.length) {
        if (escpos_parse(settings->model, settings->head, job + done, size - done, &command) !=
            ESCPOS_PARSED)
            return FAIL("The %s is not a job for the %s: see offset %zu", name,
                        settings->model->product, done);
        if (!take(&extraction, &command))
            return false;
    }
    if (!extraction.prints)
        return FAIL("The %s is blank", name);
    if (extraction.place != AFTER_FORM)
        return FAIL("The %s stops before the end of its form", name);
    return !side->failed || FAIL("Out of memory");
}
