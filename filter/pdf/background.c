#include "filter/pdf/background.h"

#include <stdlib.h>
#include <string.h>

#include "cupsjob/message.h"

enum {
    WHITE = 255,
    DARKEST = 0x30,
    SIDE_PIXELS = 16, /* more than a frame round the page */
    TONE_SLACK = 6,
    /* Cream on blue has a little less blue, too little to print once the background is white. */
    MUCH_PALER = 80, /* over all channels */
    HUE_SLACK = 32,
    MAX_PANELS = 1024, /* the last takes the rest */
};

/* Of the page's width and height. A browser leaves the margins white. */
static const double LEAST_EXTENT = 0.7;
static const double LEAST_ROWS = 0.5;

static const double CARD_WIDTH_MM = 20;
static const double LETTERING_BORDER_MM = 1;

struct search {
    struct background *background;
    const struct window *window;
    unsigned y;
    size_t capacity;
};

/* Pixels of a row, from `left` up to `right`. */
struct stretch {
    long left;
    long right;
};

void background_count_row(struct background_tally *tally, const uint8_t *pixels, size_t count,
                          unsigned channels, struct box box)
{
    size_t side = (size_t)SIDE_PIXELS * channels;

    if (count < SIDE_PIXELS || memcmp(pixels, pixels + channels, side - channels) != 0 ||
        memcmp(pixels, pixels + count * channels - side, side) != 0)
        return;

    struct side_tone *tone = &tally->tones[darkest_sample(pixels, channels)];

    if (tone->rows == 0)
        memcpy(tone->color, pixels, channels);
    if (memcmp(tone->color, pixels, channels) != 0)
        return;
    tone->rows += box_height(box);
    tone->box = box_union(tone->box, box);
}

const struct side_tone *background_choose(const struct background_tally *tally, struct box page,
                                          double head_dots)
{
    for (const struct side_tone *tone = tally->tones + DARKEST; tone < tally->tones + WHITE; tone++)
        if (tone->rows > LEAST_ROWS * box_height(page) &&
            box_height(tone->box) >= LEAST_EXTENT * box_height(page) &&
            box_width(tone->box) >= fmax(LEAST_EXTENT * box_width(page), head_dots + 2))
            return tone;
    return NULL;
}

static bool is_paler(const struct background *background, const uint8_t *row, long x)
{
    const uint8_t *pixel = row + x * background->channels;
    int most = 0, least = 0, sum = 0;

    for (unsigned i = 0; i < background->channels; i++) {
        int step = pixel[i] - background->color[i];

        most = step > most ? step : most;
        least = step < least ? step : least;
        sum += step;
    }
    return most > TONE_SLACK && least >= -(sum >= MUCH_PALER ? HUE_SLACK : TONE_SLACK);
}

/* The pixels of `window` that lie under `box`, made wider by `border` dots on each side. */
static struct stretch stretch_of(const struct background *background, const struct window *window,
                                 struct box box, double border)
{
    double scale = window->x_dpi / background->dpi;
    double left = floor((box.left - border) * scale - window->left);
    double right = ceil((box.right + border) * scale - window->left);

    return (struct stretch){(long)fmin(fmax(left, 0), window->width),
                            (long)fmin(fmax(right, 0), window->width)};
}

/* From the first to the last pixel of `within` that is paler than the background. */
static struct stretch pale_stretch(const struct background *background, const uint8_t *row,
                                   struct stretch within)
{
    while (within.left < within.right && !is_paler(background, row, within.left))
        within.left++;
    while (within.left < within.right && !is_paler(background, row, within.right - 1))
        within.right--;
    return within;
}

static bool begins_card(const struct search *search, const uint8_t *row, struct stretch pale)
{
    long x = pale.left;

    while (x < pale.right && is_paler(search->background, row, x))
        x++;
    return (double)(x - pale.left) >= CARD_WIDTH_MM * search->window->x_dpi / MM_PER_INCH;
}

static bool add_panel(struct search *search, struct panel panel)
{
    struct background *background = search->background;

    if (background->panel_count == search->capacity) {
        struct panel *more = reallocarray(
            background->panels, search->capacity = 2 * search->capacity + 8, sizeof *more);

        if (!more)
            return FAIL("Out of memory");
        background->panels = more;
    }
    background->panels[background->panel_count++] = panel;
    return true;
}

static bool search_row(void *context, uint8_t *row)
{
    struct search *search = context;
    struct background *background = search->background;
    double dots = background->dpi / search->window->x_dpi;
    double y = search->y++;
    struct stretch pale = pale_stretch(
        background, row, stretch_of(background, search->window, background->box, -2 * dots));
    struct box box = {(double)pale.left * dots, y * dots, (double)pale.right * dots,
                      (y + 1) * dots};

    if (box_is_empty(box) || box.top < background->box.top || box.top >= background->box.bottom)
        return true;
    if (background->panel_count > 0) {
        struct box *last = &background->panels[background->panel_count - 1].box;

        if (last->bottom >= box.top || background->panel_count == MAX_PANELS) {
            *last = box_union(*last, box);
            return true;
        }
    }
    return add_panel(search, (struct panel){box, begins_card(search, row, pale)});
}

bool background_find_panels(struct background *background, struct document *document,
                            const struct document_page *page, const struct window *window)
{
    return document_draw(document, page, window, search_row,
                         &(struct search){.background = background, .window = window});
}

/* Pale lettering shows only on some background, so it keeps a border. A card keeps none, and not
 * its own outermost pixels either, which are mixed with the background. */
static struct stretch kept_stretch(const struct background *background, const struct window *window,
                                   double y, const uint8_t *row)
{
    double border = LETTERING_BORDER_MM * background->dpi / MM_PER_INCH;
    double edge = 1 + background->dpi / window->y_dpi;
    struct stretch kept = {window->width, 0};

    for (size_t i = 0; i < background->panel_count; i++) {
        const struct panel *panel = &background->panels[i];
        double reach = panel->is_card ? -edge : border;

        if (y < panel->box.top - reach || y > panel->box.bottom + reach)
            continue;

        struct stretch stretch = stretch_of(background, window, panel->box, fmax(reach, 0));

        if (panel->is_card) {
            stretch = pale_stretch(background, row, stretch);
            stretch = (struct stretch){stretch.left + 1, stretch.right - 1};
        }
        kept.left = stretch.left < kept.left ? stretch.left : kept.left;
        kept.right = stretch.right > kept.right ? stretch.right : kept.right;
    }
    return kept;
}

void background_clear(const struct background *background, const struct window *window, unsigned y,
                      uint8_t *row)
{
    if (box_is_empty(background->box))
        return;

    double dots = background->dpi / window->y_dpi;
    double middle = (window->top + y + 0.5) * dots;

    if (middle < background->box.top - dots - 1 || middle > background->box.bottom + dots + 1)
        return;

    struct stretch all = stretch_of(background, window, background->box, 1);
    struct stretch kept = kept_stretch(background, window, middle, row);

    for (long x = all.left; x < all.right; x++) {
        uint8_t *pixel = row + x * background->channels;

        if (x >= kept.left && x < kept.right)
            continue;
        for (unsigned i = 0; i < background->channels; i++)
            pixel[i] = pixel[i] >= background->color[i]
                           ? WHITE
                           : (uint8_t)(pixel[i] * WHITE / background->color[i]);
    }
}

void background_free(struct background *background)
{
    free(background->panels);
    *background = (struct background){0};
}
