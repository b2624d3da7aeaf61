/* Copies of the raw jobs that CUPS does not have yet, so that they outlast the server. */
#ifndef SERVER_SPOOL_FOLDER_H
#define SERVER_SPOOL_FOLDER_H

#include <glib.h>
#include <stdbool.h>

struct spool_folder {
    char *path; /* NULL if there is no folder; nothing is kept then */
    int lock;
    gint64 last_number;
};

/* What a file's name says. */
struct spool_entry {
    gint64 number; /* rises with each job */
    bool native;
    int job; /* the job made for it in CUPS, which may or may not have its bytes; or 0 */
};

/* Makes and locks the folder. If `path` is NULL it chooses one, and only warns if it cannot. */
bool spool_folder_open(struct spool_folder *folder, const char *path, const char *queue);

void spool_folder_close(struct spool_folder *folder);

/* What an earlier server left, oldest first, as struct spool_entry. */
GArray *spool_folder_list(struct spool_folder *folder);

/* NULL if the file cannot be read. */
GBytes *spool_folder_read(const struct spool_folder *folder, const struct spool_entry *entry);

/* A failure is logged, and the job goes on without a copy. */
struct spool_entry spool_folder_add(struct spool_folder *folder, GBytes *bytes, bool native);

void spool_folder_set_job(const struct spool_folder *folder, struct spool_entry *entry, int job);

void spool_folder_remove(const struct spool_folder *folder, const struct spool_entry *entry);

#endif
