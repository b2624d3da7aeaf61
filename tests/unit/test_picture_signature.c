/* Pictures, and text that begins as they do. */
#include "tests/unit/bytes.h"

#include "image/picture_signature.h"

#define IS_PICTURE(text) picture_has_signature((const uint8_t *)(text), sizeof(text) - 1)

static void text_that_begins_like_a_picture_is_none(void **state)
{
    (void)state;
    assert_false(IS_PICTURE(""));
    assert_false(IS_PICTURE("P2 Table 4\n1 x Soup\n"));
    assert_false(IS_PICTURE("P1 10 2 Tea\n"));
    assert_false(IS_PICTURE("P2 4 12 30\n2 3\n"));
    assert_false(IS_PICTURE("P1 2 1\n# no onions\n"));
    assert_false(IS_PICTURE("P4 8 7\nBurger\n"));
    assert_false(IS_PICTURE("P5 120 45 2\n\xd7\xe0\xe9 \xff\n"));
    assert_false(IS_PICTURE("P4 1 2\n\x1b!\x01Soup\n"));
    assert_false(IS_PICTURE("BMW service, oil and filter 40.00\n"));
    assert_false(IS_PICTURE("GIF89a cards 2.50\n"));
    assert_false(IS_PICTURE("II* course\n"));
}

static void whole_and_cut_off_pictures_are_known(void **state)
{
    (void)state;
    assert_true(IS_PICTURE("P1\n# a comment\n3 2\n010\n1 1 1\n"));
    assert_true(IS_PICTURE("P2 2 1 15 0 15\nP2 1 1 15 7\n"));
    assert_true(IS_PICTURE("P3 1 1 255 255 0 0"));
    assert_true(IS_PICTURE("P4 8 2\n\0\x81"));
    assert_true(IS_PICTURE("P5 2 2 255\nabcd"));
    assert_true(IS_PICTURE("P6 100 100 255\n\xff\xff\xff\xff\xff\xff\xff"));
    assert_true(IS_PICTURE("BM\x46\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0"));
    assert_true(IS_PICTURE("GIF89a\1\0\1\0"));
    assert_true(IS_PICTURE("MM\0*"));
    assert_true(IS_PICTURE("\x89PNG"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_that_begins_like_a_picture_is_none),
        cmocka_unit_test(whole_and_cut_off_pictures_are_known),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
