/* The image commands, against the bytes in the guides. */
#include "tests/unit/bytes.h"

#include <string.h>

#include "escpos/image.h"
#include "escpos/realtime.h"

static struct escpos_buffer out;

static void encode(const char *name, enum escpos_image_command command, const struct dot_row *rows,
                   size_t count)
{
    const struct escpos_model *model = escpos_model_named(name);
    struct escpos_image_format format = {model, &model->heads[0], command, false};
    struct escpos_image *image = escpos_image_new(&format, &out);

    for (size_t y = 0; y < count; y++)
        escpos_image_add_row(image, &rows[y]);
    escpos_image_flush(image);
    escpos_image_free(image);
}

static void a_raster_row_is_72_bytes_and_white_rows_are_a_feed(void **state)
{
    const struct dot_row rows[3] = {[2].ink = {0x80, [71] = 0x01}};

    (void)state;
    encode("a776", ESCPOS_IMAGE_RASTER_ROW, rows, 3);
    assert_sent(&out, 0x15, 2, 0x1d, 0x82, 0x80, [75] = 0x01);
}

static void a_two_colour_row_is_all_dots_and_then_the_black_ones(void **state)
{
    const struct dot_row row = {.ink = {0xf0}, .color = {0x30}};

    (void)state;
    encode("th320", ESCPOS_IMAGE_RASTER_ROW, &row, 1);
    assert_sent(&out, 0x1d, 0x83, 0xf0, [74] = 0xc0, [145] = 0);
}

static void gsv0_is_as_wide_as_its_ink(void **state)
{
    const struct dot_row rows[2] = {{.ink = {0xaa}}, {.ink = {0, 0x01}}};

    (void)state;
    encode("generic80", ESCPOS_IMAGE_GSV0, rows, 2);
    assert_sent(&out, 0x1d, 0x76, 0x30, 0, 2, 0, 2, 0, 0xaa, 0, 0, 0x01);
}

static void a_band_in_the_second_colour_selects_it_and_black_again(void **state)
{
    const struct dot_row row = {.ink = {0xaa}, .color = {0xaa}};

    (void)state;
    encode("a776", ESCPOS_IMAGE_GSV0, &row, 1);
    assert_sent(&out, 0x1b, 0x72, 2, 0x1d, 0x76, 0x30, 0, 1, 0, 1, 0, 0xaa, 0x1b, 0x72, 0);
}

static void a_column_is_three_bytes_with_the_top_dot_first(void **state)
{
    const struct dot_row rows[24] = {[0].ink = {0x80}, [23].ink = {0x40}};

    (void)state;
    encode("a760", ESCPOS_IMAGE_COLUMN, rows, 24);
    assert_sent(&out, 0x1b, 0x2a, 33, 2, 0, 0x80, 0, 0, 0, 0, 0x01, 0x1b, 0x4a, 24);
}

static void compact_repeats_a_row_where_the_model_can(void **state)
{
    struct dot_row rows[100] = {0};

    (void)state;
    for (size_t y = 0; y < 100; y++)
        rows[y].ink[9] = 0xff;
    encode("a776", ESCPOS_IMAGE_COMPACT, rows, 100);
    assert_sent(&out, 0x1b, 0x2e, 9, 1, 100, 0, 0xff);
}

static void compact_jumps_the_white_between_item_and_price(void **state)
{
    struct dot_row rows[24] = {0};

    (void)state;
    for (size_t y = 0; y < 24; y++) {
        dot_set(rows[y].ink, 0);
        dot_set(rows[y].ink, 500);
    }
    encode("th320", ESCPOS_IMAGE_COMPACT, rows, 24);
    assert_sent(&out, 0x1b, 0x2a, 33, 1, 0, 0xff, 0xff, 0xff, 0x1b, 0x24, 0xf4, 0x01, 0x1b, 0x2a,
                33, 1, 0, 0xff, 0xff, 0xff, 0x1b, 0x4a, 24);
}

static void generic_compact_sends_only_the_ink_and_puts_the_margin_back(void **state)
{
    const struct dot_row rows[2] = {{.ink = {[40] = 0xaa, 0xbb}}, {.ink = {[41] = 0xcc}}};

    (void)state;
    encode("generic80", ESCPOS_IMAGE_COMPACT, rows, 2);
    assert_sent(&out, 0x1d, 0x4c, 0x40, 0x01, 0x1d, 0x76, 0x30, 0, 2, 0, 2, 0, 0xaa, 0xbb, 0, 0xcc,
                0x1d, 0x4c, 0, 0);
}

