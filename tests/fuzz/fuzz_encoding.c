/* Bytes in an unknown encoding, as far as their characters. */
#include <stdlib.h>

#include "filter/text/decoder.h"
#include "filter/text/guess.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct report report = {0};
    struct decoder decoder;

    guess_keep_converters();
    if (!decoder_open(&decoder, data, size, NULL, &report))
        abort();
    for (size_t count = 0; decoder_next(&decoder) != DECODER_END; count++)
        if (count > 2 * size)
            abort();
    decoder_close(&decoder);
    return 0;
}
