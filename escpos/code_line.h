/* The numbers in a cheque's code line, as the United States and Canada lay it out:
 *
 *     [U cheque U]  T routing T  account U [cheque]  [A amount A] */
#ifndef ESCPOS_CODE_LINE_H
#define ESCPOS_CODE_LINE_H

#include "escpos/reply.h"

enum escpos_check_digit {
    ESCPOS_CHECK_DIGIT_NONE, /* no routing number, or a Canadian one */
    ESCPOS_CHECK_DIGIT_RIGHT,
    ESCPOS_CHECK_DIGIT_WRONG,
};

/* Digits, as printed; empty where the line has no such number. */
struct escpos_code_line {
    char routing[ESCPOS_MAX_REPLY]; /* keeps its dash, if it has one */
    char account[ESCPOS_MAX_REPLY];
    char cheque[ESCPOS_MAX_REPLY];
    char amount[ESCPOS_MAX_REPLY]; /* in cents */
    enum escpos_check_digit check_digit;
};

/* `line` is from escpos_decode_cheque(). One with an unreadable character, or in another layout,
 * gives no numbers. */
struct escpos_code_line escpos_parse_code_line(const char *line);

#endif
