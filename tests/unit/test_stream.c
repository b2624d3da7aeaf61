#include "tests/unit/bytes.h"

#include <string.h>

#include "escpos/stream.h"

#define BYTES(text) text, sizeof(text) - 1

static uint8_t bytes[2048];
static struct escpos_command command;

/* Parses the given bytes, followed by `padding` letters. */
static enum escpos_parse_result parse(const char *name, const char *start, size_t size,
                                      size_t padding)
{
    const struct escpos_model *model = escpos_model_named(name);

    memset(bytes, 'x', sizeof bytes);
    memcpy(bytes, start, size);
    return escpos_parse(model, model->heads, bytes, size + padding, &command);
}

static const struct sample {
    const char *model;
    const char *start;
    size_t size;
    size_t length;
    unsigned classes;
} samples[] = {
    {"a776", BYTES("\x1d\x82"), 74, ESCPOS_CLASS_IMAGE},
    {"th320", BYTES("\x1d\x83"), 146, ESCPOS_CLASS_IMAGE},
    {"b780", BYTES("\x1b\x2e\x09\x07\x01\x01"), 13, ESCPOS_CLASS_IMAGE},
    {"a760", BYTES("\x1b\x2a\x21\x02\x01"), 5 + 3 * 258, ESCPOS_CLASS_IMAGE},
    {"a760", BYTES("\x1b\x2a\x01\x02\x01"), 5 + 258, ESCPOS_CLASS_IMAGE},
    {"a776", BYTES("\x1d\x84\x02\x03\x04"), 5 + 192, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x2a\x03\x04"), 4 + 96, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1b\x42\x4d\x46\x00\x00\x00"), 71, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x81\x05\x00"), 4, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x56\x01"), 3, ESCPOS_CLASS_CUT},
    {"a776", BYTES("\x1d\x56\x42"), 4, ESCPOS_CLASS_CUT},
    {"a776", BYTES("\x1a"), 1, ESCPOS_CLASS_CUT},
    {"a776", BYTES("\x1b\x70"), 5, ESCPOS_CLASS_DRAWER},
    {"a776", BYTES("\x1d\x6b\x04XY\x00"), 6, ESCPOS_CLASS_PRINT},
    {"a776", BYTES("\x1d\x6b\x49\x05"), 9, ESCPOS_CLASS_PRINT},
    {"a776", BYTES("\x1d\x6b\x4f\x00\x01"), 261, ESCPOS_CLASS_PRINT},
    {"a776", BYTES("\x1b\x77\x50XY\r"), 6, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1c"), 1, ESCPOS_CLASS_STATION},
    {"a776", BYTES("\x11"), 1, ESCPOS_CLASS_STATION},
    {"a776", BYTES("\x10"), 1, ESCPOS_CLASS_STATION},
    {"a776", BYTES("\x10\x04"), 3, ESCPOS_CLASS_REALTIME | ESCPOS_CLASS_QUERY},
    {"a776", BYTES("\x1d\x05"), 2, ESCPOS_CLASS_REALTIME | ESCPOS_CLASS_QUERY},
    {"a776", BYTES("\x1d\x49\x40\x23"), 4, ESCPOS_CLASS_QUERY},
    {"a776", BYTES("\x1d\x49\x40\x20"), 4 + 10, ESCPOS_CLASS_NONVOLATILE},
    {"a760", BYTES("\x1d\x49\x40\x25"), 4 + 15, ESCPOS_CLASS_NONVOLATILE},
    {"th320", BYTES("\x1d\x49\x40\x84"), 4 + 8, ESCPOS_CLASS_NONVOLATILE},
    {"th320", BYTES("\x1d\x49\x40\x86"), 4, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x22\x31"), 3, ESCPOS_CLASS_MODE},
    {"a760", BYTES("\x1d\x22\x55"), 5, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x22\x80\x30"), 4, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x22\x80\x34"), 6, ESCPOS_CLASS_NONVOLATILE},
    {"a776", BYTES("\x1d\x22\x81"), 4, ESCPOS_CLASS_MODE},
    {"th420", BYTES("\x1b\x26\x03xy\x01xxx\x02"), 5 + 4 + 7, ESCPOS_CLASS_IMAGE},
    {"th420", BYTES("\x1b\x26\x03xz\x01xxx\x11"), 5 + 4 + 1, ESCPOS_CLASS_IMAGE},
    {"a776", BYTES("\x1b\x26\x00xz"), 5 + 3 * 12, ESCPOS_CLASS_IMAGE},
    {"a776", BYTES("\x1f\x26\x28xx\x02"), 5 + 1 + 2 * 5, ESCPOS_CLASS_IMAGE},
    {"a760", BYTES("\x1b\x3d"), 3, ESCPOS_CLASS_MODE},
    {"a760", BYTES("\x1b\x0c"), 2, ESCPOS_CLASS_PRINT},
    {"th320", BYTES("\x1b\x53"), 2, ESCPOS_CLASS_MODE},
    {"th320", BYTES("\x1d\x24"), 4, ESCPOS_CLASS_MODE},
    {"th320", BYTES("\x1d\x5c"), 4, ESCPOS_CLASS_MODE},
    {"th420", BYTES("\x1d\xa0"), 4, ESCPOS_CLASS_MODE},
    {"a760", BYTES("\x1d\x6b\x4a\x02"), 6, ESCPOS_CLASS_PRINT},
    {"generic80", BYTES("\x1b\x26\x03xy\x00\x02"), 5 + 1 + 7, ESCPOS_CLASS_IMAGE},
    {"generic80", BYTES("\x1b\x44\x08\x10\x10"), 5, ESCPOS_CLASS_MODE},
    {"generic80", BYTES("\x1d\x6b\x03"), 3 + 8, ESCPOS_CLASS_PRINT},
    {"generic80", BYTES("\x1c\x71\x02\x01\x00\x01\x00xxxxxxxx\x02\x00\x03\x00"), 3 + 12 + 52,
     ESCPOS_CLASS_NONVOLATILE},
    {"generic80", BYTES("\x1c\x32"), 4 + 72, ESCPOS_CLASS_IMAGE},
    {"generic80", BYTES("\x1d\x44\x30\x43\x30kk01BM\x46\x00\x00\x00"), 9 + 70, ESCPOS_CLASS_IMAGE},
    {"generic80", BYTES("\x1c\x28\x7a\x03\x00"), 8, ESCPOS_CLASS_MODE},
    {"generic80", BYTES("\x10\x04\x07"), 4, ESCPOS_CLASS_REALTIME},
    {"generic80", BYTES("\x1c\x2e"), 2, ESCPOS_CLASS_MODE},
    {"generic80", BYTES("\x1d\x76\x30\x00\x03\x00\x01\x01"), 8 + 771, ESCPOS_CLASS_IMAGE},
    {"generic80", BYTES("\x1d\x38\x4c\x04\x01\x00\x00\x30\x43"), 267, ESCPOS_CLASS_NONVOLATILE},
};

