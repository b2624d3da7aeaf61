#include "filter/pdf/pdf_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/message.h"

enum {
    CHUNK_SIZE = 1 << 16,
    HEADER_REACH = 1024, /* readers accept this much before the header */
};

static bool check_size(off_t size)
{
    return size <= (off_t)PDF_MAX_MIB << 20 ||
           FAIL("The PDF is larger than the limit of %d MiB", PDF_MAX_MIB);
}

static bool write_all(int file, const char *data, ssize_t size)
{
    for (ssize_t written; size > 0; data += written, size -= written)
        if ((written = write(file, data, (size_t)size)) < 0)
            return FAIL("Cannot write a temporary file: %s", strerror(errno));
    return true;
}

static bool copy_input(struct job *job, int file)
{
    char chunk[CHUNK_SIZE];
    off_t total = 0;
    ssize_t size;

    while ((size = job_read(job, chunk, sizeof chunk)) > 0)
        if (!check_size(total += size) || !write_all(file, chunk, size))
            return false;
    return size == 0;
}

static const char *find_last(const char *data, ssize_t size, const char *word)
{
    ssize_t length = (ssize_t)strlen(word);

    for (ssize_t at = size - length; at >= 0; at--)
        if (memcmp(data + at, word, (size_t)length) == 0)
            return data + at;
    return NULL;
}

/* Ghostscript prints what it finds of a cut-off file, with other fonts for those that are gone.
 * Junk may follow the end mark, but an object after it belongs to a part whose own mark is lost. */
static bool has_end(int file, off_t size)
{
    char tail[CHUNK_SIZE];
    ssize_t length = pread(file, tail, sizeof tail, size > CHUNK_SIZE ? size - CHUNK_SIZE : 0);
    const char *mark = find_last(tail, length, "%%EOF");

    return mark && !find_last(mark, tail + length - mark, " 0 obj");
}

static bool check_frame(int file)
{
    char head[HEADER_REACH];
    ssize_t length = pread(file, head, sizeof head, 0);
    off_t size = lseek(file, 0, SEEK_END);

    if (length < 0 || size < 0)
        return FAIL("Cannot read the PDF: %s", strerror(errno));
    if (size == 0)
        return FAIL("The PDF is empty");
    if (!find_last(head, length, "%PDF-"))
        return FAIL("The document is not a PDF");
    return check_size(size) && (has_end(file, size) || FAIL("The PDF is damaged: it is cut off"));
}

int pdf_file_open(struct job *job)
{
    struct stat status;
    bool in_place = job->path && fstat(job->input, &status) == 0 && S_ISREG(status.st_mode);
    int file = in_place ? fcntl(job->input, F_DUPFD_CLOEXEC, 0) : job_temp_file();

    if (file < 0 && in_place)
        message_error("Cannot read the PDF: %s", strerror(errno));
    if (file < 0 || ((in_place || copy_input(job, file)) && check_frame(file)))
        return file;
    close(file);
    return -1;
}
