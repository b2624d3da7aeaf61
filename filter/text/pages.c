#include "filter/text/pages.h"

#include <glib.h>

#include "cupsjob/message.h"

/* Where a page's content lies among the blocks. */
struct page {
    off_t start;
    off_t end;
    unsigned receipt; /* how many cuts come before it */
};

struct index {
    GArray *pages;
    struct page page; /* being read */
    bool after_cut;
    bool has_content;
};

bool pages_are_chosen(const struct request *request)
{
    return request->page_ranges || request->page_set != PAGES_ALL || request->reverse;
}

/* A cut beside a form feed ends one page, but two form feeds enclose a blank one. */
static bool index_block(void *context, struct block *block)
{
    struct index *index = context;
    struct page *page = &index->page;
    enum block_kind kind = block->header.kind;
    off_t end = page->end + (off_t)block_stored_size(block);

    if (kind != BLOCK_PAGE_END && kind != BLOCK_CUT) {
        page->end = end;
        index->has_content = true;
        return true;
    }
    if (page->end > page->start || (kind == BLOCK_PAGE_END && !index->after_cut))
        g_array_append_val(index->pages, *page);
    index->after_cut = kind == BLOCK_CUT;
    *page = (struct page){end, end, page->receipt + index->after_cut};
    return true;
}

static bool add_mark(struct blocks *blocks, enum block_kind kind)
{
    struct block mark;

    mark.header = (struct block_header){.kind = kind};
    return blocks_add(blocks, &mark);
}

/* Pages that a cut parted are still cut apart, and a cut at the end stays there. */
static bool copy_pages(struct blocks *chosen, struct blocks *blocks, const struct index *index,
                       const struct request *request)
{
    const struct page *last = NULL;
    unsigned total = index->pages->len;

    for (unsigned i = 0; i < total; i++) {
        unsigned number = request->reverse ? total - i : i + 1;
        const struct page *page = &g_array_index(index->pages, struct page, number - 1);

        if (!request_has_page(request, number))
            continue;
        if (last && !add_mark(chosen, last->receipt == page->receipt ? BLOCK_PAGE_END : BLOCK_CUT))
            return false;
        if (!blocks_copy(chosen, blocks, page->start, page->end))
            return false;
        last = page;
    }
    if (!last)
        return FAIL("None of the pages asked for is in the text, which has %u", total);
    return last->receipt == index->page.receipt || add_mark(chosen, BLOCK_CUT);
}

bool pages_choose(struct blocks *blocks, const struct request *request)
{
    g_autoptr(GArray) pages = g_array_new(false, false, sizeof(struct page));
    struct index index = {.pages = pages};
    struct blocks chosen = {0};
    bool done = blocks_play(blocks, index_block, &index);

    if (index.page.end > index.page.start)
        g_array_append_val(pages, index.page);
    done = done && (!index.has_content || copy_pages(&chosen, blocks, &index, request));
    blocks_close(blocks);
    *blocks = chosen;
    return done;
}
