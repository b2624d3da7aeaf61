#include "server/spool_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/log.h"

enum { MAX_SERVERS = 16 }; /* of one user and queue */

/* Takes `path`. Sets errno, to EWOULDBLOCK if another server has the folder. */
static bool claim(struct spool_folder *folder, char *path)
{
    int fd = g_mkdir_with_parents(path, S_IRWXU) == 0 && access(path, W_OK) == 0
                 ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC)
                 : -1;

    if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0) {
        *folder = (struct spool_folder){path, .lock = fd};
        return true;
    }

    int error = errno;

    if (fd >= 0)
        close(fd);
    g_free(path);
    errno = error;
    return false;
}

bool spool_folder_open(struct spool_folder *folder, const char *path, const char *queue)
{
    *folder = (struct spool_folder){0};
    if (path)
        return claim(folder, g_strdup(path)) ||
               LOG_FAILURE("cannot keep jobs in %s: %s", path,
                           errno == EWOULDBLOCK ? "another server does" : g_strerror(errno));
    for (int server = 1; server <= MAX_SERVERS; server++) {
        if (claim(folder,
                  g_strdup_printf("%s/escpos-server/%s.%d", g_get_user_state_dir(), queue, server)))
            return true;
        if (errno != EWOULDBLOCK)
            break;
    }
    log_line("warning: cannot keep jobs in %s: %s. Without --spool, raw jobs are lost if the "
             "server stops while CUPS is down",
             g_get_user_state_dir(), g_strerror(errno));
    return true;
}

void spool_folder_close(struct spool_folder *folder)
{
    if (!folder->path)
        return;
    close(folder->lock);
    g_free(folder->path);
}

static char *path_of(const struct spool_folder *folder, const struct spool_entry *entry)
{
    return g_strdup_printf("%s/%" G_GINT64_FORMAT ".%d.%s", folder->path, entry->number, entry->job,
                           entry->native ? "native" : "epson");
}

static bool parse_name(const char *name, struct spool_entry *entry)
{
    g_auto(GStrv) parts = g_strsplit(name, ".", 0);
    gint64 job;

    if (g_strv_length(parts) != 3 ||
        !g_ascii_string_to_signed(parts[0], 10, 0, G_MAXINT64 / 2, &entry->number, NULL) ||
        !g_ascii_string_to_signed(parts[1], 10, 0, G_MAXINT, &job, NULL))
        return false;
    entry->job = (int)job;
    entry->native = strcmp(parts[2], "native") == 0;
    return entry->native || strcmp(parts[2], "epson") == 0;
}

static int compare_entries(const void *first, const void *second)
{
    const struct spool_entry *a = first, *b = second;

    return (a->number > b->number) - (a->number < b->number);
}

GArray *spool_folder_list(struct spool_folder *folder)
{
    GArray *entries = g_array_new(false, false, sizeof(struct spool_entry));
    g_autoptr(GDir) directory = folder->path ? g_dir_open(folder->path, 0, NULL) : NULL;
    struct spool_entry entry;

    for (const char *name; directory && (name = g_dir_read_name(directory));)
        if (parse_name(name, &entry)) {
            g_array_append_val(entries, entry);
            folder->last_number = MAX(folder->last_number, entry.number);
        }
    g_array_sort(entries, compare_entries);
    return entries;
}

GBytes *spool_folder_read(const struct spool_folder *folder, const struct spool_entry *entry)
{
    g_autofree char *path = path_of(folder, entry);
    g_autoptr(GError) error = NULL;
    char *bytes;
    gsize size;

    if (g_file_get_contents(path, &bytes, &size, &error))
        return g_bytes_new_take(bytes, size);
    log_line("cannot print a job that was kept: %s", error->message);
    return NULL;
}

struct spool_entry spool_folder_add(struct spool_folder *folder, GBytes *bytes, bool native)
{
    struct spool_entry entry = {++folder->last_number, .native = native};
    g_autofree char *path = folder->path ? path_of(folder, &entry) : NULL;
    g_autoptr(GError) error = NULL;

    if (path && !g_file_set_contents_full(
                    path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                    G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_ONLY_EXISTING,
                    S_IRUSR | S_IWUSR, &error))
        log_line("warning: cannot keep a copy of a job: %s", error->message);
    return entry;
}

void spool_folder_set_job(const struct spool_folder *folder, struct spool_entry *entry, int job)
{
    g_autofree char *before = folder->path ? path_of(folder, entry) : NULL;

    entry->job = job;

    g_autofree char *after = folder->path ? path_of(folder, entry) : NULL;

    if (before && after)
        rename(before, after);
}

void spool_folder_remove(const struct spool_folder *folder, const struct spool_entry *entry)
{
    g_autofree char *path = folder->path ? path_of(folder, entry) : NULL;

    if (path)
        unlink(path);
}
