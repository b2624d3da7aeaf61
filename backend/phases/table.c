#include "backend/phases/table.h"

#include "backend/phases/phases.h"
#include "cupsjob/message.h"

enum phase { END, CONNECT, RECOVER, CHECK, LEARN, SEND, CONFIRM, CANCEL, CLOSE };

/* clang-format off */
static const struct transitions {
    const char *name;
    enum outcome (*run)(struct session *session);
    enum phase next[OUTCOME_COUNT];
} phases[] = {
    /*                                      done     mismatch dropped  cancelled failed */
    [CONNECT] = {"connect", phase_connect, {RECOVER, CLOSE,   CONNECT, CLOSE,    CLOSE}},
    [RECOVER] = {"recover", phase_recover, {CHECK,   CLOSE,   CONNECT, CLOSE,    CLOSE}},
    [CHECK]   = {"check",   phase_check,   {SEND,    LEARN,   CONNECT, CANCEL,   CLOSE}},
    [LEARN]   = {"learn",   phase_learn,   {CHECK,   LEARN,   CONNECT, CLOSE,    CLOSE}},
    [SEND]    = {"send",    phase_send,    {CONFIRM, CLOSE,   CONNECT, CANCEL,   CLOSE}},
    [CONFIRM] = {"confirm", phase_confirm, {CLOSE,   CLOSE,   CONNECT, CANCEL,   CLOSE}},
    [CANCEL]  = {"cancel",  phase_cancel,  {CLOSE,   CLOSE,   CLOSE,   CLOSE,    CLOSE}},
    [CLOSE]   = {"close",   phase_close,   {END,     END,     END,     END,      END}},
};
/* clang-format on */

void phases_run(struct session *session)
{
    session->can = &session->saved.printer->can;
    session->now = session->queue.kept_alive_at = link_clock();
    for (enum phase phase = CONNECT; phase != END;) {
        message("DEBUG", "Phase: %s", phases[phase].name);
        phase = phases[phase].next[phases[phase].run(session)];
    }
}
