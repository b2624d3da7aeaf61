#include "backend/progress.h"

#include <sys/param.h>

#include "escpos/recovery.h"

/* A slow printer: 50 mm a second, with a buffer of 100 lines. */
enum {
    ROW_US = 2500,
    LINE_MS = 75,
    CUT_MS = 400,
    FULL_BUFFER_MS = 8000,
};

static bool selects_receipt(const struct escpos_command *command)
{
    return command->id == ESCPOS_CMD_SELECT_STATION || command->id == ESCPOS_CMD_SELECT_RECEIPT ||
           command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_CLEAR;
}

static int64_t printing_ms(const struct session *session, const struct escpos_command *command)
{
    if (command->classes & ESCPOS_CLASS_CUT)
        return CUT_MS;
    if (command->classes & ESCPOS_CLASS_IMAGE)
        return (int64_t)command->data_size * 8 * ROW_US / session->head->dots / 1000;
    if (command->id == ESCPOS_CMD_NONE)
        return (int64_t)command->length * LINE_MS / session->head->columns[0];
    return command->classes & ESCPOS_CLASS_FEED ? LINE_MS : 0;
}

/* Notes what the command may leave unfinished in the printer. */
static void note_unfinished(struct session *session, const struct escpos_command *command)
{
    struct unfinished *unfinished = session->saved.unfinished;
    struct progress *progress = &session->progress;
    bool opaque = session->input.opaque;
    size_t length = opaque ? session->input.size : command->length;
    bool reads_form =
        (command->classes & ESCPOS_CLASS_STATION) && (command->classes & ESCPOS_CLASS_QUERY);

    if (unfinished->padding < length && !(command->classes & ESCPOS_CLASS_TEXT))
        unfinished->padding = MIN(length, ESCPOS_MAX_COMMAND);
    if (escpos_selects_form(command) || reads_form || (opaque && session->input.has_form))
        progress->in_form = true;
    else if (selects_receipt(command))
        progress->in_form = false;
    if (command->classes & ESCPOS_CLASS_CUT)
        progress->uncut = false;
    else if ((command->classes & ESCPOS_CLASS_PRINT) && !progress->in_form)
        progress->uncut = true;
    unfinished->receipt |= progress->uncut;
    unfinished->form |= progress->in_form || opaque;
    session->monitor.watches_form = unfinished->form;
}

/* Notes what may have printed, for another attempt at this job. */
static void note_printed(struct session *session, const struct escpos_command *command)
{
    struct job_record *job = session->saved.job;
    struct progress *progress = &session->progress;
    const struct job_record before = *job;

    if (command->classes & ESCPOS_CLASS_PRINT) {
        job->form |= progress->in_form;
        if (!progress->in_form)
            job->receipts = MAX(job->receipts, progress->cuts + 1);
    }
    if (command->classes & ESCPOS_CLASS_DRAWER)
        job->pulses = progress->pulses;
    if (job->form != before.form || job->pulses != before.pulses ||
        !job->receipts != !before.receipts)
        saved_state_sync_job(&session->saved);
    if (command->classes & ESCPOS_CLASS_CUT) {
        progress->cuts++;
        progress->mark_decided = false;
    }
}

void progress_note(struct session *session, const struct escpos_command *command)
{
    struct progress *progress = &session->progress;

    note_unfinished(session, command);
    note_printed(session, command);
    progress->unconfirmed += command->length;
    progress->printing_ms =
        MIN(progress->printing_ms + printing_ms(session, command), FULL_BUFFER_MS);
    progress->after_reset = command->id == ESCPOS_CMD_RESET;
    if (command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_UNSOLICITED_STATUS)
        progress->reports_on = false;
    if (command->id == ESCPOS_CMD_REALTIME_SWITCH)
        progress->realtime_off = !command->operands[0];
    session->strays.expected |= session->input.opaque;
    session->out.has_job_data = true;
}

/* The mark goes before the receipt's first style or position, which would otherwise apply to it. */
static bool opens_receipt(const struct escpos_command *command)
{
    if (command->id == ESCPOS_CMD_RESET || command->id == ESCPOS_CMD_MOTION_UNITS ||
        command->id == ESCPOS_CMD_SPEED_CAP || command->id == ESCPOS_CMD_SELECT_DEVICE)
        return false;
    return command->id == ESCPOS_CMD_NONE ||
           (command->classes & (ESCPOS_CLASS_MODE | ESCPOS_CLASS_PRINT | ESCPOS_CLASS_FEED));
}

void progress_mark_reprint(struct session *session, const struct escpos_command *command)
{
    struct progress *progress = &session->progress;

    if (progress->mark_decided || progress->in_form || session->input.deselected ||
        !opens_receipt(command))
        return;
    progress->mark_decided = true;
    if (progress->cuts < session->saved.job->receipts)
        escpos_mark_reprint(&session->out.bytes);
}
