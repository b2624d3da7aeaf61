#include "backend/unfinished.h"

#include <sys/param.h>

#include "backend/printer_waits.h"
#include "escpos/command.h"
#include "escpos/recovery.h"

enum { CUT_MARGIN_ROWS = 24, ABANDON_AGAIN_MS = 100 };

bool unfinished_end_command(struct session *session)
{
    struct output *out = &session->out;
    size_t padding = MIN(session->saved.unfinished->padding, ESCPOS_MAX_COMMAND);

    out->may_insert = false;
    escpos_fill(&out->bytes, padding);
    if (!session->link.write_only)
        escpos_make_listen(&out->bytes, session->model);
    if (!session_drain(session))
        return false;
    out->may_insert = true;
    return true;
}

static bool may_hold_form(const struct session *session)
{
    return session->saved.unfinished->form && escpos_has(session->model, ESCPOS_HAS_SLIP);
}

/* The request overtakes the commands before it, so the wait may begin only after it. */
bool unfinished_abandon_form(struct session *session)
{
    if (!may_hold_form(session))
        return true;
    session->monitor.watches_form = true;
    for (;;) {
        escpos_abandon_form(&session->out.bytes, session->model);
        if (!await_status(session, NO_DEADLINE))
            return false;
        if (!(session->monitor.conditions & ESCPOS_AWAITS_FORM))
            return true;
        if (!session_pause(session, WAIT_BRIEFLY, ABANDON_AGAIN_MS))
            return false;
    }
}

void unfinished_cut(struct escpos_buffer *cut)
{
    escpos_cut(cut, CUT_MARGIN_ROWS);
}

/* The second reset drops what a printer without a knife makes of the cut. */
bool unfinished_end_paper(struct session *session, const struct escpos_buffer *cut)
{
    struct unfinished *unfinished = session->saved.unfinished;
    struct escpos_buffer *out = &session->out.bytes;

    if (may_hold_form(session))
        escpos_end_form(out);
    escpos_reset(out);
    escpos_append(out, cut->data, cut->size);
    escpos_reset(out);
    if (session->can->reports)
        escpos_enable_reports(out, false);
    unfinished->padding = MAX(unfinished->padding, SESSION_OWN_COMMAND);
    if (!session_drain(session) || !await_status(session, NO_DEADLINE))
        return false;
    /* Even a stopped printer has the cut in its buffer now, and no command in part. */
    unfinished->receipt = false;
    if (session_has_status(session))
        unfinished->padding = SESSION_OWN_COMMAND;
    session->strays.expected = true;
    return true;
}
