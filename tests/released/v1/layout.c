/* Prints the numbers that the headers of release 0.1.0 build into a program. With any later headers
 * it must print the same. Never change it.
 *
 * A struct that begins with `size` may grow, so only the others have their size printed. */
#include <prgraph/prgraph.h>

#include <stdio.h>

#define VALUE(expression) (void)printf("%s = %ju\n", #expression, (uintmax_t)(expression))
#define MEMBER(type, member)                                                                       \
    (void)printf("%s.%s: %zu bytes at %zu\n", #type, #member,                                      \
                 sizeof(__typeof__(((type *)0)->member)), offsetof(type, member))

/* Limits may only loosen. */
_Static_assert(PRG_MAX_NODES > 0xFFFFFFFD, "PRG_MAX_NODES");
_Static_assert(PRG_MAX_NAME_BYTES > 16383, "PRG_MAX_NAME_BYTES");
_Static_assert(PRG_MAX_MOVERS > 999, "PRG_MAX_MOVERS");
_Static_assert(PRG_MAX_TEAM_MEMBERS > 2047, "PRG_MAX_TEAM_MEMBERS");
_Static_assert(PRG_MIN_MEMORY_BYTES <= 20971520, "PRG_MIN_MEMORY_BYTES");

static void print_convert(void)
{
    VALUE(PRG_HEADER_GUESS);
    VALUE(PRG_HEADER_YES);
    VALUE(PRG_HEADER_NO);
    VALUE(PRG_DUPLICATES_DEFAULT);
    VALUE(PRG_DUPLICATES_COLLAPSE);
    VALUE(PRG_DUPLICATES_SUM);
    VALUE(PRG_SELF_LOOPS_DEFAULT);
    VALUE(PRG_SELF_LOOPS_KEEP);
    VALUE(PRG_SELF_LOOPS_DROP);
    VALUE(PRG_ORDER_NAMES);
    VALUE(PRG_ORDER_COMMUNITIES);
    MEMBER(prg_convert_options, size);
    MEMBER(prg_convert_options, format);
    MEMBER(prg_convert_options, columns);
    MEMBER(prg_convert_options, delimiter);
    MEMBER(prg_convert_options, header);
    MEMBER(prg_convert_options, weighted);
    MEMBER(prg_convert_options, undirected);
    MEMBER(prg_convert_options, duplicates);
    MEMBER(prg_convert_options, self_loops);
    MEMBER(prg_convert_options, nodes_path);
    MEMBER(prg_convert_options, fill_ids);
    MEMBER(prg_convert_options, if_changed);
    MEMBER(prg_convert_options, order);
    VALUE(sizeof(prg_count));
    MEMBER(prg_count, key);
    MEMBER(prg_count, value);
    MEMBER(prg_convert_summary, size);
    MEMBER(prg_convert_summary, nodes);
    MEMBER(prg_convert_summary, edges);
    MEMBER(prg_convert_summary, sinks);
    MEMBER(prg_convert_summary, block_bytes);
    MEMBER(prg_convert_summary, file_bytes);
    MEMBER(prg_convert_summary, counts_used);
    MEMBER(prg_convert_summary, counts);
    MEMBER(prg_convert_summary, skipped);
    VALUE(PRG_MAX_COUNTS);
}

static void print_graph(void)
{
    MEMBER(prg_graph_info, size);
    MEMBER(prg_graph_info, format_version);
    MEMBER(prg_graph_info, nodes);
    MEMBER(prg_graph_info, edges);
    MEMBER(prg_graph_info, sinks);
    MEMBER(prg_graph_info, self_loops);
    MEMBER(prg_graph_info, columns);
    MEMBER(prg_graph_info, blocks);
    MEMBER(prg_graph_info, block_bytes);
    MEMBER(prg_graph_info, file_bytes);
    MEMBER(prg_graph_info, identity);
    MEMBER(prg_graph_info, weighted);
    MEMBER(prg_graph_info, integer_names);
    MEMBER(prg_graph_info, reordered);
    VALUE(sizeof(prg_property));
    MEMBER(prg_property, key);
    MEMBER(prg_property, value);
}

static void print_job(void)
{
    VALUE(PRG_UNIT_BYTES);
    VALUE(PRG_UNIT_EDGES);
    VALUE(PRG_UNIT_NODES);
    VALUE(PRG_UNIT_PASSES);
    VALUE(sizeof(prg_progress));
    MEMBER(prg_progress, phase);
    MEMBER(prg_progress, unit);
    MEMBER(prg_progress, done);
    MEMBER(prg_progress, total);
    MEMBER(prg_progress, error_bound);
    MEMBER(prg_progress, finished);
    MEMBER(prg_job_options, size);
    MEMBER(prg_job_options, memory_bytes);
    MEMBER(prg_job_options, threads);
    MEMBER(prg_job_options, temp_dir);
    MEMBER(prg_job_options, on_progress);
    MEMBER(prg_job_options, on_notice);
    MEMBER(prg_job_options, user);
    MEMBER(prg_job_options, drop_cache);
    MEMBER(prg_job_options, team);
}

