#include "filter/pdf/grey_loss.h"

#include <stdlib.h>
#include <string.h>

enum {
    FAINT = 48, /* between two greys */
    FAINT_EDGES = 6,
    FAINT_ROWS = 6,
    MOST_GREYS = 12, /* in a row; a picture has more, and its noise would look like marks */
    BARE_WIDTH = 32,
    BARE_ROWS = 20, /* room for a line of small text */
};

static unsigned count_greys(const uint8_t *ink, size_t width)
{
    bool seen[UINT8_MAX + 1] = {false};
    unsigned count = 0;

    for (size_t x = 0; x < width; x++) {
        count += !seen[ink[x]];
        seen[ink[x]] = true;
    }
    return count;
}

/* The first look at a page is not anti-aliased, so lettering alternates between just two greys. */
static bool has_faint_marks(const uint8_t *ink, size_t width)
{
    int before = -1;
    unsigned edges = 0;

    for (size_t x = 1; x < width && edges < FAINT_EDGES; x++) {
        if (ink[x] == ink[x - 1])
            continue;
        edges = abs(ink[x] - ink[x - 1]) >= FAINT ? 0 : ink[x] == before ? edges + 1 : 1;
        before = ink[x - 1];
    }
    return edges == FAINT_EDGES && count_greys(ink, width) <= MOST_GREYS;
}

/* If the two greys are the same, the tint looks empty. */
static bool is_bare_tint(const uint8_t *ink, size_t width)
{
    return width >= BARE_WIDTH && ink[0] != 0 && memcmp(ink, ink + 1, width - 1) == 0;
}

bool grey_loss_is_suspected(const struct grey_loss *loss)
{
    return loss->found || (!loss->tint_is_marked && loss->tint_rows >= BARE_ROWS);
}

void grey_loss_add_row(struct grey_loss *loss, unsigned y, const uint8_t *ink, size_t width)
{
    const bool follows = y == loss->last_y + 1;

    if (!follows || ink[0] != loss->tint)
        *loss = (struct grey_loss){.found = grey_loss_is_suspected(loss),
                                   .faint_rows = follows ? loss->faint_rows : 0,
                                   .tint = ink[0]};
    loss->last_y = y;
    loss->tint_rows++;
    loss->tint_is_marked = loss->tint_is_marked || !is_bare_tint(ink, width);
    loss->faint_rows = has_faint_marks(ink, width) ? loss->faint_rows + 1 : 0;
    loss->found |= loss->faint_rows >= FAINT_ROWS;
}
