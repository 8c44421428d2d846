/* write_ranks.c: writing the rows of a ranking to a file.
 *
 * Each thread formats a part of the ranking, and compresses it if need be, in a buffer of its own.
 * It waits for the earlier parts only when it has bytes to write.
 *
 * A compressed file's bytes depend on where its pieces begin, so that must not depend on the parts
 * or the buffers. A piece begins at every PIECE_ROWS rows, and after PRG_PIECE_BYTES of text. */
#include "job/progress.h"
#include "output/select/gather.h"
#include "output/select/node_places.h"
#include "output/write/output.h"
#include "output/write/table.h"
#include "store/graph.h"

/* The largest buffer for a thread: enough for a whole part, in all but the largest graphs. */
#define AMPLE_BUFFER_BYTES (32 * PRG_MIB)
#define PIECE_ROWS 4096

typedef struct {
    _Alignas(PRG_LINE_BYTES) prg_ranking_cursor cursor;
    uint64_t row; /* the number of rows before the cursor's next */
    prg_compressor compressor;
    char *buffer;
} part_writer;

typedef struct {
    prg_output *output;
    prg_compression compression;
    const prg_table *table;
    prg_row_layout layout;
    prg_ranking_request request;
    prg_gather gather;
    size_t most_text_bytes; /* of a piece; of a row, if there is no compression */
    size_t spare_bytes;     /* the most that such a piece or row takes in a buffer */
    size_t buffer_bytes;
    unsigned workers;
    part_writer *writers;
} writing;

/* Writes rows at *text, which it advances, up to row `stop` or until it is past `full`. */
static prg_status format_rows(writing *self, part_writer *own, uint64_t stop, char **text,
                              const char *full, prg_error *err)
{
    char *end = *text;
    for (; own->row < stop && end <= full; own->row++) {
        prg_ranking_entry entry;
        prg_node_facts facts;
        PRG_TRY(prg_gather_read(&self->gather, &own->cursor, &entry, err));
        facts.place = own->row + 1; /* unless the packed facts have one */
        prg_unpack_facts(&self->request.facts, entry.facts, &facts);
        prg_set_score(self->table, entry.score, &facts);
        end = prg_put_row(&self->layout, &facts, own->row == 0, end);
    }
    *text = end;
    return PRG_OK;
}

/* Like format_rows, but it writes pieces, and adds their text to *digest. */
static prg_status compress_rows(writing *self, part_writer *own, uint64_t stop, char **pieces,
                                const char *full, prg_text_digest *digest, prg_error *err)
{
    char *const text = own->compressor.text;
    while (own->row < stop && *pieces <= full) {
        char *end = text;
        uint64_t piece_stop = prg_min(stop, prg_round_up(own->row + 1, PIECE_ROWS));
        PRG_TRY(format_rows(self, own, piece_stop, &end, text + PRG_PIECE_BYTES, err));
        PRG_TRY(prg_compress_piece(&own->compressor, (size_t)(end - text), pieces, digest, err));
    }
    return PRG_OK;
}

/* Where a part's writer begins. It leaves the rest of a begun piece to the writer before it. */
static uint64_t first_row_of(const writing *self, uint64_t part)
{
    const uint64_t *starts = self->gather.starts;
    uint64_t step = self->compression == PRG_UNCOMPRESSED ? 1 : PIECE_ROWS;
    return prg_min(prg_round_up(starts[part], step), starts[self->gather.parts]);
}

static prg_status write_part(void *context, unsigned worker, uint64_t part, prg_error *err)
{
    writing *self = context;
    prg_job *job = self->gather.own.job;
    part_writer *own = &self->writers[worker];
    const char *full = own->buffer + self->buffer_bytes - self->spare_bytes;
    const uint64_t start = first_row_of(self, part);
    const uint64_t stop = first_row_of(self, part + 1);
    if (start == stop)
        return PRG_OK;
    prg_ranking_seek(&own->cursor, (uint32_t)part);
    for (own->row = self->gather.starts[part]; own->row < start; own->row++)
        PRG_TRY(prg_gather_read(&self->gather, &own->cursor, &(prg_ranking_entry){0}, err));

    while (own->row < stop) {
        const uint64_t first = own->row;
        char *end = own->buffer;
        prg_text_digest digest = {0};
        if (self->compression == PRG_UNCOMPRESSED)
            PRG_TRY(format_rows(self, own, stop, &end, full, err));
        else
            PRG_TRY(compress_rows(self, own, stop, &end, full, &digest, err));
        PRG_TRY(prg_await_turn(&job->pool, part, err));
        PRG_TRY(prg_output_write_encoded(self->output, own->buffer, (size_t)(end - own->buffer),
                                         digest, err));
        PRG_TRY(prg_phase_advance(job, own->row - first, err));
    }
    return PRG_OK;
}

