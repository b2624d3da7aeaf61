/* ReportStatus. It asks only in real time, so even a stopped printer answers. */
#include <stdlib.h>

#include "cupsjob/back_channel.h"
#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "cupsjob/reasons.h"
#include "cupsjob/status_line.h"
#include "escpos/status.h"
#include "filter/command/action.h"

enum { PATIENCE_SECONDS = 30 };

static unsigned last_topic(const struct escpos_model *model)
{
    return escpos_has(model, ESCPOS_HAS_SLIP) ? ESCPOS_TOPIC_SLIP : ESCPOS_TOPIC_PAPER;
}

static bool prepare(struct action *action)
{
    const struct escpos_model *model = action->job->settings.model;

    for (unsigned topic = ESCPOS_TOPIC_DRAWER; topic <= last_topic(model); topic++)
        escpos_ask_status(&action->commands, model, topic);
    return true;
}

/* With no answer it says nothing, which leaves the backend's account of the cause standing. */
static bool hear(struct action *action)
{
    unsigned last = last_topic(action->job->settings.model);
    struct reply reply = back_channel_read(last, PATIENCE_SECONDS);
    struct escpos_reply_reader reader = {0};
    unsigned answered = 0, conditions = 0;
    char line[STATUS_LINE_SIZE];
    const char *sentence;

    for (size_t i = 0; i < reply.size; i++)
        if (escpos_read_reply(&reader, reply.bytes[i]) == ESCPOS_REPLY_REALTIME)
            conditions |= escpos_decode_status(++answered, reply.bytes[i]);
    if (answered != last)
        return true;
    reasons_update(&(struct reasons){0}, REASONS_OF_PRINTER, reasons_for(conditions, &sentence));
    status_line_write(strtol(action->job->id, NULL, 10), conditions, line);
    message("ATTR", STATUS_LINE_ATTRIBUTE "=\"%s\"", line);
    return true;
}

const struct action_kind action_status = {COMMAND_STATUS, "", .prepare = prepare, .hear = hear};