enum { SAMPLE_COUNT = sizeof samples / sizeof *samples };

static void each_command_has_its_length_and_class(void **state)
{
    (void)state;
    for (const struct sample *s = samples; s < samples + SAMPLE_COUNT; s++) {
        assert_int_equal(parse(s->model, s->start, s->size, 1000), ESCPOS_PARSED);
        assert_int_equal(command.length, s->length);
        assert_int_equal(command.classes & s->classes, s->classes);
    }
}

static void every_beginning_of_a_command_needs_more(void **state)
{
    (void)state;
    for (const struct sample *s = samples; s < samples + SAMPLE_COUNT; s++)
        for (size_t size = 0; size < s->length; size++) {
            size_t given = size < s->size ? size : s->size;

            assert_int_equal(parse(s->model, s->start, given, size - given), ESCPOS_NEED_MORE);
            assert_within(command.length, size + 1, s->length);
        }
}

static void a_raster_row_is_as_long_as_the_head_is_wide(void **state)
{
    const struct escpos_model *model = escpos_model_named("a776");

    (void)state;
    escpos_parse(model, escpos_head_named(model, "82.5mm"), (const uint8_t *)BYTES("\x1d\x83"),
                 &command);
    assert_int_equal(command.length, 162);
}

static void another_models_command_is_unknown_but_named(void **state)
{
    (void)state;
    assert_int_equal(parse("a776", BYTES("\x1d\x76\x30"), 9), ESCPOS_UNKNOWN);
    assert_string_equal(command.name, "raster image");
    assert_int_equal(parse("th320", BYTES("\x1b\x2e"), 9), ESCPOS_UNKNOWN);
    assert_int_equal(parse("th320", BYTES("\x1b\x55"), 9), ESCPOS_UNKNOWN);
    assert_int_equal(parse("a760", BYTES("\x1d\x62"), 9), ESCPOS_UNKNOWN);
    assert_int_equal(parse("a760", BYTES("\x1d\xa0"), 9), ESCPOS_UNKNOWN);
    assert_int_equal(parse("th420", BYTES("\x1f\x0a\xc1"), 9), ESCPOS_UNKNOWN);
    assert_int_equal(parse("generic80", BYTES("\x15"), 9), ESCPOS_UNKNOWN);
    assert_int_equal(parse("generic80", BYTES("\x1b\x01"), 9), ESCPOS_UNKNOWN);
    assert_null(command.name);
}

static void an_endless_command_is_unknown(void **state)
{
    (void)state;
    assert_int_equal(parse("generic80", BYTES("\x1d\x76\x30\x00\xff\xff\xff\xff"), 0),
                     ESCPOS_UNKNOWN);
    assert_int_equal(parse("a776", BYTES("\x1b\x42\x4d\x01\x00\x00\x00"), 0), ESCPOS_UNKNOWN);
    assert_int_equal(parse("a776", BYTES("\x1d\x6b\x0a"), 1000), ESCPOS_NEED_MORE);
    assert_int_equal(parse("a776", BYTES("\x1d\x6b\x0a"), 1001), ESCPOS_UNKNOWN);
}

static void text_runs_up_to_the_next_control_byte(void **state)
{
    (void)state;
    assert_int_equal(parse("a776", BYTES("caf\x82\n"), 9), ESCPOS_PARSED);
    assert_int_equal(command.id, ESCPOS_CMD_TEXT);
    assert_int_equal(command.length, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_command_has_its_length_and_class),
        cmocka_unit_test(every_beginning_of_a_command_needs_more),
        cmocka_unit_test(a_raster_row_is_as_long_as_the_head_is_wide),
        cmocka_unit_test(another_models_command_is_unknown_but_named),
        cmocka_unit_test(an_endless_command_is_unknown),
        cmocka_unit_test(text_runs_up_to_the_next_control_byte),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
