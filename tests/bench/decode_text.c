/* Reads documents that each end in a NUL, and writes them so in UTF-8, as the text filter would
 * read them. Each is preceded by a ? if there was a warning, and by a space if not. */
#include <stdio.h>
#include <stdlib.h>

#include "filter/text/decoder.h"
#include "filter/text/guess.h"

int main(void)
{
    char *document = NULL;
    size_t room = 0;

    guess_keep_converters();
    for (ssize_t size; (size = getdelim(&document, &room, '\0', stdin)) > 0;) {
        struct report report = {0};
        struct decoder decoder;

        if (!decoder_open(&decoder, document, size - 1, NULL, &report))
            exit(EXIT_FAILURE);
        putchar(report.warning_count ? '?' : ' ');
        for (int32_t character; (character = decoder_next(&decoder)) != DECODER_END;) {
            char bytes[8] = "\ufffd";

            if (character != DECODER_INVALID)
                bytes[g_unichar_to_utf8(character, bytes)] = '\0';
            fputs(bytes, stdout);
        }
        putchar('\0');
        decoder_close(&decoder);
    }
    free(document);
    return EXIT_SUCCESS;
}
