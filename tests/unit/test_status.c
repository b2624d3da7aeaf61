/* Queries and replies, against the bit tables of the A776 and A760 guides. */
#include "tests/unit/bytes.h"

#include "backend/monitor.h"

static struct escpos_buffer out;
static struct capabilities can;
static struct monitor monitor;

static void hear(const char *bytes, int64_t now)
{
    enum escpos_reply kind;

    for (; *bytes; bytes++)
        monitor_take(&monitor, (uint8_t)*bytes, now, &kind);
}

static int start_monitor(void **state)
{
    (void)state;
    can = (struct capabilities){.topics = COMMON_TOPICS, .confirmation = CONFIRM_BY_PAPER_STATUS};
    monitor_start(&monitor, escpos_model_named("a776"), &can, 0);
    return 0;
}

static void named_models_are_never_sent_a_dle(void **state)
{
    (void)state;
    escpos_ask_status(&out, monitor.model, ESCPOS_TOPIC_PAPER);
    escpos_resume(&out, monitor.model);
    escpos_abandon_form(&out, monitor.model);
    assert_sent(&out, 0x1d, 0x04, 4, 0x1d, 0x03, 1, 0x1d, 0x03, 3);
    escpos_ask_status(&out, escpos_model_named("generic58"), ESCPOS_TOPIC_PAPER);
    escpos_resume(&out, escpos_model_named("generic58"));
    assert_sent(&out, 0x10, 0x04, 4, 0x10, 0x05, 1);
}

static void each_reply_bit_has_its_meaning(void **state)
{
    static const struct {
        enum escpos_topic topic;
        uint8_t reply;
        unsigned conditions;
    } replies[] = {
        {1, 0x12, ESCPOS_DRAWER_OPEN},
        {1, 0x1e, 0},
        {2, 0x16, ESCPOS_COVER_OPEN},
        {2, 0x1a, 0},
        {2, 0x32, ESCPOS_HALTED},
        {2, 0x52, ESCPOS_SOME_ERROR},
        {3, 0x16, ESCPOS_JAM},
        {3, 0x1a, ESCPOS_KNIFE_ERROR},
        {3, 0x32, ESCPOS_FATAL_ERROR},
        {3, 0x52, ESCPOS_HEAD_ERROR},
        {4, 0x1e, ESCPOS_PAPER_LOW},
        {4, 0x72, ESCPOS_PAPER_OUT},
        {5, 0x76, ESCPOS_RECEIPT_SELECTED},
        {5, 0x7a, ESCPOS_AWAITS_FORM},
    };

    (void)state;
    for (size_t i = 0; i < sizeof replies / sizeof *replies; i++)
        assert_int_equal(escpos_decode_status(replies[i].topic, replies[i].reply),
                         replies[i].conditions);
}

/* A report's later bytes look like confirmations, and flow control may come in the middle of it. */
static void a_report_is_not_taken_for_a_confirmation(void **state)
{
    (void)state;
    hear("\x34\x13\x40\x6f\x11\x03", 0);
    assert_int_equal(monitor.confirmations, 0);
    assert_int_equal(monitor.conditions,
                     ESCPOS_COVER_OPEN | ESCPOS_SOME_ERROR | ESCPOS_PAPER_LOW | ESCPOS_PAPER_OUT);
    hear("\x60", 0);
    assert_int_equal(monitor.confirmations, 1);
}

static void flow_control_answers_nothing(void **state)
{
    (void)state;
    monitor_poll(&monitor, &out, 0, 0);
    assert_sent(&out, 0x1d, 0x04, 2);
    hear("\x11\x13", 0);
    assert_true(monitor.asking);
    assert_int_equal(monitor.confirmations, 0);
}

/* Epson's guide: 37 22, the four bytes of the request, 00. */
static void only_the_response_with_our_tag_confirms(void **state)
{
    enum escpos_reply kind;

    (void)state;
    can.confirmation = CONFIRM_BY_RESPONSE;
    monitor_start(&monitor, escpos_model_named("generic80"), &can, 0);
    monitor.tag = 0x0123;
    monitor_ask_confirmation(&monitor, &out);
    assert_sent(&out, 0x1d, 0x28, 0x48, 6, 0, 0x30, 0x30, 'A', 'B', 'C', 'D');
    hear("\x60\x37\x22WXYZ", 0);
    monitor_take(&monitor, 0, 0, &kind);
    assert_int_equal(monitor.confirmations, 0);
    hear("\x37\x22"
         "AB\x13"
         "CD",
         0);
    monitor_take(&monitor, 0, 0, &kind);
    assert_int_equal(monitor.confirmations, 1);
}

static void a_round_asks_only_what_the_printer_answers(void **state)
{
    (void)state;
    can.topics = 1 << ESCPOS_TOPIC_DRAWER;
    monitor_start(&monitor, escpos_model_named("generic80"), &can, 0);
    monitor_poll(&monitor, &out, 0, 0);
    assert_sent(&out, 0x10, 0x04, 1);
    hear("\x1e", 0); /* offline */
    assert_int_equal(monitor.rounds, 1);
    assert_true(monitor_stopped(&monitor));
}

/* Real-time queries take room in the buffer, which may hold only 4 KB. */
static void ten_minutes_of_queries_leave_a_stopped_printer_room(void **state)
{
    size_t bytes = 0;

    (void)state;
    monitor.longest_pause = 30000;
    for (int64_t now = 0; now < 600000; now += 50) {
        monitor_poll(&monitor, &out, now, 0);
        if (out.size)
            hear(out.data[2] == ESCPOS_TOPIC_PAPER ? "\x72" : "\x32", now);
        bytes += out.size;
        escpos_buffer_free(&out);
    }
    assert_true(monitor_stopped(&monitor));
    assert_within(bytes, 6, 4096 / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(named_models_are_never_sent_a_dle, start_monitor),
        cmocka_unit_test(each_reply_bit_has_its_meaning),
        cmocka_unit_test_setup(a_report_is_not_taken_for_a_confirmation, start_monitor),
        cmocka_unit_test_setup(only_the_response_with_our_tag_confirms, start_monitor),
        cmocka_unit_test_setup(a_round_asks_only_what_the_printer_answers, start_monitor),
        cmocka_unit_test_setup(flow_control_answers_nothing, start_monitor),
        cmocka_unit_test_setup(ten_minutes_of_queries_leave_a_stopped_printer_room, start_monitor),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
