/* Bytes on their way to a printer. Encoders append whole commands, so a buffer can be sent
 * between any two calls without splitting one. */
#ifndef ESCPOS_BUFFER_H
#define ESCPOS_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts zeroed. Once `failed` is set (out of memory) its content must not be sent. */
struct escpos_buffer {
    uint8_t *data;
    size_t size;
    size_t capacity;
    bool failed;
};

void escpos_append(struct escpos_buffer *buffer, const void *data, size_t size);

/* Frees the memory and leaves the buffer empty and usable. */
void escpos_buffer_free(struct escpos_buffer *buffer);

/* Appends the bytes listed. For the encoders in escpos/ alone. */
#define ESCPOS_PUT(buffer, ...)                                                                    \
    escpos_append(buffer, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

/* A two-byte operand, low byte first. */
#define ESCPOS_WORD(value) (uint8_t)((value) & 0xff), (uint8_t)((value) >> 8)

#endif
