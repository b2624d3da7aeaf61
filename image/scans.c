/* An even area is paper if it carries letters: many crisp marks of a letter's size, and few others.
 * Contrast here is the share of the paper's light, of 255, that a pixel takes away. */
#include "image/scans.h"

#include <stdlib.h>

#include "image/paper_map.h"
#include "image/whiten.h"

enum {
    MARK_CONTRAST = 28,
    LETTER_CONTRAST = 44,
    PALE_MARK_STEP = 36,
    STRONG_CONTRAST = 140,
    SHORTEST_WORD = 6,
    SHORTEST_LETTER = 4,
    TALLEST_LETTER = 96,
    LEAST_MARK_AREA = 8,
    LEAST_LETTERS = 8,
    SEVERAL_LINES = 48, /* letters */
    RECENT_LETTERS = 96,
    DRAWN_TONES = 4,
    DARKEST_PAGE = 128,
};

/* A pixel's flags. */
enum { NOT_DARK = 1, NOT_PALE = 2 };

struct sheet {
    struct area bounds; /* in cells */
    int cells;
    int tone;
    uint8_t palest;
    uint8_t darkest;
    bool drawn; /* a few exact tones, as a program paints them */
    int letters;
    int in_rows; /* letters that follow another, as in a line of text */
    int in_columns;
    int strokes; /* letters that fill under half of their bounds */
    int lettered_cells;
    int pale_letters;
    int other_marks;
    int contrast; /* of the letters, summed */
};

struct survey {
    const struct strip *strip;
    struct paper_map map;
    int inked_cells;
    bool lettered[MAP_ROWS][MAP_COLUMNS];
    struct area recent[RECENT_LETTERS];
    int letters;
    struct sheet sheets[MAP_MAX_SHEETS + 1];
};

static int take_commonest(int counts[256])
{
    int *most = counts;

    for (int tone = 1; tone < 256; tone++)
        most = counts[tone] > *most ? &counts[tone] : most;

    const int count = *most;

    *most = 0;
    return count;
}

static void measure_sheet(const struct paper_map *map, int number, struct sheet *sheet)
{
    int flat_cells[256] = {0}, drawn = 0, tone = 0;

    sheet->palest = 255;
    for (int row = 0; row < map->rows; row++) {
        for (int column = 0; column < map->columns; column++) {
            const struct cell *cell = &map->cells[row][column];
            const struct area area = {column, row, column + 1, row + 1};

            if (cell->sheet != number)
                continue;
            sheet->bounds = sheet->cells++ ? area_join(sheet->bounds, area) : area;
            tone += cell->paper[PAPER_TONE];
            sheet->palest = ink_min(sheet->palest, cell->paper[PAPER_TONE]);
            sheet->darkest = ink_max(sheet->darkest, cell->paper[PAPER_TONE]);
            flat_cells[cell->exact] += cell->exact > 0;
        }
    }
    for (int i = 0; i < DRAWN_TONES; i++)
        drawn += take_commonest(flat_cells);
    sheet->drawn = 2 * drawn >= sheet->cells;
    sheet->tone = sheet->cells ? tone / sheet->cells : 0;
}

/* A drawn tint is meant to be seen, unless it is the ground of the whole page. */
static bool may_be_paper(const struct survey *survey, const struct sheet *sheet, bool continues)
{
    const struct strip *strip = survey->strip;

    return !sheet->drawn ||
           ((strip->starts_page || continues) && strip->cut_short && sheet->tone <= DARKEST_PAGE &&
            area_width(sheet->bounds) == survey->map.columns &&
            area_height(sheet->bounds) == survey->map.rows);
}

static const struct cell *cell_at(const struct survey *survey, int x, int y)
{
    return &survey->map.cells[y / CELL_SIDE][x / CELL_SIDE];
}

static void flag_marks(const struct survey *survey)
{
    const struct strip *strip = survey->strip;

    for (int y = 0; y < strip->height; y++) {
        for (int x = 0; x < strip->width; x++) {
            const struct cell *cell = cell_at(survey, x, y);
            const int paper = cell->paper[PAPER_TONE], step = strip_tone(strip, x, y) - paper;
            const int noise = 3 * survey->map.noise[cell->sheet];
            const bool dark = step > noise && 255 * step >= MARK_CONTRAST * (255 - paper);
            const bool pale = -step > noise && -step >= PALE_MARK_STEP;

            *strip_flags(strip, x, y) =
                (cell->sheet && dark ? 0 : NOT_DARK) | (cell->sheet && pale ? 0 : NOT_PALE);
        }
    }
}

