/* write_ranks.c: giving the nodes, best first, to a callback or writing them to a file.
 *
 * For a file, each thread formats a part of the ranking in a buffer of its own. It waits for the
 * earlier parts only when it has text to write. */
#include "job/progress.h"
#include "output/select/gather.h"
#include "output/write/output.h"
#include "store/graph.h"

/* The largest text buffer for a thread: enough for a whole part, in all but the largest graphs. */
#define AMPLE_TEXT_BYTES (32 * PRG_MIB)

static prg_status visit_nodes(prg_gather *gather, prg_ranking_cursor *cursor,
                              prg_ranked_node_fn *visit, void *user, prg_error *err)
{
    PRG_TRY(prg_gather_cursor_open(gather, prg_budget_left(&gather->own.budget), cursor, err));
    for (uint64_t left = gather->starts[gather->parts]; left > 0; left--) {
        prg_ranked_node node;
        PRG_TRY(prg_check_cancelled(&gather->own.job->interrupts, err));
        PRG_TRY(prg_gather_read(gather, cursor, &node, err));
        if (!visit(user, &node))
            break;
    }
    return PRG_OK;
}

prg_status prg_ranks_each(prg_ranks *ranks, uint64_t limit, prg_ranked_node_fn *visit, void *user,
                          prg_error *err)
{
    prg_gather gather;
    prg_ranking_cursor cursor = {0};
    prg_status status = prg_gather_open(&gather, ranks, limit, err);
    if (status == PRG_OK)
        status = visit_nodes(&gather, &cursor, visit, user, err);
    prg_merge_close(cursor.merge);
    return prg_gather_close(&gather, status, err);
}

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_ranking_cursor cursor;
    char *text;
} part_writer;

typedef struct {
    prg_output *output;
    const prg_row_format *format;
    prg_gather gather;
    size_t text_bytes;
    unsigned workers;
    part_writer writers[PRG_MAX_THREADS];
} writing;

static prg_status write_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    writing *self = context;
    prg_job *job = self->gather.own.job;
    part_writer *own = &self->writers[worker];
    const char *full = own->text + self->text_bytes - PRG_MAX_OUTPUT_ROW_BYTES;
    prg_ranking_seek(&own->cursor, (uint32_t)part);

    for (uint64_t at = self->gather.starts[part], stop = self->gather.starts[part + 1];
         at < stop;) {
        const uint64_t first = at;
        char *end = own->text;
        for (; at < stop && end <= full; at++) {
            prg_ranked_node node;
            PRG_TRY(prg_gather_read(&self->gather, &own->cursor, &node, err));
            prg_output_row row = {node.name, node.score, 0, at == 0, self->output->terminal};
            end = self->format->put_row(end, &row);
        }
        PRG_TRY(prg_await_turn(&job->pool, part, err));
        PRG_TRY(
            prg_staged_file_write(self->output->file, own->text, (size_t)(end - own->text), err));
        PRG_TRY(prg_phase_advance(job, at - first, err));
    }
    return PRG_OK;
}

static prg_status write_rows(writing *self, prg_error *err)
{
    prg_gather *gather = &self->gather;
    prg_job *job = gather->own.job;
    uint64_t left = prg_budget_left(&gather->own.budget);
    self->workers = (unsigned)prg_clamp(left / (2 * PRG_RANKING_READER_BYTES), 1,
                                        prg_min(job->threads, gather->parts));
    uint64_t each = prg_max(left / self->workers, PRG_RANKING_READER_BYTES);
    /* A lone worker never waits for its turn, so it writes, and reports progress, sooner. */
    self->text_bytes = prg_min(each / 3, self->workers > 1 ? AMPLE_TEXT_BYTES : PRG_MIB);
    for (part_writer *own = self->writers; own < self->writers + self->workers; own++) {
        PRG_TRY(prg_gather_cursor_open(gather, each - self->text_bytes, &own->cursor, err));
        PRG_TRY_ALLOC(own->text, &gather->own.budget, self->text_bytes, err);
    }
    prg_phase_begin(job, "writing ranks", PRG_UNIT_NODES, gather->starts[gather->parts]);
    return prg_parallel_for(&job->pool, self->workers, gather->parts, write_part, self, err);
}

prg_status prg_output_ranks(prg_output *output, prg_output_format format, prg_ranks *ranks,
                            uint64_t limit, prg_error *err)
{
    writing self = {.output = output};
    PRG_TRY(prg_find_row_format(format, &self.format, err));
    PRG_TRY(prg_output_text(output, self.format->head, err));
    prg_status status = prg_gather_open(&self.gather, ranks, limit, err);
    if (status == PRG_OK && self.gather.parts > 0)
        status = write_rows(&self, err);
    for (unsigned w = 0; w < self.workers; w++) {
        prg_merge_close(self.writers[w].cursor.merge);
        prg_free(self.writers[w].text);
    }
    prg_phase_end(ranks->graph->job);
    PRG_TRY(prg_gather_close(&self.gather, status, err));
    return prg_output_text(output, self.format->tail, err);
}
