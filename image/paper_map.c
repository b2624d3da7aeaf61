#include "image/paper_map.h"

#include <stdlib.h>

enum {
    DARKEST_PAPER = 190, /* in a shadow */
    MOST_NOISE = 24,
    LEAST_CELLS = 12,
};

static const struct point sides[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

static bool is_on_map(const struct paper_map *map, int column, int row)
{
    return column >= 0 && column < map->columns && row >= 0 && row < map->rows;
}

static int percentile(const uint16_t counts[256], int total, int percent)
{
    int tone = 0;

    for (int seen = counts[0]; 100 * seen <= percent * total;)
        seen += counts[++tone];
    return tone;
}

/* The mean of the pixels up to `darkest`. */
static void measure_paper(struct cell *cell, const struct strip *strip, struct area area,
                          int darkest)
{
    int sums[PAPER_LEVELS] = {0}, count = 0;

    for (int y = area.top; y < area.bottom; y++) {
        const uint8_t *tone = ink_tone(strip->rows[y]);

        for (int level = 0; level < PAPER_LEVELS; level++) {
            const uint8_t *plane = level == PAPER_TONE ? tone : ink_absorbed(strip->rows[y], level);

            for (int x = area.left; x < area.right; x++)
                sums[level] += plane[x] & ink_mask(tone[x] <= darkest);
        }
        for (int x = area.left; x < area.right; x++)
            count += tone[x] <= darkest;
    }
    for (int level = 0; count > 0 && level < PAPER_LEVELS; level++)
        cell->paper[level] = (uint8_t)((sums[level] + count / 2) / count);
}

/* Lamplight and tinted paper leave the weakest channel half as bright as the strongest. */
static bool is_greyish(const uint8_t *absorbed)
{
    return 2 * (255 - ink_max(absorbed[0], ink_max(absorbed[1], absorbed[2]))) >=
           255 - ink_min(absorbed[0], ink_min(absorbed[1], absorbed[2]));
}

/* Only the paler part is looked at, since ink may cover half of a cell. Of normal noise, the 10th
 * and 40th percentiles are one standard deviation apart. */
static struct cell measure_cell(const struct strip *strip, struct area area)
{
    const int total = area_width(area) * area_height(area);
    uint16_t counts[256] = {0};

    for (int y = area.top; y < area.bottom; y++)
        for (int x = area.left; x < area.right; x++)
            counts[strip_tone(strip, x, y)]++;

    const int pale = percentile(counts, total, 10), middle = percentile(counts, total, 40);
    struct cell cell = {.noise = (uint8_t)(middle - pale), .white = middle == 0};

    if (cell.white || cell.noise > MOST_NOISE || middle > DARKEST_PAPER)
        return cell;
    cell.exact = 2 * counts[middle] >= total ? (uint8_t)middle : 0;
    measure_paper(&cell, strip, area, middle + 2 * cell.noise + 2);
    cell.even = is_greyish(cell.paper);
    return cell;
}

static bool are_alike(const struct cell *one, const struct cell *other)
{
    const int tone = one->paper[PAPER_TONE], other_tone = other->paper[PAPER_TONE];

    return abs(tone - other_tone) <= 2 + (510 - tone - other_tone) / 18;
}

/* Cells too few for a sheet stop being even, so that they are not tried again. */
static void grow_sheet(struct paper_map *map, struct point start)
{
    struct point found[MAP_ROWS * MAP_COLUMNS];
    int count = 1, noise = 0;

    found[0] = start;
    map->cells[start.y][start.x].sheet = (uint8_t)++map->sheets;
    for (int i = 0; i < count; i++) {
        for (size_t side = 0; side < sizeof sides / sizeof *sides; side++) {
            const int column = found[i].x + sides[side].x, row = found[i].y + sides[side].y;
            struct cell *next = is_on_map(map, column, row) ? &map->cells[row][column] : NULL;

            if (next && next->even && !next->sheet &&
                are_alike(&map->cells[found[i].y][found[i].x], next)) {
                next->sheet = (uint8_t)map->sheets;
                found[count++] = (struct point){column, row};
            }
        }
    }
    for (int i = 0; i < count; i++)
        noise += map->cells[found[i].y][found[i].x].noise;
    map->noise[map->sheets] = (noise + count - 1) / count;
    if (count >= LEAST_CELLS)
        return;
    map->sheets--;
    for (int i = 0; i < count; i++)
        map->cells[found[i].y][found[i].x] = (struct cell){0};
}

struct area paper_map_cell_area(const struct strip *strip, int column, int row)
{
    const int x = column * CELL_SIDE, y = row * CELL_SIDE;

    return area_overlap((struct area){x, y, x + CELL_SIDE, y + CELL_SIDE}, strip_area(strip));
}

void paper_map_measure(struct paper_map *map, const struct strip *strip)
{
    map->columns = (strip->width + CELL_SIDE - 1) / CELL_SIDE;
    map->rows = (strip->height + CELL_SIDE - 1) / CELL_SIDE;
    map->sheets = 0;
    for (int row = 0; row < map->rows; row++)
        for (int column = 0; column < map->columns; column++)
            map->cells[row][column] = measure_cell(strip, paper_map_cell_area(strip, column, row));
    for (int row = 0; row < map->rows; row++)
        for (int column = 0; column < map->columns && map->sheets < MAP_MAX_SHEETS; column++)
            if (map->cells[row][column].even && !map->cells[row][column].sheet)
                grow_sheet(map, (struct point){column, row});
}

/* Takes the mean of the neighbours that are nearer to their sheet than `reach`. */
static void adopt(struct paper_map *map, int column, int row, int reach)
{
    struct cell *cell = &map->cells[row][column];
    int sums[PAPER_LEVELS] = {0}, count = 0;

    for (int y = row - 1; y <= row + 1; y++) {
        for (int x = column - 1; x <= column + 1; x++) {
            if (!is_on_map(map, x, y) || !map->cells[y][x].sheet || map->cells[y][x].reach >= reach)
                continue;
            for (int level = 0; level < PAPER_LEVELS; level++)
                sums[level] += map->cells[y][x].paper[level];
            count++;
            cell->reach = (uint8_t)reach;
            cell->sheet = map->cells[y][x].sheet;
        }
    }
    for (int level = 0; count > 0 && level < PAPER_LEVELS; level++)
        cell->paper[level] = (uint8_t)(sums[level] / count);
}

void paper_map_extend(struct paper_map *map, int reach)
{
    for (int step = 1; step <= reach; step++)
        for (int row = 0; row < map->rows; row++)
            for (int column = 0; column < map->columns; column++)
                if (!map->cells[row][column].sheet)
                    adopt(map, column, row, step);
}

void paper_map_keep(struct paper_map *map, const bool *kept)
{
    for (int row = 0; row < map->rows; row++) {
        for (struct cell *cell = map->cells[row]; cell < map->cells[row] + map->columns; cell++) {
            if (cell->reach > 0 || !kept[cell->sheet])
                cell->sheet = cell->reach = 0;
        }
    }
}

bool paper_map_is_measured(const struct paper_map *map, int column, int row)
{
    return is_on_map(map, column, row) && map->cells[row][column].sheet &&
           map->cells[row][column].reach == 0;
}

static bool meets_sheet(const struct paper_map *map, int column, int row, struct point step)
{
    for (; is_on_map(map, column, row); column += step.x, row += step.y)
        if (paper_map_is_measured(map, column, row))
            return true;
    return false;
}

bool paper_map_encloses(const struct paper_map *map, int column, int row)
{
    return (meets_sheet(map, column, row, sides[0]) && meets_sheet(map, column, row, sides[1])) ||
           (meets_sheet(map, column, row, sides[2]) && meets_sheet(map, column, row, sides[3]));
}

int paper_map_at(const struct paper_map *map, int x, int y, int level)
{
    x = ink_clamp(x - CELL_SIDE / 2, 0, (map->columns - 1) * CELL_SIDE);
    y = ink_clamp(y - CELL_SIDE / 2, 0, (map->rows - 1) * CELL_SIDE);

    const int right = x % CELL_SIDE, down = y % CELL_SIDE;
    const struct cell *upper = &map->cells[y / CELL_SIDE][x / CELL_SIDE];
    const struct cell *lower = &map->cells[y / CELL_SIDE + (down > 0)][x / CELL_SIDE];
    const int above =
        upper[0].paper[level] * (CELL_SIDE - right) + upper[right > 0].paper[level] * right;
    const int below =
        lower[0].paper[level] * (CELL_SIDE - right) + lower[right > 0].paper[level] * right;

    return (above * (CELL_SIDE - down) + below * down) / (CELL_SIDE * CELL_SIDE);
}
