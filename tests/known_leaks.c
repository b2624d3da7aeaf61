/* Linked into every program of a sanitized build, since CUPS passes no LSAN_OPTIONS to filters. */
#include <sanitizer/asan_interface.h>
#include <sanitizer/lsan_interface.h>

/* NOLINTBEGIN(bugprone-reserved-identifier) */

/* Fontconfig keeps pointers as offsets, so its live memory looks lost. libcups does not free the
 * presets that it makes for a PPD. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\nleak:libcups.so\n";
}

/* Matching those leaks would start the symbolizer at each exit, which takes longer than most jobs.
 * For names in a report, run the program with ASAN_OPTIONS=symbolize=1. */
const char *__asan_default_options(void)
{
    return "symbolize=0";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

/* NOLINTEND(bugprone-reserved-identifier) */
