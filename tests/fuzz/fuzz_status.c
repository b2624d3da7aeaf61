/* Whatever a printer sends and whenever, the monitor asks only whole queries, counts only what can
 * be a confirmation, and has a reason and a sentence for each stop. */
#include <assert.h>

#include "backend/monitor.h"
#include "cupsjob/reasons.h"
#include "escpos/stream.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_query(struct monitor *monitor, int64_t now, int64_t silence)
{
    const struct escpos_model *model = monitor->model;
    struct escpos_buffer out = {0};
    struct escpos_command query;

    monitor_poll(monitor, &out, now, silence);
    if (out.size) {
        assert(escpos_parse(model, model->heads, out.data, out.size, &query) == ESCPOS_PARSED);
        assert(query.id == ESCPOS_CMD_REALTIME_STATUS && query.length == out.size);
        assert(query.operands[0] >= 1 && query.operands[0] <= (model->slip.dots ? 5 : 4));
    }
    escpos_buffer_free(&out);
}

static void check_reply(struct monitor *monitor, uint8_t byte, int64_t now)
{
    unsigned confirmations = monitor->confirmations, due = monitor->replies_due;
    enum escpos_reply kind;
    const char *sentence;

    monitor_take(monitor, byte, now, &kind);
    assert(monitor->confirmations == confirmations || (byte & 0x90) == 0);
    assert(monitor->replies_due <= due);

    unsigned reasons = reasons_for(monitor->conditions, &sentence);

    assert(!monitor_stopped(monitor) || (sentence && (reasons & ~(unsigned)REASON_MEDIA_LOW)));
}

/* The first byte picks the model. Each pair after it is a pause and a byte from the printer. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct escpos_model *model = size ? escpos_model_at(data[0] % 8) : NULL;
    struct monitor monitor;
    int64_t now = 0;

    if (!model)
        return 0;

    const struct capabilities can = {.topics = (COMMON_TOPICS & ~(data[0] >> 3)) |
                                               (model->slip.dots ? 1 << ESCPOS_TOPIC_SLIP : 0),
                                     .confirmation = data[0] & 0x40 ? CONFIRM_BY_RESPONSE
                                                                    : CONFIRM_BY_PAPER_STATUS};

    monitor_start(&monitor, model, &can, now);
    monitor.watches_form = data[0] & 8;
    monitor.confirmations_due = data[0] >> 4;
    for (size_t i = 1; i + 1 < size; i += 2) {
        int64_t pause = (int64_t)data[i] * data[i];

        now += pause;
        check_query(&monitor, now, pause);
        check_reply(&monitor, data[i + 1], now);
    }
    return 0;
}
