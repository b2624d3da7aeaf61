/* ReceiptLine, as far as its lines: see no_typesetter.c. */
#include "tests/fuzz/text_job.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_text_job(DOCUMENT_MARKUP, data, size);
    return 0;
}
