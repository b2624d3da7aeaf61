/* A cheque's code line and the printer's other replies, on their way to the user who asked. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/reply_socket.h"
#include "escpos/cheque.h"
#include "escpos/code_line.h"
#include "escpos/info.h"

#define DECODE(reply, line) escpos_decode_cheque((const uint8_t *)(reply), sizeof(reply) - 1, line)

static void a_byte_that_no_cheque_has_is_shown_as_unreadable(void **state)
{
    char line[ESCPOS_MAX_REPLY];

    (void)state;
    assert_int_equal(DECODE("\0)1\x1b\0002)\r", line), ESCPOS_CHEQUE_MISREAD);
    assert_string_equal(line, "T1?"
                              "?2T");
}

static void a_reply_that_is_cut_off_or_has_no_status_gives_no_line(void **state)
{
    char line[ESCPOS_MAX_REPLY];

    (void)state;
    assert_int_equal(DECODE("\0)123", line), ESCPOS_CHEQUE_GARBLED);
    assert_int_equal(DECODE("123/456\r", line), ESCPOS_CHEQUE_GARBLED);
    assert_int_equal(DECODE("", line), ESCPOS_CHEQUE_GARBLED);
    assert_string_equal(line, "");
}

/* 021000021, 011000015 and 121000248 are the published routing numbers of real banks. */
static void the_numbers_are_found_in_each_layout(void **state)
{
    static const struct {
        const char *line, *routing, *account, *cheque, *amount;
        enum escpos_check_digit check_digit;
    } cases[] = {
        {"T021000021T 1234567U 0101", "021000021", "1234567", "0101", "", ESCPOS_CHECK_DIGIT_RIGHT},
        {"T011000015T12-34 5U0567 A0000012500A", "011000015", "12345", "0567", "0000012500",
         ESCPOS_CHECK_DIGIT_RIGHT},
        {"U001234U T121000248T 987654321U 11", "121000248", "987654321", "001234", "",
         ESCPOS_CHECK_DIGIT_RIGHT},
        {"U001234U 4T121000248T U987654321U", "121000248", "987654321", "001234", "",
         ESCPOS_CHECK_DIGIT_RIGHT},
        {"T121000248T 0042 1234567890U", "121000248", "1234567890", "0042", "",
         ESCPOS_CHECK_DIGIT_RIGHT},
        {"T121000248T0042U1234567890U", "121000248", "1234567890", "0042", "",
         ESCPOS_CHECK_DIGIT_RIGHT},
        {"T121000248T 1234 567U", "121000248", "1234567", "", "", ESCPOS_CHECK_DIGIT_RIGHT},
        {"T021000012T 1234567U 0101", "021000012", "1234567", "0101", "", ESCPOS_CHECK_DIGIT_WRONG},
        {"T0210000210T 1U", "0210000210", "1", "", "", ESCPOS_CHECK_DIGIT_WRONG},
        {"U123U T12345-003T 123-456-7U", "12345-003", "1234567", "123", "",
         ESCPOS_CHECK_DIGIT_NONE},
        {"U100234U 20-4567T 12345678U", "", "", "", "", ESCPOS_CHECK_DIGIT_NONE},
        {"T021000021T 123?567U 0101", "", "", "", "", ESCPOS_CHECK_DIGIT_NONE},
        {"TT", "", "", "", "", ESCPOS_CHECK_DIGIT_NONE},
    };

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct escpos_code_line numbers = escpos_parse_code_line(cases[i].line);

        assert_string_equal(numbers.routing, cases[i].routing);
        assert_string_equal(numbers.account, cases[i].account);
        assert_string_equal(numbers.cheque, cases[i].cheque);
        assert_string_equal(numbers.amount, cases[i].amount);
        assert_int_equal(numbers.check_digit, cases[i].check_digit);
    }
}

static void every_flip_code_but_zero_is_a_failure(void **state)
{
    (void)state;
    assert_null(escpos_flip_problem(0));
    for (unsigned code = 1; code <= UINT8_MAX; code++)
        assert_int_equal(strstr(escpos_flip_problem(code), "does not list") == NULL,
                         code <= 0x0f || code == 0x1f || code == 0x2f);
}

#define INFO(model, item, reply)                                                                   \
    escpos_decode_info(escpos_model_named(model), ESCPOS_INFO_##item, (const uint8_t *)(reply),    \
                       sizeof(reply) - 1)

static void a_reply_to_another_query_is_never_taken_for_the_value(void **state)
{
    (void)state;
    assert_int_equal(INFO("a760", CUTS, "\20700001234\r").number, 1234);
    assert_int_equal(INFO("a760", CUTS, "\20300001234\r").kind, ESCPOS_VALUE_UNKNOWN);
    assert_int_equal(INFO("a760", CUTS, "\2070000123").kind, ESCPOS_VALUE_UNKNOWN);
    assert_int_equal(INFO("a760", CUTS, "\207000012x4\r").kind, ESCPOS_VALUE_UNKNOWN);
    assert_string_equal(INFO("a776", SERIAL_NUMBER, "#  12345678\r").text, "12345678");
    assert_int_equal(INFO("a776", SERIAL_NUMBER, "#\x1b[2J\r").kind, ESCPOS_VALUE_UNKNOWN);
    assert_string_equal(INFO("a776", PRODUCT, "\x2c").text, "B780");
    assert_int_equal(INFO("a776", CHEQUE_READER, "\x0a").number, 1);
    assert_int_equal(INFO("a776", CHEQUE_READER, "\x1e").kind, ESCPOS_VALUE_UNKNOWN);
    assert_string_equal(INFO("generic80", MANUFACTURER, "_EPSON\0").text, "EPSON");
}

static void post(const struct reply_socket *reply_socket, const char *secret, uint8_t byte)
{
    int link = reply_socket_connect(reply_socket->name, geteuid());

    assert_true(reply_socket_send(link, secret, 0, &(struct reply){{byte}, 1}));
    close(link);
}

static void only_a_reply_with_the_secret_is_collected(void **state)
{
    struct reply_socket reply_socket;

    (void)state;
    assert_true(reply_socket_open(&reply_socket));
    post(&reply_socket, reply_socket.name, 1);
    close(reply_socket_connect(reply_socket.name, geteuid()));
    post(&reply_socket, reply_socket.secret, 2);
    post(&reply_socket, reply_socket.name, 3);
    reply_socket_close(&reply_socket);
    assert_int_equal(reply_socket.replies[0].bytes[0], 2);
    assert_int_equal(reply_socket_connect(reply_socket.name, geteuid()), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_byte_that_no_cheque_has_is_shown_as_unreadable),
        cmocka_unit_test(a_reply_that_is_cut_off_or_has_no_status_gives_no_line),
        cmocka_unit_test(the_numbers_are_found_in_each_layout),
        cmocka_unit_test(every_flip_code_but_zero_is_a_failure),
        cmocka_unit_test(a_reply_to_another_query_is_never_taken_for_the_value),
        cmocka_unit_test(only_a_reply_with_the_secret_is_collected),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
