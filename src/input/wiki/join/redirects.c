#include "input/wiki/join/redirects.h"

typedef struct {
    prg_id_table *next; /* each redirect's target after this round of pointer jumping */
    prg_id_cursor cursor;
    uint64_t ended;
    uint64_t unended;
} halving;

static prg_status take_step(void *context, unsigned lane, uint64_t redirect, prg_referent referent,
                            prg_error *err)
{
    halving *round = context;
    if (prg_referent_kind(referent) == PRG_REDIRECT)
        round->unended++;
    else
        round->ended++;
    return prg_id_table_put(round->next, lane, redirect, referent, err);
}

static prg_status halve_chains(const prg_join_context *join, prg_id_table *steps, halving *round,
                               prg_error *err)
{
    prg_id_cursor *step = &round->cursor;
    PRG_TRY(prg_id_table_create(join, &round->next, err));
    PRG_TRY(prg_id_table_begin(steps, (prg_query){take_step, round, NULL}, err));
    PRG_TRY(prg_id_cursor_open(step, steps, err));
    while (!step->ended) {
        if (prg_referent_kind(step->referent) == PRG_REDIRECT)
            PRG_TRY(prg_id_table_ask(steps, 0, prg_referent_number(step->referent), step->id, err));
        else
            PRG_TRY(prg_id_table_put(round->next, 0, step->id, step->referent, err));
        PRG_TRY(prg_id_cursor_next(step, err));
    }
    prg_id_cursor_close(step);
    PRG_TRY(prg_id_table_end(steps, err));
    return prg_id_table_seal(round->next, err);
}

static prg_referent end_of_chain(prg_referent last_step)
{
    switch (prg_referent_kind(last_step)) {
    case PRG_ARTICLE:
        return PRG_REDIRECTED + prg_referent_number(last_step);
    case PRG_REDIRECT:
        return PRG_REDIRECT_LOOP;
    default:
        return last_step == PRG_OTHER_NAMESPACE ? PRG_LEAVING_REDIRECT : PRG_BROKEN_REDIRECT;
    }
}

typedef struct {
    prg_id_cursor last_steps;
    prg_consumer *consumer;
} chain_ends;

/* If *referent is a redirect, replaces it with the end of its chain. Calls come in title order,
 * which is also the order of the redirects' indexes, so the cursor only moves forwards. */
static prg_status replace_redirect(void *context, prg_name title, prg_referent *referent,
                                   prg_error *err)
{
    chain_ends *ends = context;
    if (prg_referent_kind(*referent) != PRG_REDIRECT)
        return PRG_OK;
    prg_referent last_step;
    PRG_TRY(prg_id_cursor_find(&ends->last_steps, prg_referent_number(*referent), &last_step, err));
    *referent = end_of_chain(last_step);
    if (prg_referent_kind(*referent) != PRG_REDIRECTED)
        return PRG_OK;
    return ends->consumer->add_alias(ends->consumer, 0, prg_referent_number(*referent), title, err);
}

prg_status prg_follow_redirects(const prg_join_context *join, prg_id_table **steps,
                                prg_title_table *titles, prg_consumer *consumer, prg_error *err)
{
    halving round;
    do {
        round = (halving){0};
        prg_status status = halve_chains(join, *steps, &round, err);
        prg_id_cursor_close(&round.cursor);
        prg_id_table_destroy(*steps);
        *steps = round.next;
        PRG_TRY(status);
    } while (round.ended > 0 && round.unended > 0);

    chain_ends ends = {.consumer = consumer};
    prg_status status = prg_id_cursor_open(&ends.last_steps, *steps, err);
    if (status == PRG_OK)
        status = prg_title_table_revise(titles, replace_redirect, &ends, err);
    prg_id_cursor_close(&ends.last_steps);
    return status;
}
