#include "filter/markup/row.h"

/* Width and height, by the number of carets. */
static const uint8_t caret_sizes[][2] = {
    {0, 0}, {2, 1}, {1, 2}, {2, 2}, {3, 3}, {4, 4}, {5, 5}, {6, 6},
};

/* How far a column's text has been read, and which marks are in force there. */
struct cursor {
    const char *text;
    struct escpos_style plain; /* with no marks */
    struct escpos_style marked;
    struct escpos_style fitted;
    size_t carets;
    enum ambiguous_width ambiguous;
};

enum token {
    TOKEN_NOTHING,
    TOKEN_GLYPH,
    TOKEN_BREAK,
};

struct row {
    const struct text_area *area;
    const struct properties *properties;
    const struct table *table;
    const struct columns *columns;
    struct cursor cursors[ESCPOS_MAX_COLUMNS];

    /* The text of the line being made, and how many of its glyphs each column has. */
    struct line text;
    unsigned counts[ESCPOS_MAX_COLUMNS];
    unsigned spare[ESCPOS_MAX_COLUMNS];
};

static struct escpos_style unmarked(struct escpos_style style)
{
    style.width = style.height = 1;
    style.bold = style.underline = false;
    return style;
}

struct escpos_style row_frame_style(const struct text_area *area,
                                    const struct properties *properties)
{
    struct escpos_style style = unmarked(properties_style(properties, 0));

    if (style.color == ESCPOS_WHITE || style.background != ESCPOS_WHITE)
        style.color = ESCPOS_BLACK;
    style.background = ESCPOS_WHITE;
    style.reverse = false;
    return text_area_fit(area, style);
}

static const char *past_controls(const char *text)
{
    for (const char *next = text;; text = next) {
        if (*next == '\t')
            next++;
        else if (strncmp(next, "\\x", 2) != 0 || !g_ascii_iscntrl(syntax_read_escape(&next, "")))
            return text;
    }
}

/* Control characters are as if not there, so they do not part a run of carets. */
static void read_carets(struct cursor *cursor)
{
    size_t count = 0;

    for (; *cursor->text == '^'; count++)
        cursor->text = past_controls(cursor->text + 1);
    count = MIN(count, G_N_ELEMENTS(caret_sizes) - 1);
    cursor->carets = cursor->carets == count ? 0 : count;
    cursor->marked.width = cursor->carets ? caret_sizes[count][0] : cursor->plain.width;
    cursor->marked.height = cursor->carets ? caret_sizes[count][1] : cursor->plain.height;
}

static void read_mark(struct cursor *cursor, const struct text_area *area)
{
    char mark = *cursor->text;

    if (mark == '^')
        read_carets(cursor);
    else
        cursor->text++;
    cursor->marked.underline ^= mark == '_';
    cursor->marked.bold ^= mark == '"';
    cursor->marked.reverse ^= mark == '`';
    cursor->fitted = text_area_fit(area, cursor->marked);
}

static enum token read_escape(struct cursor *cursor, struct glyph *glyph)
{
    bool is_break = cursor->text[1] == 'n';
    int character = syntax_read_escape(&cursor->text, "\\|{}-=~_\"`^");

    if (character < 0 || g_unichar_iscntrl(character))
        return is_break ? TOKEN_BREAK : TOKEN_NOTHING;
    *glyph = glyph_of(character, &cursor->fitted);
    return TOKEN_GLYPH;
}

static enum token read_token(struct cursor *cursor, const struct text_area *area,
                             struct glyph *glyph)
{
    switch (*cursor->text) {
    case '\\':
        return read_escape(cursor, glyph);
    case '^':
    case '_':
    case '"':
    case '`':
        read_mark(cursor, area);
        return TOKEN_NOTHING;
    case '\t':
        cursor->text++;
        return TOKEN_NOTHING;
    case '~':
        cursor->text++;
        *glyph = glyph_of(' ', &cursor->fitted);
        return TOKEN_GLYPH;
    default:
        if (!glyph_read(&cursor->text, &cursor->fitted, glyph))
            return TOKEN_NOTHING;
        glyph_widen(glyph, cursor->ambiguous);
        return TOKEN_GLYPH;
    }
}

/* Of the spaces at `cursor` and the word after them. */
static bool word_fits(struct cursor cursor, const struct text_area *area, unsigned spare)
{
    unsigned columns = 0;

    for (bool in_word = false; *cursor.text && !(in_word && *cursor.text == ' ');) {
        struct glyph glyph;

        in_word = *cursor.text != ' ';

        enum token token = read_token(&cursor, area, &glyph);

        if (token == TOKEN_BREAK)
            break;
        if (token == TOKEN_GLYPH && (columns += glyph_columns(&glyph)) > spare)
            return false;
    }
    return true;
}

/* Marks that close at the end of a full line must not let a space begin the next. */
static void skip_to_word(struct cursor *cursor, const struct text_area *area)
{
    while (*cursor->text && strchr(" ^_\"`", *cursor->text))
        read_token(cursor, area, &(struct glyph){0});
}

