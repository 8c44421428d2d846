/* guests.h: names that are numbered beside the intake's, for callers that need each one's node.
 *
 * The nodes of a graph file, the rows of a table of labels and the ends of edges to remove all give
 * such names. They are listed on a tape, where each is known by its index. Numbering then gives
 * each a word: its node in the low 32 bits, and the flags below. */
#ifndef PRG_CONVERT_NUMBERING_GUESTS_H
#define PRG_CONVERT_NUMBERING_GUESTS_H

#include "base/io/tape.h"
#include "base/io/word_cache.h"
#include "sort/sorter.h"
#include "store/names/names.h"

/* The name is also that of an edge's end, of a listed node, or of a graph file's node. */
#define PRG_GUEST_IN_GRAPH (UINT64_C(1) << 32)
/* These two are only for the nodes of graph files: no earlier guest has the name, and another node
 * of the same file has it. */
#define PRG_GUEST_FIRST (UINT64_C(1) << 33)
#define PRG_GUEST_SHARED (UINT64_C(1) << 34)

/* Guests must be added in this order of kinds. A mention makes no node: its node is PRG_NO_NODE
 * unless something else has the name. */
typedef enum { PRG_GRAPH_GUEST, PRG_LABELLED_GUEST, PRG_MENTIONED_GUEST } prg_guest_kind;

/* A zeroed one is closed, and has no guests. */
typedef struct {
    prg_job *job;
    prg_budget budget;
    bool fill_ids; /* so any name that makes a node must be a small integer */

    prg_tape *names;
    uint64_t count;
    uint64_t graph_guests; /* the guests below this index are of graph files */
    uint64_t node_guests;  /* and those below this one make nodes */
    uint64_t *graph_ends;  /* for each graph file, the index after its last guest */
    size_t graphs;

    /* Of the names that make nodes: */
    bool has_text;    /* some name is not an integer */
    bool needs_slots; /* some name is not a plain id (intake.h) */
    uint64_t largest_id;

    prg_extent words;
    bool any_shared;
} prg_guests;

/* Close the guests even on failure. */
prg_status prg_guests_open(prg_guests *guests, prg_job *job, prg_budget *budget, bool fill_ids,
                           prg_error *err);
void prg_guests_close(prg_guests *guests);

/* One thread at a time. An empty name holds an index, and gets no node. */
prg_status prg_guests_add(prg_guests *guests, prg_guest_kind kind, prg_name name, prg_error *err);
/* Call it after the last guest of each graph file. */
prg_status prg_guests_end_graph(prg_guests *guests, prg_error *err);

/* Reads the words of numbered guests in order. Set `guests` and `next`, and zero the rest. */
typedef struct {
    const prg_guests *guests;
    uint64_t next;
    prg_word_cache cache;
} prg_guest_cursor;

prg_status prg_guest_read(prg_guest_cursor *cursor, uint64_t *word, prg_error *err);

/* The rest is for the two ways of numbering. */

/* Gives each guest its name as a plain id, or PRG_NO_NODE if it is none. */
prg_status prg_guests_take_ids(prg_guests *guests, prg_error *err);
/* Replaces the word of each guest below `end` by what `revise` makes of it. */
typedef uint64_t prg_revise_word_fn(void *context, uint64_t word);
prg_status prg_guests_revise(prg_guests *guests, uint64_t end, prg_revise_word_fn *revise,
                             void *context, prg_error *err);

/* Whether two guests are nodes of one graph file. `earlier` is below `later`. */
bool prg_guests_of_one_graph(const prg_guests *guests, uint64_t earlier, uint64_t later);

/* Stores the words of the `count` guests from `first` on. They come from a part of a finished
 * sorter, whose pairs are `key_base` plus a guest's offset from `first`, and its word. Several
 * words for one guest are ORed, and a guest with none gets PRG_NO_NODE. */
typedef struct {
    const prg_sorter *sorter;
    uint32_t part;
    uint64_t key_base;
    uint64_t memory_bytes;
} prg_sorted_words;

prg_status prg_guests_store(prg_guests *guests, uint64_t first, uint64_t count,
                            prg_sorted_words sorted, prg_error *err);

#endif
