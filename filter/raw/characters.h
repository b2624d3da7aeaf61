/* Epson's commands for text, its styles and its character sets. */
#ifndef FILTER_RAW_CHARACTERS_H
#define FILTER_RAW_CHARACTERS_H

#include "filter/raw/state.h"

command_handler run_text, run_print_mode, run_style, run_charset, run_kanji_style, run_glyphs;

#endif
