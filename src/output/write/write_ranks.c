/* write_ranks.c: a ranking read out, to a callback or to a file.
 *
 * For a file, each thread turns a part into text in a buffer of its own, and waits for its turn
 * only to write it. A team's leader instead writes the rows as it merges them. */
#include "job/job.h"
#include "output/select/gather.h"
#include "output/select/ranking.h"
#include "output/write/output.h"
#include "store/graph.h"

/* Enough for a whole part, in all but the largest graphs. */
#define AMPLE_TEXT_BYTES (32 * PRG_MIB)
#define ROWS_PER_REPORT 16384

typedef struct {
    const prg_job *job;
    prg_ranked_node_fn *visit;
    void *user;
} visitor;

static prg_status visit_node(void *context, const prg_ranked_node *node, bool *enough,
                             prg_error *err)
{
    const visitor *self = context;
    PRG_TRY(prg_check_cancelled(self->job, err));
    *enough = !self->visit(self->user, node);
    return PRG_OK;
}

prg_status prg_ranks_each(prg_ranks *ranks, uint64_t limit, prg_ranked_node_fn *visit, void *user,
                          prg_error *err)
{
    return prg_gather_ranking(ranks, limit, visit_node, &(visitor){ranks->graph->job, visit, user},
                              err);
}

typedef struct {
    prg_merge *merge;
    char *text;
} scribe;

typedef struct {
    prg_output *output;
    const prg_row_format *format;
    uint64_t rows;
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
    const char *full = own->text + self->text_bytes - PRG_MAX_OUTPUT_ROW_BYTES;
    char *end = own->text;

    PRG_TRY(prg_merge_seek(own->merge, (uint32_t)part, err));
    for (uint64_t at = starts[part]; at < starts[part + 1]; at++) {
        if (end > full) {
            PRG_TRY(write_in_turn(self, part, own->text, end, err));
            end = own->text;
        }
        prg_ranked_node node;
        PRG_TRY(prg_ranking_read(own->merge, &node, err));
        prg_output_row row = {node.name, node.score, 0, at == 0, self->output->terminal};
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

static prg_status write_node(void *context, const prg_ranked_node *node, bool *enough,
                             prg_error *err)
{
    const writing *self = context;
    prg_output *output = self->output;
    prg_output_row row = {node->name, node->score, 0, node->place == 1, output->terminal};
    *enough = false;
    if (row.first)
        prg_phase_begin(output->job, "writing ranks", PRG_UNIT_NODES, self->rows);
    if (node->place % ROWS_PER_REPORT == 0 || node->place == self->rows)
        PRG_TRY(prg_phase_advance(output->job, (node->place - 1) % ROWS_PER_REPORT + 1, err));
    return prg_write_row(output, self->format->put_row(output->row, &row), err);
}

static prg_status write_table(writing *self, const prg_ranks *ranks, prg_error *err)
{
    PRG_TRY(prg_output_text(self->output, self->format->head, err));
    if (!prg_works_alone(ranks->graph->job)) {
        PRG_TRY(prg_gather_ranking(ranks, self->rows, write_node, self, err));
    } else if (self->rows > 0) {
        PRG_TRY(prg_ranking_open(&self->ranking, ranks, self->rows, err));
        PRG_TRY(write_rows(self, err));
    }
    return prg_output_text(self->output, self->format->tail, err);
}

prg_status prg_output_ranks(prg_output *output, prg_output_format format, prg_ranks *ranks,
                            uint64_t limit, prg_error *err)
{
    writing self = {.output = output, .rows = prg_min(limit, ranks->graph->info.nodes)};
    PRG_TRY(prg_find_row_format(format, &self.format, err));
    prg_status status = write_table(&self, ranks, err);
    for (unsigned s = 0; s < self.scribe_count; s++) {
        prg_merge_close(self.scribes[s].merge);
        prg_free(self.scribes[s].text);
    }
    prg_phase_end(ranks->graph->job);
    prg_ranking_close(&self.ranking);
    return status;
}
