/* Any XML is refused with a reason, or gives whole commands. Only <pulse> and <command> can open
 * the drawer. */
#include <assert.h>

#include "escpos/epson_parse.h"
#include "server/epos/document.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_commands(const struct escpos_buffer *out)
{
    struct epson_command command;

    for (size_t at = 0; at < out->size; at += command.length) {
        assert(epson_parse(out->data + at, out->size - at, &command) == EPSON_PARSED);
        assert(command.id != EPSON_DRAWER && command.id != EPSON_REALTIME_DRAWER &&
               command.id != EPSON_UNKNOWN);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct escpos_model *model = escpos_model_named(size % 2 ? "generic58" : "a776");
    struct epos_document document;
    enum epos_read_result result =
        epos_document_read(&document, model->heads, (const char *)data, size);

    assert((result == EPOS_READ) == !*document.error);
    if (result == EPOS_READ && !document.printout.may_open_drawer)
        check_commands(&document.printout.out);
    epos_document_free(&document);
    return 0;
}
