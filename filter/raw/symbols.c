#include "filter/raw/symbols.h"

#include <zint.h>

#include "escpos/epson_equivalents.h"
#include "filter/raw/matrix.h"
#include "filter/raw/native_code.h"
#include "filter/raw/print.h"

/* As GS ( k numbers them, from 48. */
enum kind { PDF417, QR, MAXICODE, DATABAR, COMPOSITE, AZTEC, DATA_MATRIX };

/* Its settings, from function 65. */
enum { FIRST_SETTING = 65 };
enum { PDF417_COLUMNS, PDF417_ROWS, MODULE, PDF417_ROW_HEIGHT, LEVEL, PDF417_TRUNCATED };
enum { QR_MODEL = 0, MAXICODE_MODE = 0, SHAPE = 1 };

enum {
    DEFAULT_MODULE = 3,
    MAX_MODULE = 16,
    MICRO_QR = '3',
    PDF417_FRAME_MODULES = 69,
    PDF417_COLUMN_MODULES = 17,
    PDF417_MAX_COLUMNS = 30,
    PDF417_MAX_LEVEL = 8,
    MIN_PDF417_MODULE = 2,
};

struct symbol_job {
    enum kind kind;
    struct symbol_modes modes;
    const uint8_t *data;
    size_t size;
};

static bool read_kind(struct epson *epson, const struct epson_command *command, enum kind *kind)
{
    *kind = command->operands[0] - (unsigned)'0';
    if (*kind <= DATA_MATRIX && *kind != COMPOSITE)
        return true;
    warn(epson, "%s is skipped, since its kind of code, %u, cannot be made", command->name,
         command->operands[0]);
    return false;
}

static bool is_valid_setting(enum kind kind, unsigned setting, unsigned value)
{
    if (setting == MODULE)
        return kind == PDF417 || kind == DATABAR ? value >= 2 && value <= 8
                                                 : value >= 1 && value <= MAX_MODULE;
    if (kind == QR)
        return value >= '0' && value <= '3';
    if (kind == PDF417 && setting == PDF417_COLUMNS)
        return value <= PDF417_MAX_COLUMNS;
    if (kind == PDF417 && setting == PDF417_ROWS)
        return value == 0 || (value >= 3 && value <= 90);
    return kind != PDF417 || setting != PDF417_ROW_HEIGHT || (value >= 2 && value <= 8);
}

void run_symbol_setting(struct epson *epson, const struct epson_command *command)
{
    unsigned setting = command->operands[1] - FIRST_SETTING, value = command->operands[2];
    enum kind kind;

    if (!read_kind(epson, command, &kind))
        return;
    if (!is_valid_setting(kind, setting, value)) {
        warn_out_of_range(epson, command);
        return;
    }
    epson->modes.symbols[kind].settings[setting][0] = value;
    epson->modes.symbols[kind].settings[setting][1] = command->data_size ? command->data[0] : 0;
}

void run_symbol_data(struct epson *epson, const struct epson_command *command)
{
    enum kind kind;

    if (!read_kind(epson, command, &kind))
        return;
    g_bytes_unref(epson->symbol_data[kind]);
    epson->symbol_data[kind] = g_bytes_new(command->data, command->data_size);
}

static unsigned setting_or(const struct symbol_job *job, unsigned setting, unsigned otherwise)
{
    return job->modes.settings[setting][0] ? job->modes.settings[setting][0] : otherwise;
}

static unsigned module_of(const struct symbol_job *job)
{
    if (job->kind == MAXICODE)
        return 1;
    return setting_or(job, MODULE, job->kind == DATABAR ? 2 : DEFAULT_MODULE);
}

/* Given as a level, or as tenths of the data's length. Level n has 2 << n check words. */
static int pdf417_level(const struct symbol_job *job)
{
    const uint8_t *setting = job->modes.settings[LEVEL];
    unsigned words = (job->size + 1) / 2 * (setting[0] ? setting[1] : 1) / 10;
    int level = 1;

    if (setting[0] == '0')
        return MIN(epson_selector(setting[1]), PDF417_MAX_LEVEL);
    while (level < PDF417_MAX_LEVEL && 2U << level < words)
        level++;
    return level;
}

