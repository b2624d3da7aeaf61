/* Any bytes through the live virtual printer. The first chooses the model, width and paper; the
 * second, a fault that comes and goes on the way. */
#include <assert.h>
#include <sys/param.h>

#include "virtual/simulator/device.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { SHORT_ROLL = 2000, CHUNK = 37 };

static void on_event(void *context, const struct event *event)
{
    (void)context;
    assert(event->kind);
}

static void on_piece(void *context, struct bitmap *bitmap)
{
    (void)context;
    assert(bitmap->inked_rows <= bitmap->rows && piece_rows(bitmap) <= SHORT_ROLL + 1);
    bitmap_clear(bitmap);
}

static void feed(struct device *device, enum fault fault, const uint8_t *data, size_t size)
{
    for (size_t offset = 0; offset < size; offset += CHUNK) {
        if (fault < FAULT_COUNT)
            device_set_fault(device, fault, offset / CHUNK % 3 == 1);
        device_receive(device, data + offset, MIN(CHUNK, size - offset), 0);
        device_work(device, 0);
    }
    device_note_silence(device, NEVER);
    printer_finish(device->printer, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct escpos_model *model = size > 2 ? escpos_model_at(data[0] % 8) : NULL;

    if (!model)
        return 0;

    const struct escpos_head *head = &model->heads[(data[0] & 8) && model->heads[1].name];
    bool color = (data[0] & 16) && escpos_has(model, ESCPOS_HAS_TWO_COLORS);
    struct device device = {
        .setup = {*model, *head, color ? PAPER_RED : PAPER_MONO, SHORT_ROLL,
                  data[0] & 32 ? 200 : 0},
        .observer = {NULL, on_event, on_event, on_piece},
        .buffer_size = 2 * BUSY_MARGIN,
        .xon_xoff = true,
    };

    device_start(&device);
    feed(&device, data[1], data + 2, size - 2);
    device_free(&device);
    return 0;
}
