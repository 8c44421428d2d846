#include "convert/numbering/guests.h"

#include "base/text.h"
#include "convert/numbering/intake.h"
#include "store/names/name_order.h"

#define BATCH_WORDS 2048

prg_status prg_guests_open(prg_guests *guests, prg_job *job, prg_budget *budget, bool fill_ids,
                           prg_error *err)
{
    *guests = (prg_guests){job, prg_budget_share(budget, PRG_NO_LIMIT), .fill_ids = fill_ids};
    prg_set_side_allowance(job, &guests->budget);
    return prg_tape_create(&job->spill, &guests->budget, &guests->names, err);
}

void prg_guests_close(prg_guests *guests)
{
    prg_tape_destroy(guests->names);
    prg_free(guests->graph_ends);
    prg_extent_release(&guests->words);
    prg_budget_close(&guests->budget);
    *guests = (prg_guests){0};
}

prg_status prg_guests_add(prg_guests *guests, prg_guest_kind kind, prg_name name, prg_error *err)
{
    guests->count++;
    guests->graph_guests += kind == PRG_GRAPH_GUEST;
    guests->node_guests += kind != PRG_MENTIONED_GUEST;
    if (kind != PRG_MENTIONED_GUEST && name.length > 0) {
        uint32_t id = prg_plain_id(name);
        if (id != PRG_NO_NODE) {
            guests->largest_id = prg_max(guests->largest_id, id);
        } else if (guests->fill_ids) {
            return prg_fail_filling(name, err);
        } else {
            guests->needs_slots = true;
            guests->has_text = guests->has_text || !prg_name_is_integer(name);
        }
    }
    return prg_tape_write_record(guests->names, name.bytes, name.length, err);
}

prg_status prg_guests_end_graph(prg_guests *guests, prg_error *err)
{
    uint64_t *ends =
        prg_grow(&guests->budget, guests->graph_ends, guests->graphs + 1, sizeof *ends, err);
    if (!ends)
        return PRG_ERR_MEMORY;
    guests->graph_ends = ends;
    ends[guests->graphs++] = guests->count;
    return PRG_OK;
}

bool prg_guests_of_one_graph(const prg_guests *guests, uint64_t earlier, uint64_t later)
{
    if (later >= guests->graph_guests)
        return false;
    size_t graph = 0;
    for (size_t span = guests->graphs; span > 1; span -= span / 2)
        graph += guests->graph_ends[graph + span / 2 - 1] <= earlier ? span / 2 : 0;
    return later < guests->graph_ends[graph];
}

static prg_status read_words(const prg_guests *guests, uint64_t first, uint64_t *words,
                             size_t count, prg_error *err)
{
    PRG_TRY(prg_check_cancelled(&guests->job->interrupts, err));
    return prg_extent_read(&guests->words, first * sizeof *words, words, count * sizeof *words,
                           err);
}

static prg_status write_words(prg_guests *guests, uint64_t first, const uint64_t *words,
                              size_t count, prg_error *err)
{
    PRG_TRY(prg_check_cancelled(&guests->job->interrupts, err));
    if (guests->words.bytes == 0)
        PRG_TRY(prg_extent_reserve(&guests->job->spill, &guests->budget,
                                   guests->count * sizeof *words, PRG_ANYWHERE, &guests->words,
                                   err));
    return prg_extent_write(&guests->words, first * sizeof *words, words, count * sizeof *words,
                            err);
}

prg_status prg_guest_read(prg_guest_cursor *cursor, uint64_t *word, prg_error *err)
{
    if (cursor->next % BATCH_WORDS == 0)
        PRG_TRY(prg_check_cancelled(&cursor->guests->job->interrupts, err));
    return prg_word_at(&cursor->guests->words, &cursor->cache, cursor->next++, word, err);
}

prg_status prg_guests_take_ids(prg_guests *guests, prg_error *err)
{
    PRG_TRY(prg_tape_rewind(guests->names, PRG_TAPE_CONSUME, err));
    for (uint64_t first = 0; first < guests->count; first += BATCH_WORDS) {
        uint64_t words[BATCH_WORDS];
        size_t count = prg_min(guests->count - first, BATCH_WORDS);
        for (size_t i = 0; i < count; i++) {
            char name[PRG_MAX_NAME_BYTES];
            size_t length;
            PRG_TRY(prg_tape_read_record(guests->names, name, &length, err));
            words[i] = prg_plain_id((prg_name){name, length});
        }
        PRG_TRY(write_words(guests, first, words, count, err));
    }
    return PRG_OK;
}

prg_status prg_guests_revise(prg_guests *guests, uint64_t end, prg_revise_word_fn *revise,
                             void *context, prg_error *err)
{
    for (uint64_t first = 0; first < end; first += BATCH_WORDS) {
        uint64_t words[BATCH_WORDS];
        size_t count = prg_min(end - first, BATCH_WORDS);
        PRG_TRY(read_words(guests, first, words, count, err));
        for (size_t i = 0; i < count; i++)
            words[i] = revise(context, words[i]);
        PRG_TRY(write_words(guests, first, words, count, err));
    }
    return PRG_OK;
}

typedef struct {
    prg_merge *merge;
    const uint64_t *pairs;
    size_t left;
} pair_reader;

/* Sets words[i] from the pairs with the key first_key + i. */
static prg_status gather_words(pair_reader *reader, uint64_t first_key, uint64_t *words,
                               size_t count, prg_error *err)
{
    for (size_t i = 0; i < count; i++)
        words[i] = PRG_NO_NODE;
    for (;; reader->pairs += 2, reader->left--) {
        if (reader->left == 0)
            PRG_TRY(prg_merge_read(reader->merge, &reader->pairs, &reader->left, err));
        if (reader->left == 0 || reader->pairs[0] - first_key >= count)
            return PRG_OK;
        uint64_t *word = &words[reader->pairs[0] - first_key];
        *word = reader->pairs[1] | (*word == PRG_NO_NODE ? 0 : *word);
    }
}

prg_status prg_guests_store(prg_guests *guests, uint64_t first, uint64_t count,
                            prg_sorted_words sorted, prg_error *err)
{
    pair_reader reader = {0};
    prg_status status = prg_merge_open(sorted.sorter, sorted.memory_bytes, &reader.merge, err);
    if (status == PRG_OK)
        status = prg_merge_seek(reader.merge, sorted.part, err);
    for (uint64_t done = 0; done < count && status == PRG_OK; done += BATCH_WORDS) {
        uint64_t words[BATCH_WORDS];
        size_t batch = prg_min(count - done, BATCH_WORDS);
        status = gather_words(&reader, sorted.key_base + done, words, batch, err);
        if (status == PRG_OK)
            status = write_words(guests, first + done, words, batch, err);
    }
    prg_merge_close(reader.merge);
    return status;
}
