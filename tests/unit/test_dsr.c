/* Serial flow control. No pty or emulated UART has a DSR line to drop, so ioctl() is stood in for.
 */
#include "tests/unit/bytes.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "backend/link.h"

static const uint8_t job[4096];
static int modem_lines, far_end;
static struct link line;

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);

    int *operand = va_arg(arguments, int *);

    va_end(arguments);
    if (request == TIOCMGET)
        *operand = modem_lines;
    else if (request == TIOCMBIS)
        modem_lines |= *operand;
    else
        return (int)syscall(SYS_ioctl, fd, request, operand);
    return 0;
}

static void open_line(const char *settings)
{
    char text[URI_SIZE], error[URI_ERROR_SIZE];
    struct uri uri;

    modem_lines = 0;
    far_end = posix_openpt(O_RDWR | O_NOCTTY);
    assert_int_equal(unlockpt(far_end), 0);
    snprintf(text, sizeof text, "escpos://serial%s?%s", ptsname(far_end), settings);
    assert_true(uri_parse(text, 0, &uri, error));
    assert_int_equal(link_open(&line, &uri, NULL), LINK_OK);
}

static int close_line(void **state)
{
    (void)state;
    link_close(&line);
    return close(far_end);
}

static size_t offer_job(void)
{
    size_t taken;

    assert_int_equal(link_write(&line, job, sizeof job, &taken), LINK_OK);
    return taken;
}

static void nothing_leaves_while_dsr_is_low(void **state)
{
    (void)state;
    open_line("flow=dtrdsr");
    assert_true(modem_lines & TIOCM_DTR);
    assert_int_equal(offer_job(), 0);
    modem_lines |= TIOCM_DSR;
    assert_true(offer_job() > 0);
    modem_lines &= ~TIOCM_DSR;
    while (link_queued(&line))
        link_wait(&line, false, NULL, 0, 10);
    assert_int_equal(offer_job(), 0);
}

/* A printer that goes busy has room for 256 bytes more. */
static void less_is_under_way_than_a_busy_printer_can_take(void **state)
{
    (void)state;
    open_line("flow=dtrdsr&baud=1200");
    modem_lines |= TIOCM_DSR;

    int64_t start = link_clock();
    size_t taken = 0;

    for (int i = 0; i < 20; i++)
        taken += offer_job();
    assert_within(taken, 1, 256 + (link_clock() - start) * 120 / 1000);
}

static void other_kinds_of_flow_control_ignore_dsr(void **state)
{
    (void)state;
    open_line("flow=none");
    assert_true(offer_job() > 0);
}

static void a_query_passes_while_dsr_is_low(void **state)
{
    size_t taken;

    (void)state;
    open_line("");
    assert_true(link_paused(&line));
    assert_int_equal(link_write_urgently(&line, job, 3, &taken), LINK_OK);
    assert_int_equal(taken, 3);
}

static void a_dsr_line_that_is_not_wired_is_ignored_until_it_rises(void **state)
{
    (void)state;
    open_line("");
    link_end_pause(&line);
    assert_true(offer_job() > 0);
    modem_lines |= TIOCM_DSR;
    assert_false(link_paused(&line));
    modem_lines &= ~TIOCM_DSR;
    assert_true(link_paused(&line));
}

static void hear(uint8_t byte)
{
    size_t count = 0;

    assert_int_equal(write(far_end, &byte, 1), 1);
    while (count == 0) {
        link_wait(&line, false, NULL, 0, 10);
        assert_int_equal(link_read(&line, &byte, 1, &count), LINK_OK);
    }
}

/* The kernel is not asked to, so an adapter whose driver ignores IXON does no harm. */
static void xoff_and_xon_are_obeyed_here(void **state)
{
    (void)state;
    open_line("flow=soft");
    hear(0x13);
    assert_int_equal(offer_job(), 0);
    hear(0x11);
    assert_within(offer_job(), 1, 256);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(nothing_leaves_while_dsr_is_low, close_line),
        cmocka_unit_test_teardown(less_is_under_way_than_a_busy_printer_can_take, close_line),
        cmocka_unit_test_teardown(a_query_passes_while_dsr_is_low, close_line),
        cmocka_unit_test_teardown(a_dsr_line_that_is_not_wired_is_ignored_until_it_rises,
                                  close_line),
        cmocka_unit_test_teardown(xoff_and_xon_are_obeyed_here, close_line),
        cmocka_unit_test_teardown(other_kinds_of_flow_control_ignore_dsr, close_line),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