static prg_status write_rows(writing *self, prg_error *err)
{
    prg_gather *gather = &self->gather;
    prg_job *job = gather->own.job;
    prg_budget *budget = &gather->own.budget;
    const uint64_t left = prg_budget_left(budget);
    const uint64_t extra_bytes = self->request.reader_bytes;
    unsigned workers = (unsigned)prg_clamp(left / (2 * PRG_RANKING_READER_BYTES + extra_bytes), 1,
                                           prg_min(job->threads, gather->parts));
    uint64_t each = prg_max(prg_excess(left / workers, extra_bytes), PRG_RANKING_READER_BYTES);
    /* A lone worker never waits for its turn, so it writes, and reports progress, sooner. */
    size_t share = prg_min(each / 3, workers > 1 ? AMPLE_BUFFER_BYTES : PRG_MIB);
    self->buffer_bytes = prg_max(share, self->spare_bytes + 64 * PRG_KIB);

    PRG_TRY_ALLOC(self->writers, budget, workers * sizeof *self->writers, err);
    self->workers = workers;
    for (part_writer *own = self->writers; own < self->writers + workers; own++) {
        PRG_TRY(prg_gather_cursor_open(gather, each - share, &own->cursor, err));
        PRG_TRY_ALLOC(own->buffer, budget, self->buffer_bytes, err);
        if (self->compression != PRG_UNCOMPRESSED)
            PRG_TRY(prg_compressor_open(budget, self->compression, self->most_text_bytes,
                                        &own->compressor, err));
    }
    prg_phase_begin(job, "writing ranks", PRG_UNIT_NODES, gather->starts[gather->parts]);
    return prg_parallel_for(&job->pool, workers, gather->parts, write_part, self, err);
}

/* Sets the sizes that follow from the longest row, and asks the ranking to leave room for them. */
static void size_buffers(writing *self)
{
    prg_ranking_request *request = &self->request;
    self->most_text_bytes =
        prg_most_row_bytes(&self->layout, prg_most_packed_bytes(&request->facts));
    self->spare_bytes = self->most_text_bytes;
    if (self->compression != PRG_UNCOMPRESSED) {
        self->most_text_bytes += PRG_PIECE_BYTES;
        self->spare_bytes = prg_piece_bound(self->most_text_bytes);
        request->reader_bytes = prg_compressor_bytes(self->compression, self->most_text_bytes);
    }
    request->reader_bytes += prg_excess(self->spare_bytes, PRG_RANKING_READER_BYTES / 4);
}

static prg_status request_rows(prg_table *table, prg_row_order order, uint64_t limit,
                               prg_ranking_request *request, prg_error *err)
{
    if ((unsigned)order > PRG_ROWS_BY_NAME)
        return prg_fail(err, PRG_ERR_USAGE, "there is no order of rows number %d", (int)order);
    *request = (prg_ranking_request){.limit = limit,
                                     .only = table->has_subset ? &table->subset : NULL,
                                     .by_name = order == PRG_ROWS_BY_NAME,
                                     .facts = table->choice.facts};
    request->facts.first_node = table->ranks->first_node;
    request->facts.degrees = prg_has_degrees(table) ? &table->degrees : NULL;

    bool rows_count_places = !request->only && !request->by_name;
    if (!table->choice.has[PRG_COLUMN_PLACE] || rows_count_places || limit == 0)
        return PRG_OK;
    request->facts.places = &table->places;
    if (table->has_places)
        return PRG_OK;
    prg_extent_release(&table->places); /* an earlier call may have failed to fill it */
    PRG_TRY(prg_find_all_places(table->ranks, &table->budget, &table->places, err));
    table->has_places = true;
    return PRG_OK;
}

prg_status prg_output_table(prg_output *output, prg_table *table, prg_row_order order,
                            uint64_t limit, prg_error *err)
{
    writing self = {.output = output, .compression = output->compressor.kind, .table = table};
    PRG_TRY(prg_lay_out_rows(&table->choice.columns, output->terminal, &self.layout, err));
    PRG_TRY(request_rows(table, order, limit, &self.request, err));
    size_buffers(&self);
    PRG_TRY(prg_write_row(output, prg_put_head(&self.layout, output->row), err));

    prg_status status = prg_gather_open(&self.gather, table->ranks, &self.request, err);
    if (status == PRG_OK && self.gather.parts > 0)
        status = write_rows(&self, err);
    for (unsigned w = 0; w < self.workers; w++) {
        prg_merge_close(self.writers[w].cursor.merge);
        prg_compressor_close(&self.writers[w].compressor);
        prg_free(self.writers[w].buffer);
    }
    prg_free(self.writers);
    prg_phase_end(table->ranks->graph->job);
    PRG_TRY(prg_gather_close(&self.gather, status, err));
    return prg_output_text(output, self.layout.format->tail, err);
}

prg_status prg_output_ranks(prg_output *output, prg_output_format format, prg_ranks *ranks,
                            uint64_t limit, prg_error *err)
{
    prg_table table = {.ranks = ranks, .choice.columns.format = format};
    prg_choose_common_column(&table.choice, PRG_COLUMN_NAME);
    prg_choose_common_column(&table.choice, PRG_COLUMN_SCORE);
    return prg_output_table(output, &table, PRG_ROWS_BY_SCORE, limit, err);
}
