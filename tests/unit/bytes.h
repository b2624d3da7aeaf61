/* cmocka, and a way to compare a buffer with the bytes in a printer's guide. */
#ifndef TESTS_UNIT_BYTES_H
#define TESTS_UNIT_BYTES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "escpos/buffer.h"

/* cmocka 2 deprecates assert_in_range(), and cmocka 1 lacks what replaces it. */
#define assert_within(value, least, most)                                                          \
    do {                                                                                           \
        const intmax_t checked = (intmax_t)(value);                                                \
        assert_true(checked >= (intmax_t)(least) && checked <= (intmax_t)(most));                  \
    } while (0)

/* Also empties the buffer. */
#define assert_sent(buffer, ...)                                                                   \
    do {                                                                                           \
        const uint8_t expected[] = {__VA_ARGS__};                                                  \
        assert_int_equal((buffer)->size, sizeof expected);                                         \
        assert_memory_equal((buffer)->data, expected, sizeof expected);                            \
        escpos_buffer_free(buffer);                                                                \
    } while (0)

#endif
