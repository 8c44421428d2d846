#include "convert/feed.h"

#include "base/text.h"
#include "input/batch.h"
#include "job/progress.h"

#include <inttypes.h>
#include <math.h>

/* How many edges, or nodes, go to one lane before the next lane's turn. They all come from one
 * thread, but are spread over the lanes because later stages use one thread for each lane. */
#define ITEMS_PER_TURN (8 * PRG_BATCH_EDGES)

struct prg_feed {
    prg_batch batch;
    prg_job *job;
    uint64_t edges;
    uint64_t nodes;
    uint64_t edges_told; /* edges already reported as progress */
    prg_status status;   /* the first failure; kept, since the user's callback may ignore it */
    prg_error failure;
};

prg_status prg_feed_get_needs(const prg_convert_options *options, prg_input_needs *needs,
                              prg_error *err)
{
    const char *unusable = options->format             ? "format"
                           : options->columns          ? "columns"
                           : options->delimiter        ? "delimiter"
                           : options->header           ? "header"
                           : options->nodes_path       ? "nodes_path"
                           : options->node_lists.count ? "node_lists"
                           : options->namespaces       ? "namespaces"
                           : options->key              ? "key"
                           : options->if_changed       ? "if_changed"
                                                       : NULL;
    if (unusable)
        return prg_fail(err, PRG_ERR_USAGE,
                        "the option %s is for files, not for supplied edges; leave it out",
                        unusable);
    *needs = (prg_input_needs){.least_bytes = prg_round_up(sizeof(prg_feed), 64 * PRG_KIB),
                               .weighted = options->weighted};
    return PRG_OK;
}

/* What is wrong with the name, or NULL. */
static const char *fault_of(prg_name name)
{
    if (name.length == 0)
        return "is empty";
    if (name.length > PRG_MAX_NAME_BYTES)
        return "is longer than PRG_MAX_NAME_BYTES";
    for (size_t at = 0, width; at < name.length; at += width) {
        unsigned char first = (unsigned char)name.bytes[at];
        if (first == 0)
            return "holds a zero byte";
        width = first < 0x80 ? 1 : prg_utf8_width(name.bytes + at, name.length - at);
        if (width == 0)
            return "is not UTF-8";
    }
    return NULL;
}

static prg_status check_name(prg_name name, const char *noun, uint64_t index, prg_error *err)
{
    const char *fault = fault_of(name);
    if (!fault)
        return PRG_OK;
    return prg_fail(err, PRG_ERR_INPUT, "supplied %s %" PRIu64 ": the name %s %s", noun, index + 1,
                    prg_quote(name.bytes, name.length).text, fault);
}

static prg_status tell_progress(prg_feed *feed, prg_error *err)
{
    uint64_t untold = feed->edges - feed->edges_told;
    feed->edges_told = feed->edges;
    return prg_phase_advance(feed->job, untold, err);
}

static prg_status count_item(prg_feed *feed, uint64_t *counter, prg_error *err)
{
    if (++*counter % ITEMS_PER_TURN != 0)
        return PRG_OK;
    feed->batch.lane = (feed->batch.lane + 1) % feed->job->threads;
    return tell_progress(feed, err);
}

static prg_status take_weight(const prg_feed *feed, const double *weights, size_t index,
                              double *weight, prg_error *err)
{
    *weight = weights ? weights[index] : 1;
    if (weights && !feed->batch.weighted)
        return prg_fail(err, PRG_ERR_USAGE,
                        "weights were supplied; set the option weighted, or leave them out");
    if (!isfinite(*weight) || *weight < 0)
        return prg_fail(err, PRG_ERR_INPUT,
                        "supplied edge %" PRIu64 ": the weight is %g; it must be finite, and 0 or "
                        "more",
                        feed->edges + 1, *weight);
    return PRG_OK;
}

