#include "input/wiki/xml/page_log.h"

#include "job/progress.h"

#define PAGES_PER_REPORT 4096
#define NO_INDEX UINT64_MAX

prg_status prg_page_log_open(prg_page_log *log, prg_job *job, prg_budget *budget, prg_error *err)
{
    *log = (prg_page_log){.job = job, .budget = budget};
    PRG_TRY(prg_tape_create(&job->spill, budget, &log->pages, err));
    return prg_tape_create(&job->spill, budget, &log->links, err);
}

void prg_page_log_close(prg_page_log *log)
{
    prg_tape_destroy(log->pages);
    prg_tape_destroy(log->links);
    prg_tape_destroy(log->superseded);
}

prg_status prg_page_log_add_link(prg_page_log *log, const prg_title *target, prg_error *err)
{
    log->link_count++;
    return prg_tape_write_record(log->links, target->bytes, target->length, err);
}

prg_status prg_page_log_add_page(prg_page_log *log, const prg_page_facts *facts, const char *name,
                                 const char *target, prg_error *err)
{
    log->page_count++;
    PRG_TRY(prg_tape_write(log->pages, facts, sizeof *facts, err));
    PRG_TRY(prg_tape_write(log->pages, name, facts->name_length, err));
    return prg_tape_write(log->pages, target, facts->target_length, err);
}

prg_status prg_page_log_supersede(prg_page_log *log, uint64_t index, prg_error *err)
{
    if (!log->superseded)
        PRG_TRY(prg_tape_create(&log->job->spill, log->budget, &log->superseded, err));
    return prg_tape_write(log->superseded, &index, sizeof index, err);
}

typedef struct {
    prg_page_log *log;
    uint64_t pages_read;
    uint64_t next_superseded;
    prg_logged_page page; /* the last one read */
    bool is_superseded;
    char text[2 * PRG_MAX_TITLE_BYTES];
} log_cursor;

static prg_status read_superseded(log_cursor *cursor, prg_error *err)
{
    prg_tape *tape = cursor->log->superseded;
    cursor->next_superseded = NO_INDEX;
    if (!tape || prg_tape_left(tape) == 0)
        return PRG_OK;
    return prg_tape_read(tape, &cursor->next_superseded, sizeof cursor->next_superseded, err);
}

static prg_status start_cursor(log_cursor *cursor, prg_page_log *log, prg_tape_use use,
                               prg_error *err)
{
    *cursor = (log_cursor){.log = log};
    PRG_TRY(prg_tape_rewind(log->pages, use, err));
    if (log->superseded)
        PRG_TRY(prg_tape_rewind(log->superseded, use, err));
    return read_superseded(cursor, err);
}

static prg_status read_page(log_cursor *cursor, prg_error *err)
{
    prg_logged_page *page = &cursor->page;
    prg_tape *tape = cursor->log->pages;
    PRG_TRY(prg_tape_read(tape, &page->facts, sizeof page->facts, err));
    page->index = cursor->pages_read++;
    page->name = (prg_name){cursor->text, page->facts.name_length};
    page->target = (prg_name){cursor->text + page->name.length, page->facts.target_length};
    PRG_TRY(prg_tape_read(tape, cursor->text, page->name.length + page->target.length, err));
    cursor->is_superseded = page->index == cursor->next_superseded;
    return cursor->is_superseded ? read_superseded(cursor, err) : PRG_OK;
}

prg_status prg_page_log_each_page(prg_page_log *log, prg_logged_page_fn *visit, void *context,
                                  prg_error *err)
{
    log_cursor cursor;
    PRG_TRY(start_cursor(&cursor, log, PRG_TAPE_KEEP, err));
    while (cursor.pages_read < log->page_count) {
        PRG_TRY(read_page(&cursor, err));
        if (!cursor.is_superseded)
            PRG_TRY(visit(context, &cursor.page, err));
        if (cursor.pages_read % PAGES_PER_REPORT == 0)
            PRG_TRY(prg_phase_advance(log->job, 0, err));
    }
    return PRG_OK;
}

prg_status prg_page_log_each_link(prg_page_log *log, prg_logged_link_fn *visit, void *context,
                                  prg_error *err)
{
    log_cursor cursor;
    PRG_TRY(start_cursor(&cursor, log, PRG_TAPE_CONSUME, err));
    PRG_TRY(prg_tape_rewind(log->links, PRG_TAPE_CONSUME, err));
    uint64_t unreported = 0;
    while (cursor.pages_read < log->page_count) {
        PRG_TRY(read_page(&cursor, err));
        for (uint32_t link = 0; link < cursor.page.facts.links; link++) {
            size_t length;
            char target[PRG_MAX_TITLE_BYTES];
            PRG_TRY(prg_tape_read_record(log->links, target, &length, err));
            if (!cursor.is_superseded)
                PRG_TRY(visit(context, cursor.page.index, (prg_name){target, length}, err));
        }
        unreported += cursor.page.facts.links;
        if (cursor.pages_read % PAGES_PER_REPORT == 0) {
            PRG_TRY(prg_phase_advance(log->job, unreported, err));
            unreported = 0;
        }
    }
    return prg_phase_advance(log->job, unreported, err);
}