static unsigned pdf417_columns_that_fit(const struct epson *epson, unsigned module)
{
    int modules = (int)(print_area(epson).width / module) - PDF417_FRAME_MODULES;

    return CLAMP(modules / PDF417_COLUMN_MODULES, 1, PDF417_MAX_COLUMNS);
}

/* A shape that is too wide even in the smallest modules gives way to one that fits. */
static struct matrix_request pdf417_request(const struct epson *epson, const struct symbol_job *job)
{
    struct matrix_request request = {
        "PDF417",
        setting_or(job, PDF417_TRUNCATED, 0) & 1 ? BARCODE_PDF417COMP : BARCODE_PDF417,
        {pdf417_level(job), setting_or(job, PDF417_COLUMNS, 0), setting_or(job, PDF417_ROWS, 0)},
        .row_modules = setting_or(job, PDF417_ROW_HEIGHT, DEFAULT_MODULE)};
    unsigned most =
        pdf417_columns_that_fit(epson, request.options[1] ? MIN_PDF417_MODULE : module_of(job));
    struct bitmap trial = {0};

    if (matrix_make(NULL, &request, job->data, job->size, &trial) &&
        trial.width > PDF417_FRAME_MODULES + most * PDF417_COLUMN_MODULES) {
        request.options[1] = pdf417_columns_that_fit(epson, module_of(job));
        request.options[2] = 0;
    }
    bitmap_free(&trial);
    return request;
}

/* The first byte of the data says which. */
static struct matrix_request databar_request(struct symbol_job *job)
{
    enum { STACKED = 72, STACKED_OMNIDIRECTIONAL = 73 };
    unsigned type = *job->data++;

    job->size--;
    if (type == STACKED || type == STACKED_OMNIDIRECTIONAL)
        return (struct matrix_request){.name = "GS1 DataBar",
                                       type == STACKED ? BARCODE_DBAR_STK : BARCODE_DBAR_OMNSTK};
    return (struct matrix_request){"GS1 DataBar", BARCODE_DBAR_EXPSTK, .is_gs1 = true};
}

/* Model 1 of QR is printed as model 2, which more scanners read. So are MaxiCode's modes for
 * carriers as the plain mode. */
static struct matrix_request request_of(const struct epson *epson, struct symbol_job *job)
{
    bool is_micro = setting_or(job, QR_MODEL, 0) == MICRO_QR;
    int level = setting_or(job, LEVEL, '0') - '0' + 1;

    switch (job->kind) {
    case PDF417:
        return pdf417_request(epson, job);
    case QR:
        return is_micro ? (struct matrix_request){"Micro QR", BARCODE_MICROQR,
                                                  .options = {MIN(level, 3)}}
                        : (struct matrix_request){"QR", BARCODE_QRCODE, .options = {level}};
    case MAXICODE:
        return (struct matrix_request){
            "MaxiCode", BARCODE_MAXICODE,
            .options = {CLAMP(setting_or(job, MAXICODE_MODE, 0), '4', '6') - '0'}};
    case DATABAR:
        return databar_request(job);
    case AZTEC:
        return (struct matrix_request){.name = "Aztec", BARCODE_AZTEC};
    default:
        return (struct matrix_request){
            "Data Matrix", BARCODE_DATAMATRIX,
            .options = {0, 0, setting_or(job, SHAPE, 0) & 1 ? 0 : DM_SQUARE}};
    }
}

/* The printer's own encoder may pack nothing. */
static bool print_native_qr(struct epson *epson, const struct symbol_job *job,
                            const struct matrix_request *request, const struct bitmap *matrix)
{
    struct escpos_code code = {ESCPOS_QR, matrix->x_scale, .level = request->options[0] - 1};
    struct bitmap widest;

    if (!epson->settings->native_qr || !escpos_code_is_sendable(ESCPOS_QR, job->data, job->size))
        return false;

    g_autofree char *unpacked = g_strnfill(job->size, 'a');

    if (!matrix_make(NULL, request, (const uint8_t *)unpacked, job->size, &widest))
        return false;

    bool fits = place_native_code(epson, bitmap_width(matrix), widest.width * code.module, &code);

    if (fits)
        escpos_print_code(writer_print(&epson->writer, bitmap_height(matrix)), &code, job->data,
                          job->size);
    bitmap_free(&widest);
    return fits;
}