static prg_status add_edge(prg_feed *feed, const prg_name *ends, const double *weights,
                           size_t index, prg_error *err)
{
    double weight;
    PRG_TRY(take_weight(feed, weights, index, &weight, err));
    PRG_TRY(check_name(ends[2 * index], "edge", feed->edges, err));
    PRG_TRY(check_name(ends[2 * index + 1], "edge", feed->edges, err));
    PRG_TRY(prg_batch_add_edge(&feed->batch, ends[2 * index], ends[2 * index + 1], weight, err));
    return count_item(feed, &feed->edges, err);
}

static prg_status add_edge_by_id(prg_feed *feed, const uint64_t *ends, const double *weights,
                                 size_t index, prg_error *err)
{
    double weight;
    PRG_TRY(take_weight(feed, weights, index, &weight, err));
    PRG_TRY(prg_batch_add_numbers(&feed->batch, ends[2 * index], ends[2 * index + 1], weight, err));
    return count_item(feed, &feed->edges, err);
}

static prg_status add_node(prg_feed *feed, prg_name name, prg_error *err)
{
    PRG_TRY(check_name(name, "node", feed->nodes, err));
    PRG_TRY(prg_batch_add_node(&feed->batch, name, err));
    return count_item(feed, &feed->nodes, err);
}

static prg_status outcome(const prg_feed *feed, prg_error *err)
{
    if (feed->status == PRG_OK)
        return prg_check_cancelled(&feed->job->interrupts, err);
    *err = feed->failure;
    return feed->status;
}

prg_status prg_feed_edges(prg_feed *feed, const prg_name *ends, const double *weights, size_t count,
                          prg_error *err)
{
    for (size_t i = 0; i < count && feed->status == PRG_OK; i++)
        feed->status = add_edge(feed, ends, weights, i, &feed->failure);
    return outcome(feed, err);
}

prg_status prg_feed_edges_by_id(prg_feed *feed, const uint64_t *ends, const double *weights,
                                size_t count, prg_error *err)
{
    for (size_t i = 0; i < count && feed->status == PRG_OK; i++)
        feed->status = add_edge_by_id(feed, ends, weights, i, &feed->failure);
    return outcome(feed, err);
}

prg_status prg_feed_nodes(prg_feed *feed, const prg_name *names, size_t count, prg_error *err)
{
    for (size_t i = 0; i < count && feed->status == PRG_OK; i++)
        feed->status = add_node(feed, names[i], &feed->failure);
    return outcome(feed, err);
}

prg_status prg_feed_nodes_by_id(prg_feed *feed, const uint64_t *ids, size_t count, prg_error *err)
{
    char digits[PRG_MAX_DECIMAL_BYTES];
    for (size_t i = 0; i < count && feed->status == PRG_OK; i++)
        feed->status =
            add_node(feed, (prg_name){digits, prg_format_decimal(ids[i], digits)}, &feed->failure);
    return outcome(feed, err);
}

static prg_status run_supplier(prg_feed *feed, prg_supplier supplier, prg_error *err)
{
    prg_phase_begin(feed->job, "reading", PRG_UNIT_EDGES, 0);
    err->message[0] = '\0';
    prg_status status = supplier.supply(supplier.user, feed, err);
    PRG_TRY(outcome(feed, err));
    if (status != PRG_OK && !err->message[0])
        return prg_fail(err, status, "the supplier of the edges gave up");
    if (status != PRG_OK)
        return err->status = status;

    PRG_TRY(prg_batch_flush(&feed->batch, err));
    PRG_TRY(tell_progress(feed, err));
    prg_phase_end(feed->job);
    return PRG_OK;
}

prg_status prg_feed_read(prg_job *job, prg_budget *budget, prg_supplier supplier, bool weighted,
                         prg_consumer *consumer, prg_error *err)
{
    prg_feed *feed;
    PRG_TRY_ALLOC(feed, budget, sizeof *feed, err);
    feed->job = job;
    feed->batch.consumer = consumer;
    feed->batch.weighted = weighted;
    prg_status status = run_supplier(feed, supplier, err);
    prg_free(feed);
    return status;
}