static int peak_contrast(const struct survey *survey, const struct blob *mark)
{
    int peak = 0;

    for (int i = 0; i < mark->count; i++) {
        const int x = mark->points[i].x, y = mark->points[i].y;
        const int contrast =
            ink_above(strip_tone(survey->strip, x, y), cell_at(survey, x, y)->paper[PAPER_TONE]);

        peak = contrast > peak ? contrast : peak;
    }
    return peak;
}

/* Letters may run together into words, and the page may lie on its side. */
static bool has_size_of_lettering(struct area bounds)
{
    const int width = area_width(bounds), height = area_height(bounds);
    const int shorter = width < height ? width : height, longer = width + height - shorter;

    return longer >= SHORTEST_LETTER && shorter <= TALLEST_LETTER && longer <= 16 * shorter;
}

static struct area transposed(struct area area)
{
    return (struct area){area.top, area.left, area.bottom, area.right};
}

/* Side by side, of much the same height, and level at the foot or the top. */
static bool are_in_line(struct area one, struct area other)
{
    const int height = area_height(area_join(one, other)), slack = 1 + height / 10;
    const struct area shared = area_overlap(one, other);

    return 8 * area_height(shared) >= 5 * height && area_width(shared) <= 1 &&
           -area_width(shared) <= height &&
           (abs(one.bottom - other.bottom) <= slack || abs(one.top - other.top) <= slack);
}

/* Small or blurred letters run together. */
static bool is_word(struct area bounds, int area)
{
    const int width = area_width(bounds), height = area_height(bounds);

    return height >= SHORTEST_WORD && width >= 3 * height && 2 * area >= width * height;
}

static void count_neighbors(struct survey *survey, struct sheet *sheet, const struct blob *mark)
{
    const struct area letter = mark->bounds;
    bool in_row = is_word(letter, mark->count);
    bool in_column = is_word(transposed(letter), mark->count);

    for (int i = 0; i < survey->letters && i < RECENT_LETTERS; i++) {
        in_row |= are_in_line(letter, survey->recent[i]);
        in_column |= are_in_line(transposed(letter), transposed(survey->recent[i]));
    }
    sheet->in_rows += in_row;
    sheet->in_columns += in_column;
    survey->recent[survey->letters++ % RECENT_LETTERS] = letter;
}

/* Beside a shadow, the paper in the light is paler too. */
static bool is_inside_one_sheet(const struct paper_map *map, int column, int row)
{
    for (int y = row - 2; y <= row + 2; y++)
        for (int x = column - 2; x <= column + 2; x++)
            if (paper_map_is_measured(map, x, y) &&
                map->cells[y][x].sheet != map->cells[row][column].sheet)
                return false;
    return paper_map_encloses(map, column, row);
}

static void count_mark(struct survey *survey, const struct blob *mark, bool pale)
{
    const struct area bounds = mark->bounds;
    const int x = (bounds.left + bounds.right) / 2, y = (bounds.top + bounds.bottom) / 2;
    const struct cell *cell = cell_at(survey, x, y);
    struct sheet *sheet = &survey->sheets[cell->sheet];

    if (mark->count < LEAST_MARK_AREA)
        return;
    if (pale) {
        sheet->pale_letters += has_size_of_lettering(bounds) && area_height(bounds) > 6 &&
                               is_inside_one_sheet(&survey->map, x / CELL_SIDE, y / CELL_SIDE);
        return;
    }

    const int contrast = peak_contrast(survey, mark);

    if (!has_size_of_lettering(bounds) || contrast < LETTER_CONTRAST) {
        sheet->other_marks++;
        return;
    }
    if (cell->reach > 0)
        return;
    sheet->letters++;
    sheet->strokes += 2 * mark->count < area_width(bounds) * area_height(bounds);
    count_neighbors(survey, sheet, mark);
    sheet->contrast += contrast;
    sheet->lettered_cells += !survey->lettered[y / CELL_SIDE][x / CELL_SIDE];
    survey->lettered[y / CELL_SIDE][x / CELL_SIDE] = true;
}

static void count_marks(struct survey *survey, uint8_t barred)
{
    const struct strip *strip = survey->strip;
    const struct fill fill = {strip_area(strip), 0, 255, barred, barred, true};

    for (int y = 0; y < strip->height; y++) {
        for (int x = 0; x < strip->width; x++) {
            if (*strip_flags(strip, x, y) & barred)
                continue;

            const struct blob mark = strip_fill(strip, (struct point){x, y}, &fill);

            count_mark(survey, &mark, barred == NOT_PALE);
        }
    }
}

