#include "image/separate.h"

#include <string.h>

enum {
    RED,
    GREEN,
    BLUE,
    SECOND_COLOR_TONE = 150, /* how dark the paper's red or blue is */
    FRINGE_CHROMA = 176,     /* more than a screen's text smoothing gives to black text */
    FRINGE_REACH = 3,
    CHROMA_ON_BLACK = 88,
    RGB_BLOCK = 3 * INK_BLOCK,
};

static bool is_white(const uint8_t *bytes, int size)
{
    uint8_t all = 255;

    for (int i = 0; i < size; i++)
        all &= bytes[i];
    return all == 255;
}

static bool block_is_white(const uint8_t *rgb)
{
    uint64_t words[RGB_BLOCK / sizeof(uint64_t)];

    memcpy(words, rgb, sizeof words);
    return (words[0] & words[1] & words[2] & words[3] & words[4] & words[5]) == UINT64_MAX;
}

/* Compares each byte with the next and masks out the pairs that span two pixels: unlike a loop
 * over pixels, this vectorises without a three-way load. */
static bool is_neutral(const uint8_t *rgb, int width)
{
#define FOUR_PIXELS 255, 255, 0, 255, 255, 0, 255, 255, 0, 255, 255, 0
    static const uint8_t same_pixel[RGB_BLOCK] = {FOUR_PIXELS, FOUR_PIXELS, FOUR_PIXELS,
                                                  FOUR_PIXELS};
    uint8_t differences[RGB_BLOCK] = {0};
    uint8_t any = 0;

    for (; width > INK_BLOCK; width -= INK_BLOCK, rgb += RGB_BLOCK)
#pragma GCC unroll 3
        for (int part = 0; part < RGB_BLOCK; part += INK_BLOCK)
            for (int i = 0; i < INK_BLOCK; i++)
                differences[part + i] |= rgb[part + i] ^ rgb[part + i + 1];
    for (int i = 0; i < 3 * width - 1; i++)
        differences[i] |= rgb[i] ^ rgb[i + 1];
    for (int i = 0; i < RGB_BLOCK; i++)
        any |= differences[i] & same_pixel[i];
    return any == 0;
}

static void invert(uint8_t *restrict plane, const uint8_t *restrict grey, int width)
{
    for (int x = 0; x < width; x++)
        plane[x] = 255 - grey[x];
}

static void take_channel(uint8_t *restrict plane, const uint8_t *restrict rgb, int width,
                         int channel)
{
    int x = 0;

    for (; x + INK_BLOCK <= width; x += INK_BLOCK, rgb += RGB_BLOCK) {
        if (block_is_white(rgb))
            memset(plane + x, 255, INK_BLOCK);
        else
#pragma GCC unroll 16
            for (int i = 0; i < INK_BLOCK; i++)
                plane[x + i] = rgb[3 * i + channel];
    }
    for (; x < width; x++, rgb += 3)
        plane[x] = rgb[channel];
    for (x = 0; x < width; x++)
        plane[x] = 255 - plane[x];
}

/* Tone is luma, with a floor so that yellow still shows on white, and a ceiling so that
 * blue does on black. */
static inline void weigh_colors(struct ink_row *row, int left, int right)
{
    for (int i = INK_MARGIN + left; i < INK_MARGIN + right; i++) {
        uint8_t red = row->absorbed[RED][i];
        uint8_t green = row->absorbed[GREEN][i];
        uint8_t blue = row->absorbed[BLUE][i];
        uint8_t strength = ink_max(red, ink_max(green, blue));
        uint8_t luma = separate_luma(red, green, blue);
        uint8_t ceiling = 192 + ink_min(ink_min(red, ink_min(green, blue)), 126) / 2;

        row->strength[i] = strength;
        row->tone[i] = ink_min(ink_max(luma, (uint16_t)(48 * strength) >> 8), ceiling);
    }
}

void separate_row(struct ink_row *row, const uint8_t *pixels, int width, unsigned channels)
{
    const bool was_blank = row->blank;

    if (row->has_picture)
        memset(row->picture, 0, sizeof row->picture);
    row->has_picture = false;
    row->blank = is_white(pixels, width * (int)channels);
    row->colored = !row->blank && channels == 3 && !is_neutral(pixels, width);
    if (row->blank) {
        if (!was_blank)
            memset(row->strength, 0, sizeof row->strength);
    } else if (channels == 1) {
        invert(row->strength + INK_MARGIN, pixels, width);
    } else if (!row->colored) {
        take_channel(row->strength + INK_MARGIN, pixels, width, GREEN);
    } else {
        for (int channel = RED; channel <= BLUE; channel++)
            take_channel(row->absorbed[channel] + INK_MARGIN, pixels, width, channel);
        weigh_colors(row, 0, width);
    }
}

