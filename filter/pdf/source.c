#include "filter/pdf/source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/message.h"

enum {
    CHUNK_SIZE = 1 << 16,
    HEADER_REACH = 1024, /* readers accept this much before the header */
};

/* Ubuntu's, which lets Ghostscript open only its user's own files, and those in few folders. */
static const char APPARMOR_PROFILE[] = "/etc/apparmor.d/gs";

static bool check_size(off_t size)
{
    return size <= (off_t)SOURCE_MAX_MIB << 20 ||
           FAIL("The document is larger than the limit of %d MiB", SOURCE_MAX_MIB);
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
    struct stat status;

    if (fstat(job->input, &status) == 0 && S_ISREG(status.st_mode) && !check_size(status.st_size))
        return false;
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

static bool starts_with(const char *data, ssize_t size, const char *word)
{
    return (size_t)size >= strlen(word) && memcmp(data, word, strlen(word)) == 0;
}

/* Drivers put a Ctrl-D or a PJL header first, and an EPS file with a preview has a binary one. */
static bool is_postscript(const char *head, ssize_t length)
{
    ssize_t start = 0;

    while (start < length && strchr("\x04 \t\r\n", head[start]))
        start++;
    return starts_with(head + start, length - start, "%!") ||
           starts_with(head, length, "\x1b%-12345X") ||
           starts_with(head, length, "\xc5\xd0\xd3\xc6");
}

static bool check_frame(struct source *source)
{
    char head[HEADER_REACH];
    ssize_t length = pread(source->file, head, sizeof head, 0);
    off_t size = lseek(source->file, 0, SEEK_END);

    if (length < 0 || size < 0)
        return FAIL("Cannot read the document: %s", strerror(errno));
    if (size == 0)
        return FAIL("The document is empty");
    if (find_last(head, length, "%PDF-"))
        return has_end(source->file, size) || FAIL("The PDF is damaged: it is cut off");
    source->is_postscript = is_postscript(head, length);
    return source->is_postscript || FAIL("The document is not a PDF or PostScript");
}

static void choose_temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");

    if (folder && access(APPARMOR_PROFILE, F_OK) == 0 && strstr(folder, "/tmp/") != folder &&
        strstr(folder, "/var/tmp") != folder)
        setenv("TMPDIR", "/tmp", 1);
}

bool source_open(struct source *source, struct job *job)
{
    choose_temporary_folder();
    *source = (struct source){.file = job_temp_file()};
    return source->file >= 0 && copy_input(job, source->file) && check_frame(source);
}

off_t source_find(const struct source *source, const char *word, off_t from)
{
    char chunk[CHUNK_SIZE];
    ssize_t length = (ssize_t)strlen(word);

    for (ssize_t size; (size = pread(source->file, chunk, sizeof chunk, from)) >= length;
         from += size - length + 1) {
        const char *found = memmem(chunk, (size_t)size, word, (size_t)length);

        if (found)
            return from + (found - chunk) + length;
    }
    return 0;
}

void source_replace(struct source *source, int pdf)
{
    source_close(source);
    *source = (struct source){.file = pdf};
}

void source_close(struct source *source)
{
    if (source->file >= 0)
        close(source->file);
    source->file = -1;
}