static void print_node_weights(void)
{
    MEMBER(prg_start_summary, size);
    MEMBER(prg_start_summary, matched);
    MEMBER(prg_start_summary, unknown);
}

static void print_output(void)
{
    VALUE(sizeof(prg_ranked_node));
    MEMBER(prg_ranked_node, name);
    MEMBER(prg_ranked_node, score);
    MEMBER(prg_ranked_node, place);
    VALUE(sizeof(prg_mover));
    MEMBER(prg_mover, name);
    MEMBER(prg_mover, score);
    MEMBER(prg_mover, earlier_score);
    MEMBER(prg_mover, is_new);
    VALUE(sizeof(prg_histogram));
    MEMBER(prg_histogram, zeros);
    MEMBER(prg_histogram, lowest);
    MEMBER(prg_histogram, highest);
    MEMBER(prg_histogram, counts);
    VALUE(PRG_OUTPUT_TSV);
    VALUE(PRG_OUTPUT_CSV);
    VALUE(PRG_OUTPUT_JSON);
    VALUE(PRG_OUTPUT_RANKMANIAC);
    VALUE(PRG_ALL_NODES);
    VALUE(PRG_HISTOGRAM_BINS);
}

static void print_rank(void)
{
    VALUE(PRG_PLAN_AUTO);
    VALUE(PRG_PLAN_ROWS);
    VALUE(PRG_PLAN_COLUMNS);
    VALUE(PRG_SINKS_JUMP);
    VALUE(PRG_SINKS_UNIFORM);
    VALUE(PRG_SINKS_SELF);
    VALUE(PRG_SINKS_OTHERS);
    VALUE(PRG_SINKS_DROP);
    MEMBER(prg_rank_options, size);
    MEMBER(prg_rank_options, damping);
    MEMBER(prg_rank_options, tolerance);
    MEMBER(prg_rank_options, max_passes);
    MEMBER(prg_rank_options, iterations);
    MEMBER(prg_rank_options, plan);
    MEMBER(prg_rank_options, sinks);
    MEMBER(prg_rank_options, seeds);
    MEMBER(prg_rank_options, scale_by_nodes);
    MEMBER(prg_rank_options, ignore_weights);
    MEMBER(prg_rank_options, stop_top);
    MEMBER(prg_rank_options, start);
    MEMBER(prg_rank_options, checkpoint_dir);
    MEMBER(prg_rank_options, checkpoint_seconds);
    MEMBER(prg_rank_summary, size);
    MEMBER(prg_rank_summary, plan);
    MEMBER(prg_rank_summary, kernel);
    MEMBER(prg_rank_summary, passes);
    MEMBER(prg_rank_summary, error_bound);
    MEMBER(prg_rank_summary, converged);
    MEMBER(prg_rank_summary, seconds_per_pass);
    MEMBER(prg_rank_summary, stopped_at_top);
    MEMBER(prg_rank_summary, resumed_from_pass);
    MEMBER(prg_rank_summary, serial_share);
    MEMBER(prg_rank_summary, swept_bytes);
    MEMBER(prg_rank_summary, exchanged_bytes);
}

static void print_status(void)
{
    VALUE(PRG_OK);
    VALUE(PRG_ERR_IO);
    VALUE(PRG_ERR_MEMORY);
    VALUE(PRG_ERR_USAGE);
    VALUE(PRG_ERR_INPUT);
    VALUE(PRG_ERR_CORRUPT);
    VALUE(PRG_ERR_CANCELLED);
    VALUE(sizeof(prg_error));
    MEMBER(prg_error, status);
    MEMBER(prg_error, message);
    MEMBER(prg_error, system_code);
    VALUE(sizeof(prg_name));
    MEMBER(prg_name, bytes);
    MEMBER(prg_name, length);
}

static void print_team(void)
{
    VALUE(sizeof(prg_parcel));
    MEMBER(prg_parcel, offset);
    MEMBER(prg_parcel, bytes);
    MEMBER(prg_team, size);
    MEMBER(prg_team, members);
    MEMBER(prg_team, member);
    MEMBER(prg_team, members_on_host);
    MEMBER(prg_team, transport_bytes);
    MEMBER(prg_team, exchange);
    MEMBER(prg_team, user);
}

int main(void)
{
    print_convert();
    print_graph();
    print_job();
    print_node_weights();
    print_output();
    print_rank();
    print_status();
    print_team();
    return 0;
}
