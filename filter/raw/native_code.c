#include "filter/raw/native_code.h"

#include "filter/raw/print.h"

bool place_native_code(const struct epson *epson, unsigned width, unsigned widest,
                       struct escpos_code *code)
{
    struct area area = head_area(epson);
    unsigned dots = epson->settings->head->dots, right = dots - area.left - area.width;
    bool is_as_head = area.alignment == ESCPOS_CENTER
                          ? area.left == right
                          : area.alignment == ESCPOS_RIGHT && right == 0;

    code->alignment = is_as_head ? area.alignment : ESCPOS_LEFT;
    code->left_margin = is_as_head ? 0 : area_start(&area, width);
    return on_plain_receipt(epson) && !has_rules(epson) && !area.upside_down &&
           epson->line.x == 0 && code->left_margin + widest <= dots;
}
