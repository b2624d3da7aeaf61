#include "filter/raw/logos.h"

#include "escpos/epson_equivalents.h"
#include "escpos/flash.h"
#include "filter/raw/print.h"

enum {
    KEY_CHARACTERS = 95,
    PRINT_LOGO_SIZE = 4,     /* of FS p */
    TYPICAL_LOGO_ROWS = 100, /* for the length limit: only the printer knows the height */
    FLASH_PAUSE_US = 100000, /* the printer is deaf while it writes */
};

/* FS p's number is the slot, and GS / prints slot 0. A key of two digits is read as a number, and
 * the other keys are counted from the first, two spaces, which is slot 1. */
static unsigned slot_of(enum memory memory, unsigned key)
{
    unsigned first = key & 0xff, second = key >> 8;

    if (memory == MEMORY_LOGOS || memory == MEMORY_IMAGE)
        return key;
    if (g_ascii_isdigit(first) && g_ascii_isdigit(second))
        return 10 * (first - '0') + (second - '0');
    return ((first - ' ') * KEY_CHARACTERS + (second - ' ') + 1) % (ESCPOS_MAX_LOGO_SLOT + 1);
}

struct request {
    enum memory memory;
    unsigned key;
    unsigned x_scale;
    unsigned y_scale;
};

static struct request request_of(const struct epson_command *command)
{
    const uint8_t *operands = command->operands;
    unsigned scale = epson_selector(operands[command->operand_count - 1]);

    if (command->id == EPSON_PRINT_IMAGE)
        return (struct request){MEMORY_IMAGE, 0, 1 + scale % 2, 1 + scale / 2};
    if (command->id == EPSON_PRINT_LOGO)
        return (struct request){MEMORY_LOGOS, operands[0], 1 + scale % 2, 1 + scale / 2};
    return (struct request){command->id == EPSON_PRINT_RAM ? MEMORY_RAM : MEMORY_FLASH,
                            epson_word(operands), operands[2], operands[3]};
}

static bool is_valid(const struct request *request)
{
    bool has_key = request->memory == MEMORY_RAM || request->memory == MEMORY_FLASH;

    return request->x_scale - 1 <= 1 && request->y_scale - 1 <= 1 &&
           (!has_key ||
            (g_ascii_isprint(request->key & 0xff) && g_ascii_isprint(request->key >> 8)));
}

static void print_printers_logo(struct epson *epson, const struct epson_command *command,
                                const struct request *request)
{
    struct area area = head_area(epson);
    bool has_stray_byte = command->id == EPSON_PRINT_LOGO && command->length > PRINT_LOGO_SIZE;

    end_line(epson);

    struct escpos_buffer *out = writer_print(&epson->writer, TYPICAL_LOGO_ROWS);

    if (area.left)
        escpos_set_left_margin(out, area.left);
    if (area.alignment != ESCPOS_LEFT)
        escpos_align(out, area.alignment);
    if (escpos_has(epson->settings->model, ESCPOS_HAS_LOGOS))
        escpos_print_scaled_logo(out, slot_of(request->memory, request->key), request->x_scale > 1,
                                 request->y_scale > 1);
    else
        escpos_append(out, command->bytes + has_stray_byte, command->length - has_stray_byte);
    if (area.alignment != ESCPOS_LEFT)
        escpos_align(out, ESCPOS_LEFT);
    if (area.left)
        escpos_set_left_margin(out, 0);
}

void run_print_stored(struct epson *epson, const struct epson_command *command)
{
    struct request request = request_of(command);
    const struct bitmap *stored = store_get(&epson->store, request.memory, request.key);

    if (!is_valid(&request) || command->data_size > 0) {
        warn_out_of_range(epson, command);
    } else if (stored) {
        struct bitmap bitmap = *stored;

        bitmap.x_scale = request.x_scale;
        bitmap.y_scale = request.y_scale;
        print_bitmap(epson, &bitmap, ANCHOR_FOOT);
    } else if (epson->has_reset &&
               (request.memory == MEMORY_IMAGE || request.memory == MEMORY_RAM)) {
        warn(epson, "%s prints a picture that the job has not sent, and is skipped", command->name);
    } else if (on_plain_receipt(epson)) {
        print_printers_logo(epson, command, &request);
    } else {
        warn(epson, "a stored logo cannot be printed on a form or in page mode");
    }
}

static void save_logo(struct epson *epson, const struct bitmap *bitmap, unsigned slot)
{
    const struct settings *settings = epson->settings;
    unsigned width = MIN(bitmap->width, settings->head->dots);

    if (width == 0 || bitmap->height == 0 || bitmap->height > ESCPOS_MAX_LOGO_ROWS) {
        report_warning(epson->report, "Logo %u is not stored: it must have 1 to %d rows", slot,
                       ESCPOS_MAX_LOGO_ROWS);
        return;
    }

    g_autofree struct dot_row *rows = g_new(struct dot_row, bitmap->height);
    uint8_t inks[DOT_ROW_DOTS];

    for (unsigned y = 0; y < bitmap->height; y++) {
        bitmap_row(bitmap, y, inks, width);
        rows[y] = writer_dot_row(&epson->writer, inks, 0, width);
    }
    escpos_store_logo(writer_signal(&epson->writer), settings->model, slot,
                      &(struct escpos_logo){rows, width, bitmap->height});
    message("DEBUG", "Stored the job's picture as logo %u", slot);
    if (writer_send(&epson->writer))
        g_usleep(FLASH_PAUSE_US);
}

/* Flash wears out, so a till that sends its logo with each receipt must not write it. */
void save_logos(struct epson *epson)
{
    bool saves = !epson->writer.begun && escpos_has(epson->settings->model, ESCPOS_HAS_LOGOS);

    for (unsigned i = 0; i < epson->store.count && !epson->writer.failed && !job_cancelled(); i++) {
        const struct stored *stored = &epson->store.pictures[i];
        unsigned slot = slot_of(stored->memory, stored->key);

        if (stored->memory != MEMORY_LOGOS && stored->memory != MEMORY_FLASH)
            continue;
        if (saves)
            save_logo(epson, &stored->bitmap, slot);
        else
            message("DEBUG",
                    "Logo %u serves this job alone, and is not written to the printer's flash",
                    slot);
    }
}
