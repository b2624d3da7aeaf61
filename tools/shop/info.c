#include "escpos/info.h"
#include "cupsjob/command_names.h"
#include "tools/arguments.h"
#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/shop/asking.h"
#include "tools/shop/fields.h"

static const struct syntax syntax = {
    "Usage: escposctl info [OPTION]...\n"
    "Asks the printer for its model, serial number, firmware, fitted options and\n"
    "counters. What it does not answer is shown as unknown. Nothing is printed or\n"
    "changed. CUPS must be on this computer.\n"
    "\n" QUEUE_HELP "  -j, --json              write one JSON object\n"
    "  -t, --timeout SECONDS   how long to wait before cancelling (default 90)\n"
    "\nExamples:\n"
    "  escposctl info\n"
    "  escposctl info -d till --json\n",
    .flags = "djt",
};

static const char *const names[ESCPOS_INFO_COUNT] = {
    [ESCPOS_INFO_MANUFACTURER] = "manufacturer",
    [ESCPOS_INFO_PRODUCT] = "product",
    [ESCPOS_INFO_MODEL_NUMBER] = "model_number",
    [ESCPOS_INFO_SERIAL_NUMBER] = "serial_number",
    [ESCPOS_INFO_FIRMWARE] = "firmware",
    [ESCPOS_INFO_FIRMWARE_PART] = "firmware_part",
    [ESCPOS_INFO_BOOT_FIRMWARE] = "boot_firmware",
    [ESCPOS_INFO_BOOT_FIRMWARE_PART] = "boot_firmware_part",
    [ESCPOS_INFO_KNIFE] = "knife",
    [ESCPOS_INFO_CHEQUE_READER] = "cheque_reader",
    [ESCPOS_INFO_IMAGER] = "imager",
    [ESCPOS_INFO_TWO_BYTE_FONTS] = "two_byte_fonts",
    [ESCPOS_INFO_RECEIPT_LINES] = "receipt_lines",
    [ESCPOS_INFO_CUTS] = "cuts",
    [ESCPOS_INFO_SLIP_CHARACTERS] = "slip_characters",
    [ESCPOS_INFO_CHEQUE_READS] = "cheque_reads",
    [ESCPOS_INFO_HOURS] = "hours",
    [ESCPOS_INFO_KNIFE_JAMS] = "knife_jams",
    [ESCPOS_INFO_COVER_OPENINGS] = "cover_openings",
    [ESCPOS_INFO_FLASH_CYCLES] = "flash_cycles",
};

static void print_item(struct fields *fields, const char *name, const struct escpos_info *info)
{
    if (info->kind == ESCPOS_VALUE_FLAG)
        fields_flag(fields, name, true, info->number);
    else if (info->kind == ESCPOS_VALUE_COUNT)
        fields_count(fields, name, true, info->number);
    else
        fields_text(fields, name, info->kind == ESCPOS_VALUE_TEXT ? info->text : NULL);
}

static void print_info(const struct shop_queue *queue, const struct reply *replies, bool json)
{
    struct fields fields = {.json = json};
    bool answered = false;

    fields_text(&fields, "queue", queue->name);
    fields_text(&fields, "model", queue->model->name);
    for (int item = 0; item < ESCPOS_INFO_COUNT; item++) {
        struct escpos_info info =
            escpos_decode_info(queue->model, item, replies[item].bytes, replies[item].size);

        print_item(&fields, names[item], &info);
        answered |= replies[item].size > 0;
    }
    fields_end(&fields);
    if (!answered)
        cli_error("warning: the printer answered nothing; asking it takes a two-way link");
}

static int show_info(const struct arguments *arguments)
{
    struct shop_queue queue;
    struct reply_socket socket;

    if (!queue_choose(arguments->queue, &queue))
        return CLI_FAILED;

    g_autofree char *command = asking_begin(&socket, COMMAND_INFO);
    struct command_job command_job = {"Printer information", command, .timeout = arguments->timeout,
                                      .leaves_no_record = true};

    if (!command || !asking_run(&socket, &queue, &command_job))
        return CLI_FAILED;
    print_info(&queue, socket.replies, arguments->json);
    return CLI_OK;
}

int info_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){.timeout = 90}, show_info);
}
