#include "filter/text/fit.h"

#include <stdlib.h>

enum { NARROWEST_DRAWN_CELL = 6 }; /* in dots; less cannot be read */

static unsigned width_in(const struct text_area *area, const struct escpos_style *style)
{
    return text_area_grid(area, style).columns / escpos_cells_across(style);
}

/* Of the cells that fewest lines need, the last of the longest stretch. */
static unsigned sparest_cell(const struct survey *survey, const bool *removed)
{
    unsigned best = 0;
    unsigned best_length = 0;

    for (unsigned i = 0, length = 0, previous = 0; i < survey->width; i++) {
        if (removed[i])
            continue;
        length = length > 0 && survey->filled[i] == survey->filled[previous] ? length + 1 : 1;
        previous = i;
        if (best_length == 0 || survey->filled[i] < survey->filled[best] ||
            (survey->filled[i] == survey->filled[best] && length >= best_length)) {
            best = i;
            best_length = length;
        }
    }
    return best;
}

/* The same cells go from every line, so that the columns still line up. */
static void remove_cells(struct fit *fit)
{
    const struct survey *survey = fit->survey;
    bool removed[RUNS_MAX_WIDTH] = {0};

    for (unsigned width = survey->width; width > fit->width; width--)
        removed[sparest_cell(survey, removed)] = true;
    for (unsigned i = 0; i < RUNS_MAX_WIDTH; i++)
        fit->places[i + 1] = fit->places[i] + !removed[i];
}

static bool may_draw(const struct text_area *area, const struct escpos_style *style)
{
    return !area->pitch_chosen && !text_area_is_form(area) && style->width == 1 && !style->rotation;
}

static bool wants_compressed(const struct survey *survey, unsigned standard, unsigned compressed)
{
    if (survey->width <= compressed)
        return true;
    return (survey->least_of_all <= compressed ? survey->least_of_all : survey->least) > standard;
}

static void make_narrower(struct fit *fit, const struct text_area *area)
{
    struct escpos_style compressed = fit->style;

    compressed.pitch = ESCPOS_PITCH_COMPRESSED;
    if (!area->pitch_chosen && width_in(area, &compressed) > fit->width &&
        wants_compressed(fit->survey, fit->width, width_in(area, &compressed))) {
        fit->style = compressed;
        fit->width = width_in(area, &compressed);
    }
    if (fit->survey->least > fit->width && may_draw(area, &fit->style)) {
        fit->drawn = true;
        fit->width = MIN(fit->survey->least, area->width / NARROWEST_DRAWN_CELL);
    }
}

struct fit fit_choose(const struct survey *survey, const struct text_area *area)
{
    struct fit fit = {
        .survey = survey,
        .style = text_area_fit(area, area->style),
        .may_shorten = area->settings->text_fit == TEXT_FIT_AUTO,
    };

    fit.width = width_in(area, &fit.style);
    if (fit.may_shorten && survey->width > fit.width)
        make_narrower(&fit, area);
    remove_cells(&fit);
    return fit;
}

static bool is_shortened(const struct fit *fit, const struct runs *runs)
{
    return fit->may_shorten && MAX(fit->survey->width, runs->width) > fit->width;
}

static bool is_centred(const struct survey *survey, const struct run *words)
{
    int after = (int)survey->width - (int)(words->start + words->width);

    return words->start > 0 && abs(after - (int)words->start) <= 2;
}

/* Words keep whichever of their edges lines up with more others, or else their middle. */
static int new_start(const struct fit *fit, const struct run *run)
{
    const struct survey *survey = fit->survey;
    unsigned end = run->start + run->width;
    unsigned by_start = survey->starts[run->start].count;
    unsigned by_end = survey->ends[end].count;

    if (run->kind != RUN_WORDS)
        return fit->places[run->start];
    if (MAX(by_start, by_end) <= 2 && is_centred(survey, run))
        return ((int)fit->width - (int)run->width) / 2;
    if (by_end > by_start || end == survey->width)
        return (int)fit->places[end] - (int)run->width;
    return fit->places[run->start];
}

/* For padding that begins at `start`, and must leave `rest` cells for what follows. */
static unsigned new_width(const struct fit *fit, const struct runs *runs, const struct run *run,
                          unsigned start, unsigned rest)
{
    if (!is_shortened(fit, runs) || run->kind == RUN_WORDS)
        return run->width;

    bool is_last = run + 1 == runs->at + runs->count;
    int end = is_last ? (int)fit->places[runs->width] : new_start(fit, run + 1);
    int most = MIN(run->width, fit->width - start - rest);

    /* Two cells of a short indent are worth more than its place. */
    if (run->kind == RUN_MARGIN)
        end = MAX(end, MIN(2, (int)run->width));
    return CLAMP(end - (int)start, (int)run->least, most);
}

/* Drawing keeps apart what padding parts, so that a price stays beside right-to-left words. */
static bool parts_columns(const struct fit *fit, const struct runs *runs, const struct run *run,
                          const struct glyph *glyph)
{
    if (run->kind == RUN_WORDS)
        return glyph->text[0] == '|';
    return run->kind != RUN_SPACE || edge_is_lined_up(&fit->survey->ends[runs->width]);
}

bool fit_line(const struct fit *fit, const struct runs *runs, struct line *line)
{
    unsigned start = 0;
    unsigned rest = runs->least;
    unsigned next = 0;

    if ((runs->width > MAX(fit->survey->width, fit->width) && !runs->has_gap) ||
        (is_shortened(fit, runs) ? runs->least : runs->width) > fit->width)
        return false;
    line_clear(line, &fit->style);
    for (const struct run *run = runs->at; run < runs->at + runs->count; run++) {
        rest -= run->least;
        next = run->first + run->count;

        unsigned end = start + new_width(fit, runs, run, start, rest);

        for (unsigned i = run->first; i < next && start + runs->glyphs[i].cells <= end; i++) {
            struct glyph glyph = runs->glyphs[i];

            glyph.padding |= parts_columns(fit, runs, run, &glyph);
            line_add(line, &glyph);
            start += glyph.cells;
        }
    }
    /* Spaces at the end show if they are underlined or have a background. */
    for (; next < runs->glyph_count && start < fit->width; start++)
        line_add(line, &runs->glyphs[next++]);
    return true;
}
