#include "cupsjob/settings.h"

struct escpos_image_format settings_image_format(const struct settings *settings)
{
    return (struct escpos_image_format){
        .model = settings->model,
        .head = settings->head,
        .command = settings->image_command,
        .two_color_paper = settings->color || settings->paper_color != PAPER_AUTO,
    };
}

static enum halftone_target halftone_target(const struct settings *settings)
{
    if (settings->station != ESCPOS_RECEIPT)
        return HALFTONE_IMPACT;
    if (!settings->color)
        return HALFTONE_BLACK;
    return settings->paper_color == PAPER_BLUE ? HALFTONE_BLACK_BLUE : HALFTONE_BLACK_RED;
}

struct halftone_format settings_halftone_format(const struct settings *settings, unsigned width,
                                                unsigned channels)
{
    return (struct halftone_format){
        .width = width,
        .channels = channels,
        .method = settings->halftone,
        .target = halftone_target(settings),
        .darkness = settings->darkness,
    };
}
