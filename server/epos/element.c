#include "server/epos/element.h"

void element_fail(struct epos_element *element, const char *format, ...)
{
    va_list arguments;

    if (*element->error)
        return;

    int length = g_snprintf(element->error, EPOS_ERROR_SIZE, "<%.40s>: ", element->name);

    va_start(arguments, format);
    g_vsnprintf(element->error + length, EPOS_ERROR_SIZE - length, format, arguments);
    va_end(arguments);
}

const char *element_value(const struct epos_element *element, const char *name)
{
    for (char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0)
            return pair[1];
    return NULL;
}

int element_number(struct epos_element *element, const char *name, int least, int most, int absent)
{
    const char *text = element_value(element, name);
    gint64 number;

    if (!text)
        return absent;
    if (g_ascii_string_to_signed(text, 10, least, most, &number, NULL))
        return (int)number;
    element_fail(element, "%s takes %d to %d, not \"%s\"", name, least, most, text);
    return absent;
}

int element_choice(struct epos_element *element, const char *name, const char *choices, int absent)
{
    const char *text = element_value(element, name);

    if (!text)
        return absent;
    for (int index = 0; *choices; index++) {
        size_t length = strcspn(choices, " ");

        if (strlen(text) == length && strncmp(text, choices, length) == 0)
            return index;
        choices += length + (choices[length] == ' ');
    }
    element_fail(element, "there is no %s \"%s\"", name, text);
    return absent;
}

int element_boolean(struct epos_element *element, const char *name, int absent)
{
    int index = element_choice(element, name, "false true 0 1", ABSENT);

    return index == ABSENT ? absent : index % 2;
}

unsigned element_required(struct epos_element *element, const char *name, int most)
{
    if (!element_value(element, name))
        element_fail(element, "%s is missing", name);
    return element_number(element, name, 0, most, 0);
}

int element_color(struct epos_element *element, int absent)
{
    return element_choice(element, "color", "none color_1 color_2 color_3 color_4", absent);
}

int element_font(struct epos_element *element, int absent)
{
    int font = element_choice(element, "font",
                              "font_a special_a font_b font_c font_d font_e special_b", ABSENT);

    return font == ABSENT ? absent : font > 1;
}

void printout_align(struct epos_printout *printout, struct epos_element *element)
{
    int alignment = element_choice(element, "align", "left center right", ABSENT);

    if (alignment != ABSENT)
        epos_put(&printout->out, EPOS_ALIGN, alignment);
}

void printout_begin_block(struct epos_printout *printout)
{
    if (printout->in_line && !printout->in_page)
        epos_put(&printout->out, EPOS_FEED_LINES, 1);
    printout->in_line = false;
    printout->prints = true;
}

void printout_reset(struct epos_printout *printout)
{
    epos_reset(&printout->out);
    epos_use_utf8_and_dots(&printout->out, printout->head->dpi);
    printout->invisible = false;
    printout->text_width = printout->text_height = 1;
}