/* Where the job leaves the columns open, the printer's least will do. */
static bool print_native_pdf417(struct epson *epson, const struct symbol_job *job,
                                const struct matrix_request *request, const struct bitmap *matrix)
{
    struct escpos_pdf417 shape = {(matrix->width - PDF417_FRAME_MODULES) / PDF417_COLUMN_MODULES,
                                  matrix->x_scale, request->row_modules * matrix->x_scale};
    struct area area = head_area(epson);
    struct escpos_code place;

    if (!setting_or(job, PDF417_COLUMNS, 0))
        shape.columns = MAX(shape.columns, ESCPOS_MIN_PDF417_COLUMNS);

    unsigned width = (PDF417_FRAME_MODULES + shape.columns * PDF417_COLUMN_MODULES) * shape.module;

    if (!escpos_has(epson->settings->model, ESCPOS_HAS_BAR_CODES) || width > area.width ||
        !escpos_pdf417_is_sendable(&shape, job->data, job->size) ||
        !place_native_code(epson, width, width, &place))
        return false;

    struct escpos_buffer *out = writer_print(&epson->writer, bitmap_height(matrix));

    escpos_set_left_margin(out, area_start(&area, width));
    escpos_print_pdf417(out, &shape, job->data, job->size);
    escpos_set_left_margin(out, 0);
    return true;
}

static bool print_natively(struct epson *epson, const struct symbol_job *job,
                           const struct matrix_request *request, const struct bitmap *matrix)
{
    if (request->symbology == BARCODE_QRCODE)
        return print_native_qr(epson, job, request, matrix);
    return request->symbology == BARCODE_PDF417 && print_native_pdf417(epson, job, request, matrix);
}

/* An Epson leaves out a code that is too wide. Smaller modules lose less. */
static void print_symbol(struct epson *epson, struct symbol_job job)
{
    struct matrix_request request = request_of(epson, &job);
    struct bitmap matrix;

    end_line(epson);
    if (!matrix_make(epson, &request, job.data, job.size, &matrix)) {
        print_line(epson, line_spacing(epson));
        return;
    }

    unsigned module = MIN(module_of(&job), print_area(epson).width / matrix.width);

    if (module < module_of(&job))
        warn(epson, "a %s code is too wide, and is %s", request.name,
             module ? "made smaller" : "not printed");
    matrix.x_scale = matrix.y_scale = module;
    if (module == 0)
        print_line(epson, line_spacing(epson));
    else if (!print_natively(epson, &job, &request, &matrix))
        print_bitmap(epson, &matrix, ANCHOR_TOP);
    bitmap_free(&matrix);
}

void run_symbol_print(struct epson *epson, const struct epson_command *command)
{
    struct symbol_job job = {0};

    if (!read_kind(epson, command, &job.kind))
        return;
    job.modes = epson->modes.symbols[job.kind];
    if (epson->symbol_data[job.kind])
        job.data = g_bytes_get_data(epson->symbol_data[job.kind], &job.size);
    if (job.size > 0)
        print_symbol(epson, job);
    else
        warn(epson, "%s prints a code that has no data, and is skipped", command->name);
}

/* GS Z chooses the kind. ESC Z has a version, a level and the module, and then the data. */
void run_clone_symbol(struct epson *epson, const struct epson_command *command)
{
    static const enum kind kinds[] = {PDF417, DATA_MATRIX, QR};
    static const char levels[] = "LMQH";
    const uint8_t *operands = command->operands;

    if (command->id == EPSON_CLONE_SYMBOL_KIND) {
        epson->modes.clone_symbol = MIN(epson_selector(operands[0]), G_N_ELEMENTS(kinds) - 1);
        return;
    }

    struct symbol_job job = {kinds[epson->modes.clone_symbol], .data = command->data,
                             .size = command->data_size};
    const char *level = memchr(levels, operands[1], sizeof levels - 1);

    if (job.kind != PDF417)
        job.modes.settings[MODULE][0] = MIN(operands[2], MAX_MODULE);
    if (job.kind == QR)
        job.modes.settings[LEVEL][0] = '0' + (level ? level - levels : operands[1] & 3);
    if (job.size > 0)
        print_symbol(epson, job);
}
