#include "filter/markup/markup.h"

#include <math.h>

#include "filter/markup/code.h"
#include "filter/markup/image.h"
#include "filter/markup/row.h"

void markup_begin(struct markup *markup, struct typesetter *typesetter)
{
    *markup = (struct markup){
        .typesetter = typesetter,
        .properties = properties_initial(&typesetter_area(typesetter)->style),
    };
}

static struct escpos_style frame_style(const struct markup *markup)
{
    return row_frame_style(typesetter_area(markup->typesetter), &markup->properties);
}

static struct grid current_grid(const struct markup *markup)
{
    struct escpos_style style = frame_style(markup);

    return text_area_grid(typesetter_area(markup->typesetter), &style);
}

static bool add_box_edge(struct markup *markup, const struct table *below)
{
    struct line line;

    line_clear(&line, &markup->box_style);
    table_add_box_edge(&line, markup->box_open ? &markup->box_table : NULL, below);
    markup->box_open = below != NULL;
    markup->box_rule_wanted = false;
    return typesetter_add_line(markup->typesetter, &line);
}

bool markup_end(struct markup *markup)
{
    return !markup->box_open || add_box_edge(markup, NULL);
}

static bool add_row(struct markup *markup, const struct columns *columns)
{
    struct report *report = typesetter_area(markup->typesetter)->report;
    struct table table;

    table_lay_out(&table, &markup->properties, columns->count, current_grid(markup).columns);
    if (table.crowded && table.count == 0)
        return REPORT_FAIL(report, "The form is too narrow for any text");
    if (table.crowded)
        report_warning(report, "Columns that do not fit across the paper are left out");
    if (markup->properties.boxed) {
        if (!markup->box_open)
            markup->box_style = frame_style(markup);
        if ((!markup->box_open || markup->box_rule_wanted) && !add_box_edge(markup, &table))
            return false;
        markup->box_table = table;
    }
    return row_add(markup->typesetter, columns, &table, &markup->properties);
}

static bool add_rule(struct markup *markup)
{
    struct escpos_style style = frame_style(markup);
    struct table table;
    struct line line;

    markup->box_rule_wanted = markup->box_open;
    if (markup->properties.boxed)
        return true;
    table_lay_out_span(&table, &markup->properties, current_grid(markup).columns);
    line_clear(&line, &style);
    table_add_rule(&line, &table);
    return typesetter_add_line(markup->typesetter, &line);
}

/* The last column reaches the edge, though the cells may stop a few dots short of it. */
static struct place place_of(const struct markup *markup, enum escpos_alignment alignment)
{
    const struct text_area *area = typesetter_area(markup->typesetter);
    struct grid grid = current_grid(markup);
    struct table table;

    table_lay_out_span(&table, &markup->properties, grid.columns);

    unsigned end = table.left + table.width;

    return (struct place){
        .left = lround(table.left * grid.cell.width),
        .right = end == grid.columns ? area->width : lround(end * grid.cell.width),
        .alignment = alignment,
    };
}

/* A code that cannot be printed leaves its data, which someone can still type in. */
static bool add_code(struct markup *markup, const char *value, struct place place)
{
    enum code_result result = code_add(markup->typesetter, value, &markup->properties.code, place);

    if (result != CODE_UNPRINTABLE || !*value)
        return result != CODE_FAILED;

    g_autoptr(GString) text = syntax_value_as_text(value);
    struct columns columns = {{{text->str, place.alignment}}, 1};
    struct properties properties = markup->properties;
    struct table table;

    properties.widths.count = 0;
    properties.boxed = false;
    properties.wrap = WRAP_AT_EDGE;
    table_lay_out(&table, &properties, 1, current_grid(markup).columns);
    return row_add(markup->typesetter, &columns, &table, &properties);
}

/* A box cannot go on in other cells, or the other way up. */
static bool ends_box(const struct properties *old, const struct properties *new)
{
    return !new->boxed || new->style.pitch != old->style.pitch ||
           new->style.rotation != old->style.rotation || new->upside_down != old->upside_down;
}

/* A list with no known property, such as {Allergy: nuts}, may be somebody's note, and is printed.
 */
static bool add_properties(struct markup *markup, const struct columns *columns)
{
    const char *text = columns->at[0].text;
    g_autofree char *list = g_strndup(text + 1, strlen(text) - strlen("{}"));
    struct properties *properties = &markup->properties;
    struct properties old = *properties;
    struct typesetter *typesetter = markup->typesetter;
    struct contents contents =
        properties_apply(properties, list, typesetter_area(typesetter)->report);
    struct place place = place_of(markup, columns->at[0].alignment);

    if (!contents.has_property && strchr(text, ':'))
        return add_row(markup, columns);
    if (ends_box(&old, properties) && !markup_end(markup))
        return false;
    if (!typesetter_turn(typesetter, properties->upside_down))
        return false;
    if (contents.image && !image_add(typesetter, contents.image, place, &markup->pixels))
        return false;
    return !contents.code || add_code(markup, contents.code, place);
}

static bool is_all(const char *text, const char *character)
{
    return *text && !text[strspn(text, character)];
}

static void warn_of_braces(struct report *report, const struct columns *columns)
{
    for (unsigned i = 0; i < columns->count; i++) {
        const char *brace = syntax_find(columns->at[i].text, "{}");

        if (*brace) {
            report_warning(report,
                           "Braces that do not hold a whole line of properties are printed as "
                           "text; write \\{ and \\} in \"%.40s\"",
                           columns->at[i].text);
            return;
        }
    }
}

/* Words in braces with no colon among them are somebody's note. */
static bool is_properties(const char *text)
{
    return *text == '{' && strcmp(syntax_find(text + 1, "{}"), "}") == 0 &&
           (strchr(text, ':') || !text[strspn(text, "{ \t;}")]);
}

bool markup_add_line(struct markup *markup, char *text)
{
    struct report *report = typesetter_area(markup->typesetter)->report;
    struct columns columns;

    syntax_split_columns(text, &columns);

    char *only = columns.count == 1 ? columns.at[0].text : NULL;

    if (only && is_properties(only))
        return add_properties(markup, &columns);
    /* Its Base64 would fill a metre of paper. */
    if (only && (g_str_has_prefix(only, "{image:") || g_str_has_prefix(only, "{i:"))) {
        report_warning(report, "An image whose brace does not close its line is left out");
        return true;
    }
    warn_of_braces(report, &columns);
    if (only && is_all(only, "-"))
        return add_rule(markup);
    if (only && is_all(only, "="))
        return markup_end(markup) && typesetter_cut(markup->typesetter);
    return add_row(markup, &columns);
}
