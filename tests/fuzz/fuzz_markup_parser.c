/* ReceiptLine, to printer commands; lines that would be drawn are left blank. */
#include "tests/fuzz/text_job.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_text_job(DOCUMENT_MARKUP, data, size);
    return 0;
}
