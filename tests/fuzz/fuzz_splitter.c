/* However a till's bytes are split on their way, they must give the same jobs and queries. Pauses
 * may divide jobs, but must neither lose nor repeat a cut. */
#include <assert.h>

#include "server/raw/browser.h"
#include "server/raw/splitter.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct record {
    const struct till_dialect *dialect;
    GByteArray *all; /* each job and query */
    unsigned cuts;
    bool has_query;
};

static void note_job(struct record *record, GBytes *job)
{
    struct till_command command;
    size_t size;

    if (!job)
        return;

    const uint8_t *bytes = g_bytes_get_data(job, &size);

    g_byte_array_append(record->all, (const uint8_t *)&size, sizeof size);
    g_byte_array_append(record->all, bytes, size);
    for (; till_parse(record->dialect, bytes, size, &command) == TILL_PARSED;
         bytes += command.length, size -= command.length)
        record->cuts += command.role == TILL_CUT;
    g_bytes_unref(job);
}

static void note_query(struct record *record, const struct till_query *query)
{
    struct escpos_buffer answer = {0};

    record->has_query = true;
    ESCPOS_PUT(&answer, query->kind, query->operand);
    till_answer(&answer, query, &(struct till_printer){0},
                &(struct till_identity){"maker", "product", "firmware", "serial", 0});
    g_byte_array_append(record->all, answer.data, answer.size);
    escpos_buffer_free(&answer);
}

/* As the server does, it gives up on a client whose job is too large. */
static bool take_events(struct splitter *splitter, struct record *record)
{
    struct till_query query;
    GBytes *job;

    for (enum splitter_event event;;) {
        event = splitter_next(splitter, &job, &query);
        note_job(record, job);
        if (event == SPLITTER_QUERY)
            note_query(record, &query);
        else if (event != SPLITTER_JOB)
            return event == SPLITTER_NEEDS_MORE;
    }
}

static struct record split(const struct till_dialect *dialect, const uint8_t *data, size_t size,
                           size_t step, bool pauses)
{
    struct record record = {dialect, .all = g_byte_array_new()};
    struct splitter *splitter = splitter_new(dialect);
    bool going = true;

    for (size_t at = 0; going && at < size; at += step) {
        splitter_feed(splitter, data + at, MIN(step, size - at));
        going = take_events(splitter, &record);
        if (pauses)
            note_job(&record, splitter_pause(splitter));
    }
    note_job(&record, splitter_finish(splitter));
    assert(splitter_held(splitter) == 0);
    splitter_free(splitter);
    return record;
}

/* True if a command's length depends on the bytes after it. */
static bool has_malformed_command(const struct till_dialect *dialect, const uint8_t *bytes,
                                  size_t size)
{
    struct till_command command, alone;

    for (; till_parse(dialect, bytes, size, &command) == TILL_PARSED;
         bytes += command.length, size -= command.length)
        if (till_parse(dialect, bytes, command.length, &alone) != TILL_PARSED)
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;

    const struct escpos_model *model = escpos_model_named("a776");
    const struct till_dialect dialect = {model, model->heads, .native = data[0] & 1};
    size_t step = 1 + data[0] / 2 % 16;
    struct record whole = split(&dialect, data + 1, size - 1, size, false);
    struct record pieces = split(&dialect, data + 1, size - 1, step, false);
    struct record paused = split(&dialect, data + 1, size - 1, step, true);

    browser_check(data, size);
    assert(whole.all->len == pieces.all->len);
    assert(!whole.all->len || memcmp(whole.all->data, pieces.all->data, whole.all->len) == 0);
    /* The cuts are counted by parsing the jobs again. Taking a query out from behind a malformed
     * command can give that another length, so they cannot be counted then. */
    assert(paused.cuts == whole.cuts ||
           (whole.has_query && has_malformed_command(&dialect, data + 1, size - 1)));
    g_byte_array_unref(whole.all);
    g_byte_array_unref(pieces.all);
    g_byte_array_unref(paused.all);
    return 0;
}
