/* Command files through all of commandtoescpos. The first byte chooses the printer and options. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "filter/command/file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct settings settings_from(uint8_t bits)
{
    static const char *const names[] = {"a776", "b780", "th420", "generic58"};
    const struct escpos_model *model = escpos_model_named(names[bits & 3]);
    bool named = escpos_has(model, ESCPOS_HAS_SLIP);

    return (struct settings){
        .model = model,
        .head = &model->heads[named && bits & 4],
        .image_command = named ? bits >> 3 & 3 : ESCPOS_IMAGE_GSV0,
        .color = named && bits & 32,
        .station = named && (bits & 96) == 64 ? ESCPOS_SLIP : ESCPOS_RECEIPT,
        .logo = LOGO_NONE,
    };
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 1)
        return 0;

    /* A command with a reply closes standard output, so that is opened anew each time. */
    int nowhere = open("/dev/null", O_WRONLY);

    if (nowhere >= 0 && nowhere != STDOUT_FILENO) {
        dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }

    struct job job = {.id = "1",
                      .copies = 1,
                      .input = memfd_create("commands", 0),
                      .settings = settings_from(data[0])};

    if (pwrite(job.input, data + 1, size - 1, 0) >= 0)
        command_file_run(&job);
    close(job.input);
    return 0;
}
