/* PrintSelfTestPage: a sample of everything that the driver assumes a printer can do. Text comes
 * first and pictures last, so that a picture that goes wrong spoils as little as it can. */
#include "config.h"

#include "cupsjob/command_names.h"
#include "escpos/command.h"
#include "filter/command/action.h"
#include "filter/command/selftest_page.h"
#include "filter/text/document.h"

enum { CODES_GAP_ROWS = 16 };

/* As markup, they are printed just as a receipt's would be: by the printer, or as pictures. At the
 * left, their dots come in aligned pairs, which spell no command if they are taken for text. */
static const char codes[] = "|{code: 400638133393; option: ean 2 64 hri}\n"
                            "|{code: Test-128; option: code128 2 64 hri}\n"
                            "|{code: QR test; option: qrcode 4 m}\n";

/* Keeps what describes the printer, and none of the queue's habits for receipts. */
static struct settings test_settings(const struct settings *queue)
{
    return (struct settings){
        .model = queue->model,
        .head = queue->head,
        .image_command = queue->image_command,
        .color = queue->color,
        .paper_color = queue->paper_color,
        .station = queue->station,
        .native_qr = queue->native_qr,
        .speed = queue->speed,
        .logo = queue->logo,
        .cut = queue->cut == CUT_NEVER ? CUT_NEVER : CUT_END_OF_JOB,
        .extra_feed_mm = queue->cut == CUT_NEVER ? queue->extra_feed_mm : 0,
        .max_gap_mm = GAP_KEEP,
        .text_width = 1,
        .text_height = 1,
        .text_color = INK_BLACK,
    };
}

static void show_title(struct selftest_page *test)
{
    const struct settings *settings = test->settings;
    struct escpos_style large = SELFTEST_STYLE(.bold = true);

    large.width = large.height = 2;
    selftest_styled_line(test, large, "Self-test");
    selftest_line(test, "%s %s", settings->model->manufacturer, settings->model->product);
    selftest_line(test, "PaperWidth=%s, %u dots", settings->head->name, settings->head->dots);
    selftest_line(test, "%s", PACKAGE_STRING);
}

/* The page is far shorter than the limit on a job's length, so its rows are not counted. */
static bool print_receipt(struct selftest_page *test, const struct job *job,
                          struct printout *printout)
{
    const struct settings *settings = test->settings;

    show_title(test);
    selftest_text_samples(test);
    selftest_picture_samples(test);
    selftest_heading(test, "Codes: scan them");
    selftest_line(test, "Bars by the %s,",
                  escpos_has(settings->model, ESCPOS_HAS_BAR_CODES) ? "printer" : "driver");
    selftest_line(test, "QR code by the %s", settings->native_qr ? "printer" : "driver");
    escpos_feed(&test->out, settings->model, CODES_GAP_ROWS);
    if (!printout_write(printout, &test->out, 0) ||
        !document_print(job, printout, DOCUMENT_MARKUP, codes, sizeof codes - 1))
        return false;
    selftest_heading(test, "End");
    selftest_line(test, "%s",
                  settings->cut == CUT_NEVER ? "Not cut: CutMedia=Never"
                                             : "Cut 2 mm below this line");
    return printout_write(printout, &test->out, 0);
}

static bool print_form(struct selftest_page *test, struct printout *printout)
{
    selftest_text_width(test);
    escpos_text_end(&test->text);
    selftest_form_sample(test);
    return printout_write(printout, &test->out, 0);
}

static bool print(struct action *action)
{
    const struct job *asked = action->job;
    struct job job = {
        .title = asked->title, .copies = 1, .settings = test_settings(&asked->settings)};
    const struct settings *settings = &job.settings;
    struct escpos_text_format format = {settings->model, settings->head, settings->station,
                                        settings_image_format(settings).two_color_paper};
    struct selftest_page test = {.settings = settings};
    struct printout *printout = printout_new(&job);

    if (!printout)
        return false;
    test.text = escpos_text_begin(&format, &test.out);

    bool done = settings->station == ESCPOS_RECEIPT ? print_receipt(&test, &job, printout)
                                                    : print_form(&test, printout);

    escpos_buffer_free(&test.out);
    return printout_finish(printout, done);
}

const struct action_kind action_self_test = {COMMAND_SELF_TEST, "", .run = print};
