#include "filter/raw/matrix.h"

#include <zint.h>

#include "filter/raw/print.h"

enum { MAX_DATA = 7089 }; /* of any symbol */

static void configure(struct zint_symbol *zint, const struct matrix_request *request)
{
    zint->symbology = request->symbology;
    if (request->options[0])
        zint->option_1 = request->options[0];
    zint->option_2 = request->options[1];
    zint->option_3 = request->options[2];
    /* MaxiCode has hexagons and a fixed size. */
    zint->scale = request->symbology == BARCODE_MAXICODE ? 0.7f : 0.5f;
    zint->show_hrt = 0;
    zint->height = request->row_modules;
    zint->input_mode = (request->is_gs1 ? GS1_MODE | GS1PARENS_MODE | GS1NOCHECK_MODE : DATA_MODE) |
                       HEIGHTPERROW_MODE;
    zint->output_options = OUT_BUFFER_INTERMEDIATE | BARCODE_NO_QUIET_ZONES;
}

bool matrix_make(struct epson *epson, const struct matrix_request *request, const uint8_t *data,
                 size_t size, struct bitmap *matrix)
{
    struct zint_symbol *zint = ZBarcode_Create();
    g_autoptr(GString) copy = g_string_new_len((const char *)data, MIN(size, MAX_DATA + 1));

    if (!zint)
        g_error("Out of memory");
    configure(zint, request);

    bool made = ZBarcode_Encode_and_Buffer(zint, (uint8_t *)copy->str, copy->len, 0) < ZINT_ERROR;

    if (made) {
        *matrix = bitmap_new(zint->bitmap_width, zint->bitmap_height);
        for (size_t i = 0; i < (size_t)matrix->width * matrix->height; i++)
            matrix->inks[i] = zint->bitmap[i] == '1';
    } else if (epson) {
        warn(epson, "\"%.40s\" is not printed, since %s cannot hold it (%s)", copy->str,
             request->name, zint->errtxt);
    }
    ZBarcode_Delete(zint);
    return made;
}