static void generic_compact_sends_equal_rows_once_at_double_height(void **state)
{
    const struct dot_row rows[4] = {
        {.ink = {0xaa}}, {.ink = {0xaa}}, {.ink = {0xbb}}, {.ink = {0xbb}}};

    (void)state;
    encode("generic58", ESCPOS_IMAGE_COMPACT, rows, 4);
    assert_sent(&out, 0x1d, 0x76, 0x30, 2, 1, 0, 2, 0, 0xaa, 0xbb);
}

static void generic_compact_sends_rows_that_spell_a_status_request_apart(void **state)
{
    const struct dot_row rows[2] = {{.ink = {0x10}}, {.ink = {0x04}}};

    (void)state;
    encode("generic80", ESCPOS_IMAGE_COMPACT, rows, 2);
    assert_sent(&out, 0x1d, 0x76, 0x30, 0, 1, 0, 1, 0, 0x10, 0x1d, 0x76, 0x30, 0, 1, 0, 1, 0, 0x04);
}

static void the_operands_of_a_repeated_row_never_spell_a_real_time_command(void **state)
{
    (void)state;
    for (unsigned start = 0; start < 40; start++) {
        for (unsigned length = 1; length < 32; length++) {
            for (unsigned count = 3; count <= 5; count++) {
                struct dot_row rows[5] = {0};

                for (size_t y = 0; y < count; y++)
                    memset(rows[y].ink + start, 0xff, length);
                encode("b780", ESCPOS_IMAGE_COMPACT, rows, count);
                assert_int_equal(out.data[1], 0x2e);
                assert_false(escpos_holds_realtime(ESCPOS_DIALECT_TPG, out.data, out.size));
                escpos_buffer_free(&out);
            }
        }
    }
}

static void assert_guard_changes_one_dot_of(enum escpos_dialect dialect, const unsigned *sequences)
{
    for (unsigned pair = 0; pair <= 0xffff; pair++) {
        uint8_t data[] = {pair >> 8, pair & 0xff};
        int listed = 0;

        for (const unsigned *sequence = sequences; *sequence; sequence++)
            listed += *sequence == pair;
        escpos_guard(dialect, data, sizeof data);
        assert_int_equal(__builtin_popcount(pair ^ (data[0] << 8 | data[1])), listed);
        assert_false(escpos_holds_realtime(dialect, data, sizeof data));
        assert_true(!listed || data[0] != 0);
    }
}

static void the_guard_changes_one_dot_of_each_documented_sequence_and_nothing_else(void **state)
{
    (void)state;
    assert_guard_changes_one_dot_of(ESCPOS_DIALECT_TPG,
                                    (const unsigned[]){0x1004, 0x1005, 0x1d03, 0x1d04, 0x1d05, 0});
    assert_guard_changes_one_dot_of(ESCPOS_DIALECT_EPSON,
                                    (const unsigned[]){0x1004, 0x1005, 0x1014, 0x1b3d, 0});
}

static void guarded_black_dots_stay_among_the_inked_ones(void **state)
{
    static const uint8_t bytes[] = {0, 0x03, 0x04, 0x05, 0x10, 0x14, 0x15, 0x1d, 0x1f, 0xff};

    (void)state;
    for (unsigned n = 0; n < 10000; n++) {
        uint8_t row[] = {bytes[n % 10], bytes[n / 10 % 10], bytes[n / 100 % 10], bytes[n / 1000]};

        row[2] &= row[0];
        row[3] &= row[1];
        escpos_guard_two_colors(ESCPOS_DIALECT_TPG, row, 2);
        assert_false(escpos_holds_realtime(ESCPOS_DIALECT_TPG, row, sizeof row));
        assert_int_equal((row[2] & ~row[0]) | (row[3] & ~row[1]), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_raster_row_is_72_bytes_and_white_rows_are_a_feed),
        cmocka_unit_test(a_two_colour_row_is_all_dots_and_then_the_black_ones),
        cmocka_unit_test(gsv0_is_as_wide_as_its_ink),
        cmocka_unit_test(a_band_in_the_second_colour_selects_it_and_black_again),
        cmocka_unit_test(a_column_is_three_bytes_with_the_top_dot_first),
        cmocka_unit_test(compact_repeats_a_row_where_the_model_can),
        cmocka_unit_test(compact_jumps_the_white_between_item_and_price),
        cmocka_unit_test(generic_compact_sends_only_the_ink_and_puts_the_margin_back),
        cmocka_unit_test(generic_compact_sends_equal_rows_once_at_double_height),
        cmocka_unit_test(generic_compact_sends_rows_that_spell_a_status_request_apart),
        cmocka_unit_test(the_operands_of_a_repeated_row_never_spell_a_real_time_command),
        cmocka_unit_test(the_guard_changes_one_dot_of_each_documented_sequence_and_nothing_else),
        cmocka_unit_test(guarded_black_dots_stay_among_the_inked_ones),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
