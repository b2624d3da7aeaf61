/* The mechanism's commands, against the bytes in the guides. */
#include "tests/unit/bytes.h"

#include "escpos/command.h"
#include "escpos/slip.h"

static struct escpos_buffer out;

static void named_models_feed_by_nak_in_steps_of_255(void **state)
{
    (void)state;
    escpos_feed(&out, escpos_model_named("th320"), 300);
    assert_sent(&out, 0x15, 255, 0x15, 45);
}

static void generic_models_feed_by_esc_j_in_dot_units(void **state)
{
    const struct escpos_model *model = escpos_model_named("generic80");

    (void)state;
    escpos_use_dot_units(&out, &model->heads[0]);
    escpos_feed(&out, model, 0);
    escpos_feed(&out, model, 256);
    assert_sent(&out, 0x1d, 0x50, 203, 203, 0x1b, 0x4a, 255, 0x1b, 0x4a, 1);
}

static void a_cut_feeds_to_the_knife_first(void **state)
{
    (void)state;
    escpos_cut(&out, 16);
    assert_sent(&out, 0x1d, 0x56, 66, 16);
}

static void drawers_are_numbered_from_zero_on_the_wire(void **state)
{
    (void)state;
    escpos_open_drawer(&out, 1);
    escpos_open_drawer(&out, 2);
    assert_sent(&out, 0x1b, 0x70, 0, 50, 250, 0x1b, 0x70, 1, 50, 250);
}

static void the_second_colour_is_two_and_not_epsons_one(void **state)
{
    (void)state;
    escpos_select_color(&out, true);
    escpos_select_color(&out, false);
    assert_sent(&out, 0x1b, 0x72, 2, 0x1b, 0x72, 0);
}

static void reset_beep_speed_and_logo_are_as_documented(void **state)
{
    (void)state;
    escpos_reset(&out);
    assert_sent(&out, 0x1b, 0x40);
    escpos_beep(&out);
    assert_sent(&out, 0x1b, 0x07);
    escpos_cap_speed(&out, 100);
    assert_sent(&out, 0x1d, 0xa0, 0x64, 0);
    escpos_print_logo(&out, 3);
    assert_sent(&out, 0x1b, 0x61, 1, 0x1d, 0x23, 3, 0x1d, 0x2f, 0, 0x1b, 0x61, 0);
}

static void a_form_is_selected_ejected_and_left_for_the_receipt(void **state)
{
    (void)state;
    escpos_begin_form(&out, ESCPOS_SLIP);
    escpos_begin_form(&out, ESCPOS_VALIDATION);
    escpos_end_form(&out);
    assert_sent(&out, 0x1b, 0x63, 0x30, 4, 0x1b, 0x63, 0x30, 8, 0x0c, 0x1b, 0x63, 0x30, 1);
}

static void a_slip_image_is_bands_of_eight_rows_printed_one_way(void **state)
{
    struct dot_row rows[12] = {0};

    (void)state;
    dot_set(rows[3].ink, 0);
    dot_set(rows[10].ink, 2);
    dot_set(rows[11].ink, 1);
    assert_int_equal(escpos_slip_bands(&out, escpos_model_named("a776"), rows, 12), 11);
    assert_sent(&out, 0x1b, 0x55, 1, 0x15, 3,                    /* one way, three white rows */
                0x1b, 0x2a, 1, 3, 0, 0x80, 0, 1, 0x1b, 0x4a, 16, /* rows 3 to 10 */
                0x1b, 0x2a, 1, 2, 0, 0, 0x80, 0x1b, 0x4a, 0,     /* row 11, and no feed */
                0x1b, 0x55, 0);
}

static void slip_columns_that_spell_a_status_request_are_sent_apart(void **state)
{
    struct dot_row rows[8] = {0};

    (void)state;
    dot_set(rows[0].ink, 2);
    dot_set(rows[3].ink, 0);
    dot_set(rows[5].ink, 1);
    escpos_slip_bands(&out, escpos_model_named("b780"), rows, 8);
    assert_sent(&out, 0x1b, 0x55, 1, 0x1b, 0x2a, 1, 1, 0, 0x10, 0x1b, 0x2a, 1, 2, 0, 0x04, 0x80,
                0x1b, 0x4a, 0, 0x1b, 0x55, 0);
}

static void a_slip_without_one_way_printing_gets_bands_alone_and_no_white_after_them(void **state)
{
    static const char *const names[] = {"a760", "th320", "th420"};
    const struct dot_row rows[30] = {{.ink = {0x80}}};

    (void)state;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        assert_int_equal(escpos_slip_bands(&out, escpos_model_named(names[i]), rows, 30), 0);
        assert_sent(&out, 0x1b, 0x2a, 1, 1, 0, 0x80, 0x1b, 0x4a, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(named_models_feed_by_nak_in_steps_of_255),
        cmocka_unit_test(generic_models_feed_by_esc_j_in_dot_units),
        cmocka_unit_test(a_cut_feeds_to_the_knife_first),
        cmocka_unit_test(drawers_are_numbered_from_zero_on_the_wire),
        cmocka_unit_test(the_second_colour_is_two_and_not_epsons_one),
        cmocka_unit_test(reset_beep_speed_and_logo_are_as_documented),
        cmocka_unit_test(a_form_is_selected_ejected_and_left_for_the_receipt),
        cmocka_unit_test(a_slip_image_is_bands_of_eight_rows_printed_one_way),
        cmocka_unit_test(a_slip_without_one_way_printing_gets_bands_alone_and_no_white_after_them),
        cmocka_unit_test(slip_columns_that_spell_a_status_request_are_sent_apart),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
