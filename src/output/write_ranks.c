/* write_ranks.c: a ranking read out, to a callback or to a file.
 *
 * For a file, each thread turns a part into text in a buffer of its own, and waits for its turn
 * only to write it. */
#include "base/job.h"
#include "output/output.h"
#include "output/ranking.h"

/* Enough for a whole part, in all but the largest graphs. */
#define AMPLE_TEXT_BYTES (32 * PRG_MIB)

static prg_status visit_nodes(const prg_ranking *ranking, prg_merge *merge,
                              prg_ranked_node_fn *visit, void *user, prg_error *err)
{
    prg_ranked_node node;
    for (uint32_t part = 0; part < ranking->parts; part++) {
        PRG_TRY(prg_merge_seek(merge, part, err));
        for (uint64_t at = ranking->starts[part]; at < ranking->starts[part + 1]; at++) {
            PRG_TRY(prg_check_cancelled(ranking->job, err));
            PRG_TRY(prg_ranking_read(merge, &node, err));
            node.place = at + 1;
            if (!visit(user, &node))
                return PRG_OK;
        }
    }
    return PRG_OK;
}

prg_status prg_ranks_each(prg_ranks *ranks, uint64_t limit, prg_ranked_node_fn *visit, void *user,
                          prg_error *err)
{
    prg_ranking ranking;
    prg_merge *merge = NULL;
    prg_status status = prg_ranking_open(&ranking, ranks, limit, err);
    if (status == PRG_OK && ranking.count > 0)
        status = prg_merge_open(ranking.sorter, prg_memory_free(ranking.job), &merge, err);
    if (status == PRG_OK)
        status = visit_nodes(&ranking, merge, visit, user, err);
    prg_merge_close(merge);
    prg_ranking_close(&ranking);
    return status;
}

typedef struct {
    prg_merge *merge;
    char *text;
} scribe;

typedef struct {
    prg_output *output;
    const prg_row_format *format;
    prg_ranking ranking;
    size_t text_bytes;
    unsigned scribe_count;
    scribe scribes[PRG_MAX_THREADS];
} writing;

static prg_status write_in_turn(const writing *self, uint64_t part, const char *text,
                                const char *end, prg_error *err)
{
    PRG_TRY(prg_await_turn(self->ranking.job, part, err));
    return prg_staged_file_write(self->output->file, text, (size_t)(end - text), err);
}

static prg_status write_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    const writing *self = context;
    const scribe *own = &self->scribes[worker];
    const uint64_t *starts = self->ranking.starts;
    const char *full = own->text + self->text_bytes - PRG_MAX_ROW_BYTES;
    char *end = own->text;

    PRG_TRY(prg_merge_seek(own->merge, (uint32_t)part, err));
    for (uint64_t at = starts[part]; at < starts[part + 1]; at++) {
        if (end > full) {
            PRG_TRY(write_in_turn(self, part, own->text, end, err));
            end = own->text;
        }
        prg_ranked_node node;
        PRG_TRY(prg_ranking_read(own->merge, &node, err));
        prg_row row = {node.name, node.score, 0, at == 0, self->output->terminal};
        end = self->format->put_row(end, &row);
    }
    PRG_TRY(write_in_turn(self, part, own->text, end, err));
    return prg_phase_advance(self->ranking.job, starts[part + 1] - starts[part], err);
}

static prg_status write_rows(writing *self, prg_error *err)
{
    prg_job *job = self->ranking.job;
    uint64_t free_bytes = prg_memory_free(job);
    self->scribe_count = (unsigned)prg_clamp(free_bytes / (2 * PRG_RANKING_READER_BYTES), 1,
                                             prg_min(job->threads, self->ranking.parts));
    uint64_t share = prg_max(free_bytes / self->scribe_count, PRG_RANKING_READER_BYTES);
    self->text_bytes = prg_min(share / 3, AMPLE_TEXT_BYTES);
    for (unsigned s = 0; s < self->scribe_count; s++) {
        scribe *own = &self->scribes[s];
        PRG_TRY(prg_merge_open(self->ranking.sorter, share - self->text_bytes, &own->merge, err));
        own->text = prg_alloc(job, self->text_bytes, err);
        if (!own->text)
            return PRG_ERR_MEMORY;
    }
    prg_phase_begin(job, "writing ranks", PRG_UNIT_NODES, self->ranking.count);
    return prg_parallel_for(job, self->scribe_count, self->ranking.parts, write_part, self, err);
}

static prg_status write_table(writing *self, const prg_ranks *ranks, uint64_t limit, prg_error *err)
{
    PRG_TRY(prg_ranking_open(&self->ranking, ranks, limit, err));
    PRG_TRY(prg_output_text(self->output, self->format->head, err));
    if (self->ranking.count > 0)
        PRG_TRY(write_rows(self, err));
    return prg_output_text(self->output, self->format->tail, err);
}

prg_status prg_output_ranks(prg_output *output, prg_output_format format, prg_ranks *ranks,
                            uint64_t limit, prg_error *err)
{
    writing self = {.output = output};
    PRG_TRY(prg_find_row_format(format, &self.format, err));
    prg_status status = write_table(&self, ranks, limit, err);
    for (unsigned s = 0; s < self.scribe_count; s++) {
        prg_merge_close(self.scribes[s].merge);
        prg_free(self.scribes[s].text);
    }
    prg_phase_end(self.ranking.job);
    prg_ranking_close(&self.ranking);
    return status;
}
