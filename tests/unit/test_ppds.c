/* Holds the built PPDs to the option table and the model table. Runs in the build folder. */
#include "tests/unit/bytes.h"

#include <cups/ppd.h>
#include <string.h>

#include "cupsjob/options.h"

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static void for_each_ppd(void (*check)(const struct escpos_model *, ppd_file_t *))
{
    const struct escpos_model *model;

    for (size_t i = 0; (model = escpos_model_at(i)); i++) {
        char path[64];

        snprintf(path, sizeof path, "ppd/%s.ppd", model->name);

        ppd_file_t *ppd = ppdOpenFile(path);

        assert_non_null(ppd);
        check(model, ppd);
        ppdClose(ppd);
    }
}

static void check_option(const struct escpos_model *model, const struct option_spec *spec,
                         ppd_option_t *option)
{
    bool takes_numbers = spec->range.steps && escpos_has(model, spec->range.needs);
    int usable = takes_numbers;
    int value;

    for (const struct option_choice *choice = spec->choices; choice->name; choice++) {
        bool offered = option && ppdFindChoice(option, choice->name);

        usable += escpos_has(model, choice->needs);
        if (option && offered != escpos_has(model, choice->needs))
            fail_msg("%s: %s=%s", model->name, spec->name, choice->name);
    }
    if (!option) {
        if (usable > 1)
            fail_msg("%s lacks %s", model->name, spec->name);
        return;
    }
    assert_string_equal(option->defchoice, option_default(spec, model)->name);
    for (int i = 0; i < option->num_choices; i++)
        assert_int_equal(option_parse(spec, option->choices[i].choice, model, &value), OPTION_OK);
}

static void check_table_options(const struct escpos_model *model, ppd_file_t *ppd)
{
    const struct option_spec *spec;

    for (size_t i = 0; (spec = option_at(i)); i++)
        check_option(model, spec, ppdFindOption(ppd, spec->name));
}

static void each_ppd_offers_just_the_choices_that_its_model_has(void **state)
{
    (void)state;
    for_each_ppd(check_table_options);
}

static bool is_understood(const char *keyword)
{
    static const char *const others[] = {"PageSize", "PageRegion", "Resolution", "PaperWidth"};

    for (size_t i = 0; option_at(i); i++)
        if (strcmp(option_at(i)->name, keyword) == 0)
            return true;
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (strcmp(others[i], keyword) == 0)
            return true;
    return false;
}

static void check_ppd_options(const struct escpos_model *model, ppd_file_t *ppd)
{
    for (ppd_option_t *option = ppdFirstOption(ppd); option; option = ppdNextOption(ppd))
        if (!is_understood(option->keyword))
            fail_msg("%s offers %s", model->name, option->keyword);
}

static void no_ppd_offers_an_option_that_nothing_reads(void **state)
{
    (void)state;
    for_each_ppd(check_ppd_options);
}

static void check_identity(const struct escpos_model *model, ppd_file_t *ppd)
{
    ppd_option_t *widths = ppdFindOption(ppd, "PaperWidth");
    char id[128];

    snprintf(id, sizeof id, "MFG:%s;MDL:%s;", model->manufacturer, model->product);
    assert_string_equal(ppdFindAttr(ppd, "escposModel", NULL)->value, model->name);
    assert_string_equal(ppdFindAttr(ppd, "1284DeviceID", NULL)->value, id);
    assert_int_equal(ppd->color_device, escpos_has(model, ESCPOS_HAS_TWO_COLORS));
    assert_int_equal(widths ? widths->num_choices : 1, model->heads[1].name ? 2 : 1);
    for (int i = 0; widths && i < widths->num_choices; i++)
        assert_string_equal(widths->choices[i].choice, model->heads[i].name);
}

static void each_ppd_names_its_model_and_its_paper_widths(void **state)
{
    (void)state;
    for_each_ppd(check_identity);
}

static int dots(double points, unsigned dpi)
{
    return (int)(points * dpi / 72 + 0.5);
}

/* A lengthwise form goes in turned clockwise: its top is at the guide and its right end trails. */
static void check_form(const struct escpos_slip *slip, const ppd_size_t *size, bool lengthwise)
{
    int width = dots(lengthwise ? size->length : size->width, ESCPOS_SLIP_X_DPI);
    int from = dots(lengthwise ? size->bottom : size->left, ESCPOS_SLIP_X_DPI);
    int to = dots(lengthwise ? size->top : size->right, ESCPOS_SLIP_X_DPI);

    assert_int_equal(width - to, slip->right_margin_dots);
    assert_int_equal(to - from, to < (int)slip->dots ? to : (int)slip->dots);
    assert_int_equal(dots(lengthwise ? size->width - size->right : size->bottom, ESCPOS_SLIP_Y_DPI),
                     slip->bottom_margin_rows);
}

static void check_areas(const struct escpos_model *model, ppd_file_t *ppd)
{
    for (const ppd_size_t *size = ppd->sizes; size < ppd->sizes + ppd->num_sizes; size++) {
        const ppd_attr_t *form = ppdFindAttr(ppd, "escposForm", size->name);
        const struct escpos_head *head = &model->heads[strncmp(size->name, "82.5", 4) == 0];

        if (form)
            check_form(&model->slip, size, strcmp(form->value, "Lengthwise") == 0);
        else if (strstr(size->name, ".Fullbleed"))
            assert_int_equal(dots(size->right - size->left, head->dpi),
                             dots(size->width, head->dpi));
        else if (strcmp(size->name, "Custom") != 0)
            assert_int_equal(dots(size->right - size->left, head->dpi), head->dots);
    }
}

static void printable_areas_are_what_the_heads_reach(void **state)
{
    (void)state;
    for_each_ppd(check_areas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_ppd_offers_just_the_choices_that_its_model_has),
        cmocka_unit_test(no_ppd_offers_an_option_that_nothing_reads),
        cmocka_unit_test(each_ppd_names_its_model_and_its_paper_widths),
        cmocka_unit_test(printable_areas_are_what_the_heads_reach),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
