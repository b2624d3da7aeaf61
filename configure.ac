AC_PREREQ([2.69])
AC_INIT([printer-driver-escpos], [0.2.0])
AC_CONFIG_SRCDIR([escpos/model.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG

dnl CUPS looks for filters, backends and MIME rules in its own folders, whatever the prefix.
AC_PATH_PROG([CUPS_CONFIG], [cups-config])
AS_IF([test -z "$CUPS_CONFIG"], [AC_MSG_ERROR([cups-config not found; install libcups2-dev])])
AC_SUBST([CUPS_LIBS], [$($CUPS_CONFIG --libs)])
AC_ARG_WITH([cups-serverbin],
    [AS_HELP_STRING([--with-cups-serverbin=DIR], [folder of CUPS's filter/ and backend/])],
    [], [with_cups_serverbin=$($CUPS_CONFIG --serverbin)])
AC_ARG_WITH([cups-datadir],
    [AS_HELP_STRING([--with-cups-datadir=DIR], [folder of CUPS's mime/ and model/])],
    [], [with_cups_datadir=$($CUPS_CONFIG --datadir)])
AC_SUBST([CUPS_SERVERBIN], [$with_cups_serverbin])
AC_SUBST([CUPS_DATADIR], [$with_cups_datadir])
AC_PATH_PROG([PPDC], [ppdc])
AS_IF([test -z "$PPDC"], [AC_MSG_ERROR([ppdc not found; install cups-ppdc])])

dnl RUNS_PROGRAM(MACRO, NAME, FOLDER) defines MACRO as the path of a program that the driver runs.
AC_DEFUN([RUNS_PROGRAM], [
    AC_PATH_PROG([$1], [$2], [$3/$2], [$3$PATH_SEPARATOR$PATH])
    AC_DEFINE_UNQUOTED([$1], ["$$1"], [Path of the program $2.])])
RUNS_PROGRAM([GHOSTSCRIPT], [gs], [/usr/bin])
RUNS_PROGRAM([PDFTOCAIRO], [pdftocairo], [/usr/bin])
RUNS_PROGRAM([PDFINFO], [pdfinfo], [/usr/bin])
RUNS_PROGRAM([PDFFONTS], [pdffonts], [/usr/bin])
RUNS_PROGRAM([FC_LIST], [fc-list], [/usr/bin])
RUNS_PROGRAM([CUPSFILTER], [cupsfilter], [/usr/sbin])
AC_DEFINE_UNQUOTED([STOCK_FILTER_DIR], ["$($CUPS_CONFIG --serverbin)/filter"],
    [Folder of CUPS's own filters.])

PKG_CHECK_MODULES([PICTURE], [libpng libjpeg libexif libtiff-4 >= 4.5])
AC_CHECK_LIB([gif], [DGifOpen], [PICTURE_LIBS="$PICTURE_LIBS -lgif"],
    [AC_MSG_ERROR([giflib not found; install libgif-dev])])
PKG_CHECK_MODULES([UCHARDET], [uchardet])
PKG_CHECK_MODULES([SERVER], [libmicrohttpd expat glib-2.0])
PKG_CHECK_MODULES([PANGO], [pangocairo])
PKG_CHECK_MODULES([USB], [libusb-1.0])
AC_CHECK_LIB([zint], [ZBarcode_Create], [AC_SUBST([ZINT_LIBS], [-lzint])],
    [AC_MSG_ERROR([libzint not found; install libzint-dev])])

dnl Only the tests need these; `make check` says which is missing.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [AC_MSG_WARN([cmocka not found; make check needs it])])
AC_ARG_VAR([PYTHON], [a Python 3 with pytest, pycups, Pillow, NumPy and ReportLab, for the tests])
AC_CACHE_CHECK([for a Python that can run the tests], [ac_cv_path_PYTHON],
    [AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
        [AS_IF([$ac_path_PYTHON -c 'import pytest, xdist, cups, PIL, numpy, reportlab' 2>/dev/null],
            [ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:])],
        [ac_cv_path_PYTHON=no], [$PATH$PATH_SEPARATOR/usr/bin])])
AC_SUBST([PYTHON], [$ac_cv_path_PYTHON])

dnl ADD_FLAG(VARIABLE, FLAG) appends FLAG if a program builds with it, free of warnings.
AC_DEFUN([ADD_FLAG], [
    AC_MSG_CHECKING([whether $CC takes $2])
    saved_CFLAGS=$CFLAGS
    CFLAGS="$CFLAGS -Werror $2"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <string.h>]])],
        [AC_MSG_RESULT([yes]); $1="$$1 $2"], [AC_MSG_RESULT([no])])
    CFLAGS=$saved_CFLAGS])

PROJECT_CFLAGS="-std=gnu11 -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes"
PROJECT_CFLAGS="$PROJECT_CFLAGS -Wmissing-prototypes -Wwrite-strings -Wvla -Wundef -Wpointer-arith"
ADD_FLAG([PROJECT_CFLAGS], [-fstack-protector-strong])
ADD_FLAG([PROJECT_CFLAGS], [-fstack-clash-protection])
ADD_FLAG([PROJECT_CFLAGS], [-fcf-protection])
ADD_FLAG([PROJECT_CFLAGS], [-fPIE])
ADD_FLAG([PROJECT_LDFLAGS], [-pie])
ADD_FLAG([PROJECT_LDFLAGS], [-Wl,-z,relro,-z,now,--as-needed])
dnl At -O2, GCC vectorises only loops that need no remainder; pixel rows have any length.
ADD_FLAG([PROJECT_CFLAGS], [-ftree-vectorize])
ADD_FLAG([PROJECT_CFLAGS], [-fvect-cost-model=dynamic])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [PROJECT_CFLAGS="$PROJECT_CFLAGS -Werror"])

AC_ARG_ENABLE([sanitizers], [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])],
    [], [enable_sanitizers=no])
AC_ARG_ENABLE([fuzzers],
    [AS_HELP_STRING([--enable-fuzzers], [build the libFuzzer targets; needs CC=clang])])
AM_CONDITIONAL([FUZZERS], [test "$enable_fuzzers" = yes])
AS_IF([test "$enable_fuzzers" = yes],
    [enable_sanitizers=yes PROJECT_CFLAGS="$PROJECT_CFLAGS -fsanitize=fuzzer-no-link"])
AS_IF([test "$enable_sanitizers" = yes],
    [PROJECT_CFLAGS="$PROJECT_CFLAGS -fsanitize=address,undefined -fno-sanitize-recover=all"],
    [AS_CASE(["$CPPFLAGS $CFLAGS"], [*_FORTIFY_SOURCE*], [],
        [ADD_FLAG([PROJECT_CFLAGS], [-D_FORTIFY_SOURCE=2])])])
AM_CONDITIONAL([SANITIZERS], [test "$enable_sanitizers" = yes])
AC_SUBST([FUZZED], [$enable_fuzzers])
AC_SUBST([SANITIZED], [$enable_sanitizers])
AC_SUBST([PROJECT_CFLAGS])
AC_SUBST([PROJECT_LDFLAGS])
AC_SUBST([FUZZ_LDFLAGS], ["$PROJECT_LDFLAGS -fsanitize=fuzzer"])

AC_CONFIG_FILES([Makefile tests/build.env])
dnl So that escposctl finds the MIME rules when it runs from the build tree.
AC_CONFIG_LINKS([ppd/escpos.types:ppd/escpos.types ppd/escpos.convs:ppd/escpos.convs])
AC_OUTPUT
