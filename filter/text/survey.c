#include "filter/text/survey.h"

#include <string.h>

enum {
    CLEAR_GAP = 4, /* justified prose has up to three spaces between words */
    LONGEST_KEPT = 96,
    LONE_GAP = 8, /* makes columns of a single line */
};

/* What is kept of the lines that have one width. */
struct width_tally {
    unsigned lines;
    unsigned least;
};

struct tally {
    struct survey survey;
    struct runs runs;
    struct width_tally widths[RUNS_MAX_WIDTH + 1];
    bool has_right_to_left;
    bool has_left_to_right;
    bool has_wide;
    bool has_ambiguous;
};

static void raise_to(unsigned *value, unsigned least)
{
    *value = MAX(*value, least);
}

static void note_edge(struct edge *edge, bool is_clear, const struct runs *runs)
{
    edge->count++;
    edge->is_clear |= is_clear;
    raise_to(&edge->widest, runs->width);
    raise_to(&edge->least, runs->least);
}

/* For a line that is to be kept whole. */
static void keep(struct survey *survey, unsigned width, unsigned least)
{
    raise_to(&survey->width, width);
    raise_to(&survey->least, least);
}

/* A space may stand between a leader and its price. */
static unsigned padding_width(const struct runs *runs, const struct run *gap)
{
    return gap->width + (gap > runs->at && gap[-1].kind == RUN_GAP ? gap[-1].width : 0);
}

static void note_columns(struct survey *survey, const struct runs *runs)
{
    for (const struct run *run = runs->at; run < runs->at + runs->count; run++) {
        for (unsigned i = 0; runs->has_gap && i < run->least; i++)
            survey->filled[run->start + i]++;
        if (run == runs->at || run->kind != RUN_WORDS || run[-1].kind == RUN_MARGIN)
            continue;

        const struct run *gap = run - 1;
        bool is_tab = runs->glyphs[gap->first + gap->count - 1].padding;
        bool is_clear = padding_width(runs, gap) >= CLEAR_GAP || is_tab;
        bool is_price = gap->kind == RUN_GAP && run_has_digit(runs, run);

        if (gap->kind == RUN_GAP)
            note_edge(&survey->starts[run->start], is_clear, runs);
        note_edge(&survey->ends[run->start + run->width], is_clear || is_price, runs);
        if (padding_width(runs, gap) >= LONE_GAP)
            keep(survey, runs->width, runs->least);
    }
}

static void note_direction(struct tally *tally, const char *text)
{
    if (text_is_right_to_left(text))
        tally->has_right_to_left = true;
    else
        for (; *text && !tally->has_left_to_right; text = g_utf8_next_char(text))
            tally->has_left_to_right = g_unichar_isalpha(g_utf8_get_char(text));
}

static void note_characters(struct tally *tally, const struct runs *runs)
{
    for (unsigned i = 0; i < runs->glyph_count; i++) {
        gunichar character = g_utf8_get_char(runs->glyphs[i].text);

        if (character < 0x80)
            continue;
        tally->has_wide |= g_unichar_iswide(character);
        tally->has_ambiguous |= !g_unichar_iswide(character) && g_unichar_iswide_cjk(character);
        /* A box would be inside out if it ran from the right. */
        tally->has_left_to_right |= glyph_is_box_side(&runs->glyphs[i]);
    }
}

/* A line that no printer could keep whole is prose. */
static void note_line(struct tally *tally, const char *text)
{
    struct runs *runs = &tally->runs;

    if (!runs_read(runs, text, &ESCPOS_PLAIN, tally->survey.ambiguous) || runs->count == 0)
        return;
    note_characters(tally, runs);
    if (runs->least > LONGEST_KEPT)
        return;

    struct width_tally *width = &tally->widths[runs->width];

    width->lines++;
    raise_to(&width->least, runs->least);
    if (runs->is_rule) {
        keep(&tally->survey, runs->width, runs->least);
        return;
    }
    note_columns(&tally->survey, runs);
    if (runs->has_gap)
        note_direction(tally, text);
}

static void conclude(struct tally *tally)
{
    struct survey *survey = &tally->survey;
    bool has_columns = false;

    for (unsigned i = 0; i <= RUNS_MAX_WIDTH; i++) {
        if (edge_is_lined_up(&survey->starts[i]))
            keep(survey, survey->starts[i].widest, survey->starts[i].least);
        if (edge_is_lined_up(&survey->ends[i]))
            keep(survey, survey->ends[i].widest, survey->ends[i].least);
        has_columns |= survey->ends[i].is_clear;
    }
    survey->least_of_all = survey->least;
    for (unsigned i = 0; has_columns && i <= survey->width; i++)
        raise_to(&survey->least_of_all, tally->widths[i].least);
    survey->left_to_right = tally->has_left_to_right;
    survey->right_to_left = tally->has_right_to_left && !tally->has_left_to_right;
}

static bool count(struct tally *tally, struct source *source, enum ambiguous_width ambiguous)
{
    memset(tally, 0, sizeof *tally);
    tally->survey.ambiguous = ambiguous;
    for (enum reading reading; (reading = source_next(source)) != READ_END;) {
        if (reading == READ_FAILED)
            return false;
        if (reading == READ_LINE)
            note_line(tally, source->line->str);
    }
    source_rewind(source);
    conclude(tally);
    return true;
}

/* The most lines that end at one place, and the most columns that start at one. */
static unsigned alignment_of(const struct tally *tally)
{
    unsigned ends = 0;
    unsigned starts = 0;

    for (unsigned i = 0; i <= RUNS_MAX_WIDTH; i++) {
        raise_to(&ends, tally->widths[i].lines);
        raise_to(&starts, tally->survey.starts[i].count);
    }
    return ends + starts;
}

/* Programs disagree about the width of some characters, and their columns show what they meant. */
bool survey_take(struct survey *survey, struct source *source)
{
    static const enum ambiguous_width readings[] = {WIDE_BESIDE_CJK, WIDE_SIGNS, WIDE_ALL,
                                                    WIDE_NONE};
    struct tally tally;
    unsigned best = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(readings); i++) {
        if (!count(&tally, source, readings[i]))
            return false;
        if (i == 0 || (tally.survey.width > 0 && alignment_of(&tally) > best)) {
            *survey = tally.survey;
            best = alignment_of(&tally);
        }
        if (!tally.has_wide || !tally.has_ambiguous)
            break;
    }
    return true;
}
