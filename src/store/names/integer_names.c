#include "store/names/integer_names.h"

#include "base/text.h"
#include "job/progress.h"

_Static_assert(PRG_NAME_BLOCK_NAMES *(sizeof(prg_name_head) + sizeof "4294967295") <=
                   PRG_MAX_NAME_BLOCK_BYTES,
               "any integers fit a block");

typedef struct {
    prg_job *job;
    prg_writer *writer;
    uint64_t nodes;
    prg_ids_fn *list_ids;
    const void *context;
    prg_name_packer *packers[PRG_MAX_THREADS];
} naming;

static prg_status write_block(void *context, unsigned worker, uint64_t block, prg_error *err)
{
    const naming *self = context;
    prg_name_packer *packer = self->packers[worker];
    uint64_t first = block * packer->most_names;
    size_t count = prg_min(self->nodes - first, packer->most_names);
    uint32_t ids[PRG_NAME_BLOCK_NAMES];
    self->list_ids(self->context, first, count, ids);
    for (size_t i = 0; i < count; i++) {
        char digits[PRG_MAX_DECIMAL_BYTES];
        prg_name_packer_add(packer, (prg_name){digits, prg_format_decimal(ids[i], digits)});
    }
    PRG_TRY(prg_name_packer_seal(packer, err));

    PRG_TRY(prg_await_turn(&self->job->pool, block, err));
    PRG_TRY(prg_writer_add_name_block(self->writer, packer, err));
    return prg_phase_advance(self->job, count, err);
}

prg_status prg_write_integer_names(prg_job *job, prg_budget *budget, prg_writer *writer,
                                   uint64_t nodes, prg_ids_fn *list_ids, const void *context,
                                   prg_error *err)
{
    naming self = {job, writer, nodes, list_ids, context, {0}};
    uint64_t blocks =
        prg_ceil_div(nodes, prg_tuned(job->tuning.name_block_names, PRG_NAME_BLOCK_NAMES));
    unsigned workers = (unsigned)prg_clamp(prg_budget_left(budget) / PRG_WRITER_NAMING_BYTES, 1,
                                           prg_min(job->threads, blocks));
    prg_status status = PRG_OK;
    for (unsigned w = 0; w < workers && status == PRG_OK; w++)
        status = prg_name_packer_open(job, budget, &self.packers[w], err);
    if (status == PRG_OK)
        status = prg_parallel_for(&job->pool, workers, blocks, write_block, &self, err);
    for (unsigned w = 0; w < workers; w++)
        prg_name_packer_close(self.packers[w]);
    return status;
}
