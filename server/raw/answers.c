#include "server/raw/answers.h"

#include "config.h"

#include "server/clock.h"
#include "server/log.h"

enum { REPORT_FRESH_MS = 2000, TM_T88_ID = 0x20 };

struct turn {
    struct raw_job *job; /* or NULL for a query */
    struct till_query query;
    gint64 asked_at;
};

static void free_turn(void *data)
{
    struct turn *turn = data;

    if (turn->job)
        raw_job_release(turn->job);
    g_free(turn);
}

void answers_add_job(struct answers *answers, struct raw_job *job)
{
    g_queue_push_tail(&answers->in_turn,
                      g_memdup2(&(struct turn){.job = job}, sizeof(struct turn)));
}

void answers_add_query(struct answers *answers, const struct till_query *query)
{
    const struct turn turn = {NULL, *query, clock_ms()};

    g_queue_push_tail(till_query_is_realtime(query) ? &answers->realtime : &answers->in_turn,
                      g_memdup2(&turn, sizeof turn));
    answers->queries++;
}

/* Tills choose their commands by these names, so they are Epson's where the dialect is. */
static struct till_identity identity_of(struct server *server)
{
    struct till_dialect dialect = queue_setup_dialect(&server->queue);
    const struct escpos_model *model = dialect.model;

    if (dialect.native)
        return (struct till_identity){model->manufacturer, model->product, PACKAGE_VERSION,
                                      server->queue.name, model->printer_id};
    return (struct till_identity){"EPSON", "TM-T20", PACKAGE_VERSION, server->queue.name,
                                  TM_T88_ID};
}

static bool pass_job(struct answers *answers, const struct raw_job *job)
{
    enum job_outcome outcome = raw_job_outcome(job);

    if (outcome == JOB_UNCONFIRMED && answers->server->flags.accept_unconfirmed)
        return true;
    answers->unprinted |= outcome != JOB_WAITING && outcome != JOB_PRINTED;
    return outcome != JOB_WAITING;
}

static bool answer(struct answers *answers, const struct turn *turn)
{
    const struct till_query *query = &turn->query;
    struct till_identity identity = {0};
    struct printer_status status;

    if (answers->unprinted && till_query_awaits_printing(query)) {
        log_line("%s is not told \"printed\", since its job was not confirmed. If the printer "
                 "never confirms, --accept-unconfirmed would tell it so",
                 answers->client);
        answers->unprinted = false;
        answers->refused = true;
        return true;
    }
    if (!monitor_poll(answers->server->monitor, turn->asked_at - STATUS_FRESH_MS,
                      till_query_need(query), &status))
        return false;
    if (query->kind == TILL_ASKS_IDENTITY)
        identity = identity_of(answers->server);
    if (query->kind == TILL_ASKS_REPORTS) {
        answers->report_mask = query->operand;
        answers->reported = status.printer;
    }
    till_answer(&answers->out, query, &status.printer, &identity);
    return true;
}

static void take_turns(struct answers *answers, GQueue *turns)
{
    for (struct turn *turn; (turn = g_queue_peek_head(turns));) {
        if (!(turn->job ? pass_job(answers, turn->job) : answer(answers, turn)))
            return;
        answers->queries -= !turn->job;
        free_turn(g_queue_pop_head(turns));
    }
}

void answers_update(struct answers *answers)
{
    struct printer_status status;

    take_turns(answers, &answers->realtime);
    take_turns(answers, &answers->in_turn);
    if (!answers->report_mask)
        return;
    monitor_poll(answers->server->monitor, clock_ms() - REPORT_FRESH_MS, TILL_NEEDS_DRAWER_TOO,
                 &status);
    till_report_change(&answers->out, answers->report_mask, &answers->reported, &status.printer);
    answers->reported = status.printer;
}

void answers_clear(struct answers *answers)
{
    g_queue_clear_full(&answers->realtime, free_turn);
    g_queue_clear_full(&answers->in_turn, free_turn);
    escpos_buffer_free(&answers->out);
    *answers = (struct answers){answers->server, .client = answers->client};
}
