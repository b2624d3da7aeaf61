/* An even area is paper if it carries letters: many crisp marks of a letter's size, and few others.
 * Contrast here is the share of the paper's light, of 255, that a pixel takes away. */
#include "image/scans.h"

#include "image/paper_map.h"
#include "image/separate.h"

enum {
    MARK_CONTRAST = 28,
    LETTER_CONTRAST = 44,
    PALE_MARK_STEP = 36,
    SHORTEST_LETTER = 4,
    TALLEST_LETTER = 96,
    LEAST_MARK_AREA = 8,
    LEAST_LETTERS = 8,
    LEAST_FLOOR = 12,
    FULL_LETTER = 208, /* what a letter's ink is raised to; darker things keep their shades */
    DRAWN_TONES = 4,
    DARKEST_PAGE = 128,
};

/* A pixel's flags. */
enum { NOT_DARK = 1, NOT_PALE = 2 };

struct sheet {
    struct area bounds; /* in cells */
    int cells;
    int noise;
    int tone;
    bool drawn; /* a few exact tones, as a program paints them */
    int letters;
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
    int flat_cells[256] = {0}, drawn = 0, noise = 0, tone = 0;

    for (int row = 0; row < map->rows; row++) {
        for (int column = 0; column < map->columns; column++) {
            const struct cell *cell = &map->cells[row][column];
            const struct area area = {column, row, column + 1, row + 1};

            if (cell->sheet != number)
                continue;
            sheet->bounds = sheet->cells++ ? area_join(sheet->bounds, area) : area;
            noise += cell->noise;
            tone += cell->paper[PAPER_TONE];
            flat_cells[cell->paper[PAPER_TONE]] += cell->noise == 0;
        }
    }
    for (int i = 0; i < DRAWN_TONES; i++)
        drawn += take_commonest(flat_cells);
    sheet->drawn = 4 * drawn >= 3 * sheet->cells;
    sheet->noise = sheet->cells ? (noise + sheet->cells - 1) / sheet->cells : 0;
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
            const int noise = 3 * survey->sheets[cell->sheet].noise;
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
                               paper_map_encloses(&survey->map, x / CELL_SIDE, y / CELL_SIDE);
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

/* Little text will do where the picture holds nothing else. It is no caption in a sky then. */
static bool carries_text(const struct survey *survey, const struct sheet *sheet, int least_letters)
{
    return sheet->letters >= least_letters && sheet->letters >= 2 * sheet->other_marks &&
           (10 * sheet->lettered_cells >= sheet->cells ||
            100 * sheet->cells >= 85 * survey->inked_cells);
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
        if (kept[number] && carries_text(survey, sheet, LEAST_LETTERS)) {
            letters += sheet->letters;
            contrast += sheet->contrast;
        }
    }
    for (int number = 1; number <= survey->map.sheets; number++) {
        const struct sheet *sheet = &survey->sheets[number];

        kept[number] &= (letters > 0 && carries_text(survey, sheet, 2)) ||
                        (contrast_above > 0 && sheet->bounds.top == 0);
    }
    return letters > 0 ? contrast / letters : contrast_above;
}

struct curve {
    int floor;  /* the contrast up to which a pixel is paper */
    int letter; /* above `floor` */
};

static uint8_t ink_for(struct curve curve, int contrast)
{
    const int full = curve.letter > FULL_LETTER ? curve.letter : FULL_LETTER;

    if (contrast <= curve.floor)
        return 0;
    if (contrast <= curve.letter)
        return (uint8_t)((contrast - curve.floor) * full / (curve.letter - curve.floor));
    return (uint8_t)(full + (contrast - curve.letter) * (255 - full) / (255 - curve.letter));
}

/* At the rim of a sheet only the paper changes, so that what lies beside it shows no step. */
static void whiten_pixel(const struct survey *survey, int x, int y, struct curve curve, bool rim)
{
    struct ink_row *row = survey->strip->rows[y];
    int paper[PAPER_LEVELS];
    uint8_t absorbed[3];

    paper_map_at(&survey->map, x, y, paper);

    const int contrast = ink_above(ink_tone(row)[x], paper[PAPER_TONE]);
    int strongest = contrast;

    if (rim && contrast > 2 * curve.floor)
        return;
    for (int channel = 0; row->colored && channel < 3; channel++) {
        const int own = ink_above(ink_absorbed(row, channel)[x], paper[channel]);

        strongest = own > strongest ? own : strongest;
        absorbed[channel] = ink_for(curve, own);
    }
    /* Colour is noisier than tone, so a pixel is grey unless it plainly is not. */
    if (row->colored && strongest > contrast + 2 * curve.floor)
        separate_set_pixel(row, x, absorbed);
    else
        separate_set_ink(row, x, ink_for(curve, contrast), HALFTONE_BLACK);
}

static void whiten_cell(const struct survey *survey, int column, int row, int contrast)
{
    const struct cell *cell = &survey->map.cells[row][column];
    const struct sheet *sheet = &survey->sheets[cell->sheet];
    const bool rim = !paper_map_encloses(&survey->map, column, row);
    const struct area area =
        area_overlap((struct area){column * CELL_SIDE, row * CELL_SIDE, (column + 1) * CELL_SIDE,
                                   (row + 1) * CELL_SIDE},
                     strip_area(survey->strip));
    const int paper = cell->paper[PAPER_TONE];
    const int floor = ink_clamp(ink_above(paper + 3 * sheet->noise, paper), LEAST_FLOOR, 96);
    const struct curve curve = {floor, ink_clamp(contrast, floor + LETTER_CONTRAST, 254)};

    if (rim && cell->reach > 1)
        return;
    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; !survey->strip->rows[y]->blank && x < area.right; x++)
            whiten_pixel(survey, x, y, curve, rim);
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
    paper_map_extend(map, MAP_COLUMNS);
    for (int row = 0; row < map->rows; row++)
        for (int column = 0; column < map->columns; column++)
            if (map->cells[row][column].sheet)
                whiten_cell(&survey, column, row, contrast);
    for (int number = 1; strip->cut_short && number <= map->sheets; number++)
        if (kept[number] && survey.sheets[number].bounds.bottom == map->rows)
            memory->contrast = contrast;
    return true;
}
