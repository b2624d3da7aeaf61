/* How dark the paper is in each square cell of a strip, and which cells form one sheet. */
#ifndef IMAGE_PAPER_MAP_H
#define IMAGE_PAPER_MAP_H

#include "image/strip.h"

enum {
    CELL_SIDE = 16,
    MAP_COLUMNS = DOT_ROW_DOTS / CELL_SIDE,
    MAP_ROWS = STRIP_MAX_ROWS / CELL_SIDE,
    MAP_MAX_SHEETS = 64,
    PAPER_TONE = 3, /* follows red, green and blue in `paper` */
    PAPER_LEVELS,
};

struct cell {
    uint8_t paper[PAPER_LEVELS];
    uint8_t noise; /* about a standard deviation */
    bool even;     /* much of it is one pale, greyish tone that is not pure white */
    bool white;
    uint8_t exact; /* the tone that half of its pixels have; 0 if none */
    uint8_t sheet; /* from 1; 0 if it is in none */
    uint8_t reach; /* cells to the nearest even one of its sheet, whose paper it has taken */
};

struct paper_map {
    int columns;
    int rows;
    int sheets;
    int noise[MAP_MAX_SHEETS + 1]; /* the mean of each sheet's cells */
    struct cell cells[MAP_ROWS][MAP_COLUMNS];
};

/* A sheet is even cells side by side whose tone changes only gradually. */
void paper_map_measure(struct paper_map *map, const struct strip *strip);

/* Adds the cells up to `reach` away from a sheet to it. */
void paper_map_extend(struct paper_map *map, int reach);

/* Undoes that, and dissolves each sheet that is not marked in `kept`. */
void paper_map_keep(struct paper_map *map, const bool *kept);

/* Whether even cells of sheets lie on two opposite sides of the cell. */
bool paper_map_encloses(const struct paper_map *map, int column, int row);

/* Whether the cell is an even one of a sheet. False off the map. */
bool paper_map_is_measured(const struct paper_map *map, int column, int row);

/* One level of the paper at a pixel in a sheet, blended from the nearest cells. */
int paper_map_at(const struct paper_map *map, int x, int y, int level);

/* The cell's pixels. */
struct area paper_map_cell_area(const struct strip *strip, int column, int row);

#endif
