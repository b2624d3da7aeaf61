#include "server/raw/modes.h"

#include "server/limits.h"

enum { MAX_MODES = 512, MAX_SIZE = MIB };

struct mode {
    enum till_role role;
    uint64_t key;
    size_t size;
    uint8_t bytes[];
};

static void drop(struct modes *modes, GList *link)
{
    modes->size -= ((struct mode *)link->data)->size;
    g_free(link->data);
    g_queue_delete_link(&modes->commands, link);
}

static bool has_role(const GList *link, enum till_role role)
{
    return link && ((const struct mode *)link->data)->role == role;
}

/* Units stay for as long as a mode that was set in them does. */
static bool is_replaced(const GList *link, const struct till_command *command)
{
    const struct mode *mode = link->data;

    if (mode->role == TILL_UNITS)
        return link->next ? has_role(link->next, TILL_UNITS) : command->role == TILL_UNITS;
    if (mode->role == TILL_BEGINS_FORM)
        return command->role == TILL_BEGINS_FORM || command->role == TILL_ENDS_FORM ||
               command->role == TILL_FORM_FEED;
    return mode->role == command->role && mode->key == command->mode;
}

/* Only glyphs and pictures are large or many. */
static void drop_largest(struct modes *modes)
{
    GList *largest = modes->commands.head;

    for (GList *link = largest; link; link = link->next)
        if (((struct mode *)link->data)->size > ((struct mode *)largest->data)->size)
            largest = link;
    drop(modes, largest);
}

void modes_note(struct modes *modes, const struct till_command *command, const uint8_t *bytes)
{
    enum till_role role = command->role;
    bool ends_form = role == TILL_ENDS_FORM || role == TILL_FORM_FEED;

    if (role == TILL_RESET)
        modes_reset(modes);
    else if (role != TILL_MODE && role != TILL_UNITS && role != TILL_LASTING_MODE &&
             role != TILL_BEGINS_FORM && !ends_form)
        return;
    for (GList *link = modes->commands.head, *next; link; link = next) {
        next = link->next;
        if (is_replaced(link, command))
            drop(modes, link);
    }
    if (ends_form)
        return;

    struct mode *mode = g_malloc(sizeof *mode + command->length);

    *mode = (struct mode){role, command->mode, command->length};
    memcpy(mode->bytes, bytes, command->length);
    g_queue_push_tail(&modes->commands, mode);
    modes->size += mode->size;
    while (modes->commands.head && (modes->size > MAX_SIZE || modes->commands.length > MAX_MODES))
        drop_largest(modes);
}

void modes_reset(struct modes *modes)
{
    for (GList *link = modes->commands.head, *next; link; link = next) {
        next = link->next;
        if (!has_role(link, TILL_LASTING_MODE))
            drop(modes, link);
    }
}

void modes_replay(const struct modes *modes, GByteArray *out)
{
    for (const GList *link = modes->commands.head; link; link = link->next) {
        const struct mode *mode = link->data;

        g_byte_array_append(out, mode->bytes, mode->size);
    }
}

void modes_free(struct modes *modes)
{
    g_queue_clear_full(&modes->commands, g_free);
    modes->size = 0;
}