static bool breaks_before_word(const struct row *row, unsigned column)
{
    const struct cursor *cursor = &row->cursors[column];

    return row->properties->wrap == WRAP_AT_WORDS && row->counts[column] > 0 &&
           cursor->text[0] == ' ' && cursor->text[-1] != ' ' &&
           !word_fits(*cursor, row->area, row->spare[column]);
}

/* Takes one line of a column's text. False if the column had no more lines. */
static bool take_line(struct row *row, unsigned column)
{
    struct cursor *cursor = &row->cursors[column];
    unsigned width = row->table->columns[column].width;
    unsigned *spare = &row->spare[column];

    row->counts[column] = 0;
    for (*spare = width; *spare > 0 && *cursor->text && !breaks_before_word(row, column);) {
        const char *before = cursor->text;
        struct glyph glyph;
        enum token token = read_token(cursor, row->area, &glyph);

        if (token == TOKEN_BREAK)
            return true;
        if (token == TOKEN_NOTHING)
            continue;
        if (glyph_columns(&glyph) > width) {
            report_warning(row->area->report, "Text too large for its column is left out");
        } else if (glyph_columns(&glyph) > *spare) {
            cursor->text = before;
            break;
        } else {
            line_add(&row->text, &glyph);
            row->counts[column]++;
            *spare -= glyph_columns(&glyph);
        }
    }
    if (row->properties->wrap == WRAP_AT_WORDS)
        skip_to_word(cursor, row->area);
    return row->counts[column] > 0;
}

static void pad_to(struct line *line, unsigned column, const struct escpos_style *style)
{
    struct glyph space = glyph_of(' ', style);

    space.padding = true;
    while (line->columns < column)
        line_add(line, &space);
}

/* A background fills its column, to the height of the line. */
static struct escpos_style padding_style(const struct row *row, const struct line *line,
                                         unsigned column)
{
    struct escpos_style style = unmarked(row->cursors[column].plain);

    if (style.background == ESCPOS_WHITE)
        return line->style;
    *(line->style.rotation ? &style.width : &style.height) =
        escpos_cells_along(line_tallest(&row->text));
    return text_area_fit(row->area, style);
}

static void add_border(const struct row *row, struct line *line, unsigned column)
{
    const struct cursor *cursor = &row->cursors[column];
    bool joins_backgrounds = column > 0 && cursor[-1].plain.background == cursor->plain.background;
    struct escpos_style style = joins_backgrounds ? padding_style(row, line, column) : line->style;

    pad_to(line, row->table->columns[column].left - row->properties->boxed, &style);
    if (row->properties->boxed)
        table_add_bar(line, escpos_cells_along(line_tallest(&row->text)));
}

static void assemble(const struct row *row, struct line *line)
{
    const struct glyph *glyph = row->text.glyphs;

    line_clear(line, &row->text.style);
    line->tight = row->properties->boxed;
    for (unsigned i = 0; i < row->table->count; i++) {
        const struct table_column *column = &row->table->columns[i];
        struct escpos_style padding = padding_style(row, line, i);
        unsigned alignment =
            row->counts[i] ? row->columns->at[column->index].alignment : ESCPOS_LEFT;

        add_border(row, line, i);
        pad_to(line, column->left + (row->spare[i] * alignment + 1) / ESCPOS_RIGHT, &padding);
        for (unsigned count = row->counts[i]; count > 0; count--)
            line_add(line, glyph++);
        pad_to(line, column->left + column->width, &padding);
    }
    if (row->properties->boxed && row->table->count > 0)
        table_add_bar(line, escpos_cells_along(line_tallest(&row->text)));
}

static void start_cursors(struct row *row)
{
    for (unsigned i = 0; i < row->table->count; i++) {
        unsigned index = row->table->columns[i].index;
        struct escpos_style style = properties_style(row->properties, index);
        const char *text = index < row->columns->count ? row->columns->at[index].text : "";

        row->cursors[i] = (struct cursor){
            .text = text,
            .ambiguous = ambiguous_width_in(text, WIDE_BESIDE_CJK),
            .plain = style,
            .marked = style,
            .fitted = text_area_fit(row->area, style),
        };
    }
}

bool row_add(struct typesetter *typesetter, const struct columns *columns,
             const struct table *table, const struct properties *properties)
{
    struct row row = {.area = typesetter_area(typesetter), properties, table, columns};
    struct escpos_style frame = row_frame_style(row.area, properties);
    struct line line;

    start_cursors(&row);
    for (bool first = true; first || properties->wrap != WRAP_NEVER; first = false) {
        bool has_text = false;

        line_clear(&row.text, &frame);
        for (unsigned i = 0; i < table->count; i++)
            has_text |= take_line(&row, i);
        if (!has_text && !first)
            break;
        assemble(&row, &line);
        if (!typesetter_add_line(typesetter, &line))
            return false;
    }
    return true;
}
