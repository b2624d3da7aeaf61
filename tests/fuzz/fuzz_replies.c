/* Any bytes as the printer's reply to a cheque read, and to each query about itself. */
#include <stdlib.h>
#include <string.h>

#include "escpos/cheque.h"
#include "escpos/code_line.h"
#include "escpos/info.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require_digits(const char *number)
{
    if (number[strspn(number, "0123456789")])
        abort();
}

static void require_printable(const char *text)
{
    for (; *text; text++)
        if (*text < ' ' || *text > '~')
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct escpos_model *models[] = {escpos_model_named("a776"), escpos_default_model()};
    char line[ESCPOS_MAX_REPLY];

    escpos_decode_cheque(data, size, line);
    require_printable(line);

    struct escpos_code_line numbers = escpos_parse_code_line(line);

    require_digits(numbers.account);
    require_digits(numbers.cheque);
    require_digits(numbers.amount);
    for (int item = 0; item < ESCPOS_INFO_COUNT; item++)
        for (size_t i = 0; i < sizeof models / sizeof(const struct escpos_model *); i++) {
            struct escpos_info info = escpos_decode_info(models[i], item, data, size);

            require_printable(info.text);
        }
    return 0;
}