void separate_set_pixel(struct ink_row *row, int x, const uint8_t absorbed[3])
{
    for (int channel = RED; channel <= BLUE; channel++)
        row->absorbed[channel][INK_MARGIN + x] = absorbed[channel];
    weigh_colors(row, x, x + 1);
}

void separate_set_ink(struct ink_row *row, int x, uint8_t ink, enum halftone_target paper)
{
    separate_set_pixel(row, x,
                       (uint8_t[]){paper == HALFTONE_BLACK_RED ? 0 : ink, ink,
                                   paper == HALFTONE_BLACK_BLUE ? 0 : ink});
}

static int most(const int absorbed[3])
{
    int larger = absorbed[RED] > absorbed[GREEN] ? absorbed[RED] : absorbed[GREEN];

    return larger > absorbed[BLUE] ? larger : absorbed[BLUE];
}

static int least(const int absorbed[3])
{
    int smaller = absorbed[RED] < absorbed[GREEN] ? absorbed[RED] : absorbed[GREEN];

    return smaller < absorbed[BLUE] ? smaller : absorbed[BLUE];
}

static void add_pixel(int absorbed[3], const struct ink_row *row, int x)
{
    for (int channel = RED; channel <= BLUE; channel++)
        absorbed[channel] += ink_absorbed(row, channel)[x];
}

static int chroma_of(const int absorbed[3])
{
    return most(absorbed) - least(absorbed);
}

/* Chroma as a share of strength, which anti-aliasing against white does not change. */
static bool chroma_exceeds(const int absorbed[3], int eighths)
{
    return 8 * chroma_of(absorbed) > eighths * most(absorbed);
}

static bool paper_is_near(const struct ink_row *row, int x)
{
    for (int dx = -FRINGE_REACH; dx <= FRINGE_REACH; dx++)
        if (ink_strength(row)[x + dx] < FRINGE_CHROMA)
            return true;
    return false;
}

/* A screenshot's black text is orange on one side and blue on the other. Those cancel in a sum
 * across the stroke; a true colour does not. Where colour meets black there is no such fringe, and
 * the greater share wins. */
bool separate_is_colored(const struct ink_row *const *rows, int x)
{
    int absorbed[3] = {0};

    add_pixel(absorbed, rows[0], x);
    if (!chroma_exceeds(absorbed, 1))
        return false;
    if (chroma_of(absorbed) > FRINGE_CHROMA)
        return true;
    if (most(absorbed) >= INK_SOLID && !paper_is_near(rows[0], x))
        return chroma_of(absorbed) > CHROMA_ON_BLACK;
    for (int dx = 1; dx <= FRINGE_REACH; dx++) {
        add_pixel(absorbed, rows[0], x - dx);
        add_pixel(absorbed, rows[0], x + dx);
    }
    return chroma_exceeds(absorbed, 3);
}

/* 0 at `low` and 255 at `high`. */
static int ramp(int value, int low, int high)
{
    return ink_clamp((value - low) * 255 / (high - low), 0, 255);
}

/* Hues near the paper's take its colour in proportion. Others take it only when vivid, so that a
 * blue logo is coloured on red paper while a blue sky is not. Shadows leave room for black. */
static int color_wanted(const int absorbed[3], enum halftone_target paper)
{
    const int chroma = chroma_of(absorbed);
    const int near = paper == HALFTONE_BLACK_RED
                         ? ink_min(absorbed[GREEN], absorbed[BLUE]) - absorbed[RED]
                         : (absorbed[RED] + absorbed[GREEN]) / 2 - absorbed[BLUE];
    const int saturation = 255 * chroma / (256 - least(absorbed));
    const int vivid = ink_min(ramp(saturation, 128, 208), ramp(chroma, 80, 128));
    const int shadow = ramp(least(absorbed), 80, INK_SOLID);

    return ink_min(ink_max(ramp(near, 8, 160), vivid), 255 - shadow);
}

/* Black makes up the darkness that the colour leaves. */
struct duotone separate_duotone(const struct ink_row *row, int x, enum halftone_target paper)
{
    const int tone = ink_tone(row)[x];
    int absorbed[3] = {0};

    if (!row->colored || !halftone_has_color(paper))
        return (struct duotone){.ink = tone};
    add_pixel(absorbed, row, x);

    const int color = ink_clamp(color_wanted(absorbed, paper), 0, tone * 255 / SECOND_COLOR_TONE);
    const int black = ink_clamp(tone - (color * SECOND_COLOR_TONE + 254) / 255, 0, 255 - color);

    return (struct duotone){.ink = color + black, .color = color};
}

bool separate_takes_color(const struct ink_row *row, int x, enum halftone_target paper)
{
    const struct duotone share = separate_duotone(row, x, paper);

    return 2 * share.color > share.ink;
}
