#include "backend/phases/phases.h"
#include "backend/printer_waits.h"
#include "backend/unfinished.h"
#include "cupsjob/message.h"
#include "escpos/recovery.h"

enum { SKIP_MS = 5000, FEEDING_CUT_OPERANDS = 2 };

/* A cut that does not feed first relies on the feeds before it, which are being skipped. */
static void keep_cut(const struct input *input, const struct escpos_command *command,
                     struct escpos_buffer *cut)
{
    if (command->id == ESCPOS_CMD_CUT && command->operand_count == FEEDING_CUT_OPERANDS)
        escpos_append(cut, command->bytes, command->length);
    else if (input->opaque || (command->classes & ESCPOS_CLASS_CUT))
        unfinished_cut(cut);
}

/* Reads on for a few seconds at most. A job that has no more cuts gets none. */
static void find_next_cut(struct input *input, struct escpos_buffer *cut)
{
    struct escpos_command command;

    for (int64_t deadline = link_clock() + SKIP_MS; cut->size == 0;) {
        int64_t left = deadline - link_clock();

        if (input_peek(input, &command)) {
            keep_cut(input, &command, cut);
            input_take(input, &command, NULL);
        } else if (input->ended || left <= 0) {
            return;
        } else {
            input_skip(input, (int)left);
        }
    }
}

/* Only the end of opaque input is known to lie between commands, so zeros take its place. */
static bool reach_boundary(struct session *session, bool interrupted, bool deaf)
{
    session->progress.realtime_off = false;
    if (session->input.opaque && interrupted)
        return unfinished_end_command(session);
    if (deaf && !session->link.write_only)
        escpos_make_listen(&session->out.bytes, session->model);
    session->out.may_insert = true;
    return true;
}

/* What a stopped printer holds would print when it has been seen to, perhaps hours later. */
static void drop_unprinted(struct session *session, struct escpos_buffer *cut)
{
    if (!monitor_stopped(&session->monitor) || !session->progress.unconfirmed ||
        (session->monitor.conditions & ESCPOS_AWAITS_FORM))
        return;
    if (session->can->confirmation != CONFIRM_BY_RESPONSE) {
        message_warning("The part of the job that the printer holds will still print, unless it is "
                        "switched off first.");
        return;
    }
    escpos_clear_buffers(&session->out.bytes);
    if (session->saved.unfinished->receipt && cut->size == 0)
        unfinished_cut(cut);
}

static bool end_job(struct session *session, struct escpos_buffer *cut)
{
    struct input *input = &session->input;
    bool interrupted = !input->ended || input->taken < input->scanned;
    bool deaf = input->opaque || input->deselected || session->progress.realtime_off;

    if (session->progress.uncut)
        find_next_cut(input, cut);
    session->now = session->cancelled_at = link_clock();
    if (!reach_boundary(session, interrupted, deaf))
        return false;
    drop_unprinted(session, cut);
    if (!unfinished_abandon_form(session) || !unfinished_end_paper(session, cut) ||
        !await_confirmation(session, NO_DEADLINE))
        return false;
    *session->saved.unfinished = (struct unfinished){0};
    return true;
}

enum outcome phase_cancel(struct session *session)
{
    struct escpos_buffer cut = {0};
    bool ended = !session->progress.started || end_job(session, &cut);

    escpos_buffer_free(&cut);
    return session_outcome(session, ended);
}
