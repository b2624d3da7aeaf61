/* A cheque's code line, from the printer's reply to the user who asked for it. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/cheque_socket.h"

#define DECODE(reply, line) escpos_decode_cheque((const uint8_t *)(reply), sizeof(reply) - 1, line)

static void a_byte_that_no_cheque_has_is_shown_as_unreadable(void **state)
{
    char line[ESCPOS_MAX_CHEQUE_REPLY];

    (void)state;
    assert_int_equal(DECODE("\0)1\x1b\0002)\r", line), ESCPOS_CHEQUE_MISREAD);
    assert_string_equal(line, "T1?"
                              "?2T");
}

static void a_reply_that_is_cut_off_or_has_no_status_gives_no_line(void **state)
{
    char line[ESCPOS_MAX_CHEQUE_REPLY];

    (void)state;
    assert_int_equal(DECODE("\0)123", line), ESCPOS_CHEQUE_GARBLED);
    assert_int_equal(DECODE("123/456\r", line), ESCPOS_CHEQUE_GARBLED);
    assert_int_equal(DECODE("", line), ESCPOS_CHEQUE_GARBLED);
    assert_string_equal(line, "");
}

static void post(const struct cheque_socket *cheque_socket, const char *secret, uint8_t byte)
{
    int link = cheque_socket_connect(cheque_socket->name, geteuid());

    assert_true(cheque_socket_send(link, secret, &(struct reply){{byte}, 1}));
    close(link);
}

static void only_a_reply_with_the_secret_is_collected(void **state)
{
    struct cheque_socket cheque_socket;
    struct reply reply;

    (void)state;
    assert_true(cheque_socket_open(&cheque_socket));
    post(&cheque_socket, cheque_socket.name, 1);
    close(cheque_socket_connect(cheque_socket.name, geteuid()));
    post(&cheque_socket, cheque_socket.secret, 2);
    assert_true(cheque_socket_collect(&cheque_socket, &reply));
    assert_int_equal(reply.bytes[0], 2);
    assert_int_equal(cheque_socket_connect(cheque_socket.name, geteuid()), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_byte_that_no_cheque_has_is_shown_as_unreadable),
        cmocka_unit_test(a_reply_that_is_cut_off_or_has_no_status_gives_no_line),
        cmocka_unit_test(only_a_reply_with_the_secret_is_collected),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
