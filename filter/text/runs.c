#include "filter/text/runs.h"

#include <string.h>

enum {
    LEAST_LEADER = 4,        /* three dots are punctuation */
    LEAST_SPACED_LEADER = 5, /* and so is ". . . ." */
    LEAST_RULE = 10,
    LONGEST_PRICE = 16,
    LONGEST_SUFFIX = 3,
};

/* No-break and ideographic spaces pad columns too, and a line that is kept has no use for them. */
static bool add_glyph(struct runs *runs, const struct glyph *glyph, unsigned *width)
{
    bool is_other_space = strcmp(glyph->text, "\u00a0") == 0 || strcmp(glyph->text, "\u3000") == 0;

    *width += glyph->cells;
    if (*width > RUNS_MAX_WIDTH)
        return glyph_is_space(glyph);
    for (unsigned i = 0; is_other_space && i < glyph->cells; i++)
        runs->glyphs[runs->glyph_count++] = glyph_of(' ', &glyph->style);
    if (!is_other_space)
        runs->glyphs[runs->glyph_count++] = *glyph;
    return true;
}

static bool read_glyphs(struct runs *runs, const char *text, const struct escpos_style *style,
                        enum ambiguous_width ambiguous)
{
    struct glyph tab_space = glyph_of(' ', style);
    struct glyph glyph;
    unsigned width = 0;

    tab_space.padding = true;
    ambiguous = ambiguous_width_in(text, ambiguous);
    runs->glyph_count = 0;
    while (*text) {
        if (*text == '\t') {
            text++;
            for (unsigned i = width % TAB_STOP; i < TAB_STOP; i++)
                add_glyph(runs, &tab_space, &width);
        } else if (glyph_read(&text, style, &glyph)) {
            glyph_widen(&glyph, ambiguous);
            if (!add_glyph(runs, &glyph, &width))
                return false;
        }
    }
    return true;
}

static bool is_filler(const struct glyph *glyph)
{
    if (!glyph->text[1])
        return strchr("-=_.*#~+", glyph->text[0]);
    return g_utf8_strchr("─━═┄┅┈┉╌╍▀▄█░▒▓·•…‥—–―¯‾－＝＊・", -1, g_utf8_get_char(glyph->text));
}

static bool is_same(const struct glyph *one, const struct glyph *other)
{
    return strcmp(one->text, other->text) == 0;
}

/* The glyphs of ". . . . .", without its last space, which must stay before a price. */
static unsigned spaced_leader_at(const struct glyph *glyphs, unsigned first, unsigned end)
{
    unsigned dots = 0;

    for (unsigned i = first;
         i + 1 < end && strcmp(glyphs[i].text, ".") == 0 && glyph_is_space(&glyphs[i + 1]); i += 2)
        dots++;
    return dots >= LEAST_SPACED_LEADER ? 2 * dots - 1 : 0;
}

/* How many glyphs from `first` are padding; `end` is just after the line's last ink. */
static unsigned gap_at(const struct glyph *glyphs, unsigned first, unsigned end)
{
    const struct glyph *glyph = &glyphs[first];
    unsigned count = 1;

    if (!glyph_is_space(glyph) && !is_filler(glyph))
        return 0;
    while (first + count < end && is_same(glyph, glyph + count))
        count++;
    if (glyph_is_space(glyph)) {
        bool ends_sentence = count == 2 && first > 0 && strchr(".!?:", glyph[-1].text[0]) &&
                             !g_ascii_isdigit(glyph[count].text[0]);

        return first == 0 || glyph->padding || (count > 1 && !ends_sentence) ? count : 0;
    }

    /* Stars before digits hide the rest of a card's number. */
    bool is_mask = first + count < end && strchr("*#", glyph->text[0]) &&
                   g_ascii_isdigit(glyph[count].text[0]);

    return count >= LEAST_LEADER && !is_mask ? count : spaced_leader_at(glyphs, first, end);
}

/* The space before a number that ends the line, but perhaps for a currency or a tax code; `end` if
 * there is none. */
static unsigned space_before_number(const struct glyph *glyphs, unsigned end)
{
    bool has_digit = false;

    for (unsigned back = 1; back <= MIN(end, LONGEST_PRICE); back++) {
        unsigned i = end - back;

        if (glyph_is_space(&glyphs[i]) && (has_digit || back > LONGEST_SUFFIX + 1))
            return has_digit ? i : end;
        has_digit |= g_unichar_isdigit(g_utf8_get_char(glyphs[i].text));
    }
    return end;
}

static void add_run(struct runs *runs, enum run_kind kind, unsigned first, unsigned count)
{
    if (kind != RUN_WORDS || runs->count == 0 || runs->at[runs->count - 1].kind != RUN_WORDS)
        runs->at[runs->count++] = (struct run){kind, first, .start = runs->width};

    struct run *run = &runs->at[runs->count - 1];
    unsigned width = 0;

    for (unsigned i = first; i < first + count; i++)
        width += runs->glyphs[i].cells;

    unsigned least = kind == RUN_WORDS ? width : kind == RUN_MARGIN ? 0 : runs->glyphs[first].cells;

    run->count += count;
    run->width += width;
    run->least += least;
    runs->width += width;
    runs->least += least;
    runs->has_gap |= kind == RUN_GAP;
}

/* Such as "- - - -" or "-=-=-=", which can lose any number of glyphs from its end. */
static bool is_pattern(const struct glyph *glyphs, unsigned first, unsigned end)
{
    for (unsigned i = first; i < end; i++)
        if (!(is_filler(&glyphs[i]) || glyph_is_space(&glyphs[i])) ||
            (i >= first + 2 && !is_same(&glyphs[i], &glyphs[i - 2])))
            return false;
    return end - first >= LEAST_RULE;
}

static bool is_rule(const struct runs *runs, unsigned end)
{
    unsigned fillers = 0;

    for (unsigned i = 0; i < end; i++) {
        if (g_unichar_isalnum(g_utf8_get_char(runs->glyphs[i].text)))
            return false;
        fillers += is_filler(&runs->glyphs[i]);
    }
    return fillers >= LEAST_LEADER && fillers * 3 >= end;
}

bool runs_read(struct runs *runs, const char *text, const struct escpos_style *style,
               enum ambiguous_width ambiguous)
{
    if (!read_glyphs(runs, text, style, ambiguous))
        return false;

    const struct glyph *glyphs = runs->glyphs;
    unsigned end = runs->glyph_count;

    while (end > 0 && glyph_is_space(&glyphs[end - 1]))
        end--;

    unsigned last_space = space_before_number(glyphs, end);

    runs->count = runs->width = runs->least = 0;
    runs->has_gap = false;
    for (unsigned i = 0, count; i < end; i += MAX(count, 1)) {
        bool is_margin = i == 0 && glyph_is_space(glyphs);

        count = !is_margin && runs->least == 0 && is_pattern(glyphs, i, end)
                    ? end - i
                    : gap_at(glyphs, i, end);
        if (count > 0)
            add_run(runs, is_margin ? RUN_MARGIN : RUN_GAP, i, count);
        else
            add_run(runs, i == last_space ? RUN_SPACE : RUN_WORDS, i, 1);
    }
    runs->is_rule = is_rule(runs, end);
    return true;
}

bool run_has_digit(const struct runs *runs, const struct run *run)
{
    for (unsigned i = run->first; i < run->first + run->count; i++)
        if (g_unichar_isdigit(g_utf8_get_char(runs->glyphs[i].text)))
            return true;
    return false;
}