/* Handwriting keeps to no lines, so it must be far above the noise. */
static bool is_handwritten(const struct sheet *sheet, int noise)
{
    const int contrast = sheet->contrast / sheet->letters;

    return 2 * sheet->strokes >= sheet->letters && contrast >= STRONG_CONTRAST &&
           contrast * (255 - sheet->tone) / 255 >= 10 * noise;
}

/* Print stands in lines, and is denser than a caption in a sky. A little text will do only on
 * fairly even paper with nothing beside it. */
static bool carries_text(const struct survey *survey, int number, int least_letters)
{
    const struct sheet *sheet = &survey->sheets[number];
    const int in_line = sheet->in_rows > sheet->in_columns ? sheet->in_rows : sheet->in_columns;
    /* Faded letters are among the other marks, so several lines of print may have more of those. */
    const bool has_lines = in_line >= SEVERAL_LINES && 2 * in_line >= sheet->letters;

    if (sheet->letters < least_letters || sheet->letters < (has_lines ? 1 : 2) * sheet->other_marks)
        return false;

    const bool printed = 10 * in_line >= 3 * sheet->letters;
    const bool dense = 20 * sheet->lettered_cells >= sheet->cells;
    const bool alone = 100 * sheet->cells >= 85 * survey->inked_cells;
    const bool even = 2 * (255 - sheet->darkest) >= 255 - sheet->palest;

    if (alone && (dense || even))
        return printed || is_handwritten(sheet, survey->map.noise[number]);
    return printed && dense && in_line >= least_letters;
}

/* Whitening would erase lettering that is paler than its ground. */
static bool has_pale_text(const struct sheet *sheet)
{
    return sheet->pale_letters >= 3 && 30 * sheet->pale_letters >= sheet->letters;
}

/* Leaves only paper in `kept`, and returns the contrast of its letters; 0 if there is none. A
 * shadow may cut a smaller piece from a sheet. */
static int choose_paper(const struct survey *survey, int contrast_above, bool *kept)
{
    int letters = 0, contrast = 0;

    for (int number = 1; number <= survey->map.sheets; number++) {
        const struct sheet *sheet = &survey->sheets[number];

        kept[number] &= !has_pale_text(sheet);
        if (kept[number] && carries_text(survey, number, LEAST_LETTERS)) {
            letters += sheet->letters;
            contrast += sheet->contrast;
        }
    }
    for (int number = 1; number <= survey->map.sheets; number++) {
        const struct sheet *sheet = &survey->sheets[number];

        kept[number] &= (letters > 0 && carries_text(survey, number, 3)) ||
                        (contrast_above > 0 && sheet->bounds.top == 0);
    }
    return letters > 0 ? contrast / letters : contrast_above;
}

/* Marks in `kept` the sheets that may be paper. False if there are none. */
static bool find_sheets(struct survey *survey, bool continues, bool *kept)
{
    struct paper_map *map = &survey->map;
    bool any = false;

    paper_map_measure(map, survey->strip);
    for (int row = 0; row < map->rows; row++)
        for (int column = 0; column < map->columns; column++)
            survey->inked_cells += !map->cells[row][column].white;
    for (int number = 1; number <= map->sheets; number++) {
        measure_sheet(map, number, &survey->sheets[number]);
        kept[number] = may_be_paper(survey, &survey->sheets[number], continues);
        any |= kept[number];
    }
    return any;
}

bool scans_whiten_paper(const struct strip *strip, struct scan_memory *memory)
{
    struct survey survey = {.strip = strip};
    struct paper_map *map = &survey.map;
    const int contrast_above = memory->contrast;
    bool kept[MAP_MAX_SHEETS + 1] = {false};

    memory->contrast = 0;
    if (!find_sheets(&survey, contrast_above > 0, kept))
        return false;
    paper_map_keep(map, kept);
    paper_map_extend(map, 1);
    flag_marks(&survey);
    count_marks(&survey, NOT_DARK);
    count_marks(&survey, NOT_PALE);

    const int contrast = choose_paper(&survey, contrast_above, kept);

    if (contrast == 0)
        return false;
    paper_map_keep(map, kept);
    whiten_sheets(strip, map, contrast);
    for (int number = 1; strip->cut_short && number <= map->sheets; number++)
        if (kept[number] && survey.sheets[number].bounds.bottom == map->rows)
            memory->contrast = contrast;
    return true;
}
