/* Text in any encoding, as far as its lines: see no_typesetter.c. */
#include "tests/fuzz/text_job.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_text_job(DOCUMENT_PLAIN, data, size);
    return 0;
}
