# One non-recursive build; each part adds to these variables in its own local.am.
noinst_LIBRARIES = libescpos.a libimage.a libcupsjob.a libfilter.a
libescpos_a_SOURCES =
libimage_a_SOURCES =
libcupsjob_a_SOURCES =
libfilter_a_SOURCES =
bin_PROGRAMS = escposctl
escposctl_SOURCES =
escposctl_LDADD =
cupsfilter_PROGRAMS =
cupsbackend_PROGRAMS =
check_PROGRAMS =
noinst_PROGRAMS =
UNIT_TESTS =
dist_man_MANS =
CLEANFILES =
EXTRA_DIST = LICENSE README.md debian docs scripts .ci .clang-format .clang-tidy .flake8

cupsfilterdir = $(CUPS_SERVERBIN)/filter
cupsbackenddir = $(CUPS_SERVERBIN)/backend
cupsmimedir = $(CUPS_DATADIR)/mime
cupsppddir = $(CUPS_DATADIR)/model/escpos

AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-DFILTER_DIR='"$(cupsfilterdir)"' -DBACKEND_DIR='"$(cupsbackenddir)"' \
	-DPPD_DIR='"$(cupsppddir)"' -DPKGDATA_DIR='"$(pkgdatadir)"' \
	-DMIME_DIR='"$(cupsmimedir)"' \
	$(PICTURE_CFLAGS) $(PANGO_CFLAGS) $(USB_CFLAGS) $(UCHARDET_CFLAGS) $(SERVER_CFLAGS) \
	$(CMOCKA_CFLAGS)
AM_CFLAGS = $(PROJECT_CFLAGS)
AM_LDFLAGS = $(PROJECT_LDFLAGS)

CORE_LIBS = libescpos.a libimage.a
CUPSJOB_LIBS = libcupsjob.a $(CORE_LIBS) $(CUPS_LIBS)
FILTER_LIBS = libfilter.a $(CUPSJOB_LIBS)
UNIT_LIBS = $(CORE_LIBS) $(CMOCKA_LIBS)
ARFLAGS = cr

AM_DISTCHECK_CONFIGURE_FLAGS = \
	--with-cups-serverbin='$${prefix}/lib/cups' --with-cups-datadir='$${prefix}/share/cups'

include escpos/local.am
include image/local.am
include cupsjob/local.am
include filter/local.am
include filter/route/local.am
include filter/raster/local.am
include filter/pdf/local.am
include filter/typeset/local.am
include filter/markup/local.am
include filter/text/local.am
include filter/command/local.am
include filter/raw/local.am
include backend/local.am
include server/local.am
include ppd/local.am
include virtual/local.am
include virtual/simulator/local.am
include tools/jobs/local.am
include tools/preview/local.am
include tools/setup/local.am
include tools/shop/local.am
include tools/local.am
include tests/local.am
