#include "escpos/code_line.h"

#include <string.h>

#define DIGITS "0123456789"

enum { ROUTING_DIGITS = 9, SHORTEST_SERIAL = 3, LONGEST_SERIAL = 5 };

/* Copies the characters that are among `kept`, from `start` to just before `end`. */
static void copy_field(char *field, const char *start, const char *end, const char *kept)
{
    for (; start < end; start++)
        if (strchr(kept, *start))
            *field++ = *start;
    *field = '\0';
}

/* The last `symbol` before `end`, or NULL. */
static const char *last_of(const char *start, const char *end, char symbol)
{
    return memrchr(start, symbol, end - start);
}

/* The digits between the first and the last `symbol`. */
static void copy_enclosed(char *field, const char *start, const char *end, char symbol)
{
    const char *last = last_of(start, end, symbol);

    if (last)
        copy_field(field, strchr(start, symbol), last, DIGITS);
}

static enum escpos_check_digit verify(const char *routing)
{
    static const unsigned weights[] = {3, 7, 1};
    unsigned sum = 0;

    if (!*routing || strchr(routing, '-'))
        return ESCPOS_CHECK_DIGIT_NONE;
    for (size_t i = 0; routing[i]; i++)
        sum += weights[i % 3] * (routing[i] - '0');
    return strlen(routing) == ROUTING_DIGITS && sum % 10 == 0 ? ESCPOS_CHECK_DIGIT_RIGHT
                                                              : ESCPOS_CHECK_DIGIT_WRONG;
}

/* Some banks put the cheque's number first, set off from a longer account number. */
static void split_leading_serial(struct escpos_code_line *numbers, const char *start)
{
    const char *serial = start + strspn(start, " U");
    size_t length = strspn(serial, DIGITS);
    size_t rest = strlen(numbers->account) - length;

    if (length < SHORTEST_SERIAL || length > LONGEST_SERIAL || rest <= length ||
        (serial[length] != ' ' && serial[length] != 'U'))
        return;
    copy_field(numbers->cheque, serial, serial + length, DIGITS);
    memmove(numbers->account, numbers->account + length, rest + 1);
}

/* The account number ends at the last U. On a business cheque, whose number stands before the
 * routing number, what follows that U is the bank's own code. */
static void parse_on_us(struct escpos_code_line *numbers, const char *start, const char *end)
{
    const char *account_end = last_of(start, end, 'U');

    if (!account_end)
        return;
    copy_field(numbers->account, start, account_end, DIGITS);
    if (!*numbers->account)
        return;
    if (!*numbers->cheque)
        copy_field(numbers->cheque, account_end, end, DIGITS);
    if (!*numbers->cheque && numbers->check_digit != ESCPOS_CHECK_DIGIT_NONE)
        split_leading_serial(numbers, start);
}

struct escpos_code_line escpos_parse_code_line(const char *line)
{
    struct escpos_code_line numbers = {0};
    const char *routing = strchr(line, 'T');
    const char *on_us = routing ? strchr(routing + 1, 'T') : NULL;

    if (!on_us || strchr(on_us + 1, 'T') || strchr(line, '?'))
        return numbers;

    const char *amount = strchrnul(on_us, 'A');

    copy_field(numbers.routing, routing, on_us, DIGITS "-");
    numbers.check_digit = verify(numbers.routing);
    copy_enclosed(numbers.cheque, line, routing, 'U');
    parse_on_us(&numbers, on_us + 1, amount);
    copy_enclosed(numbers.amount, amount, amount + strlen(amount), 'A');
    return numbers;
}
