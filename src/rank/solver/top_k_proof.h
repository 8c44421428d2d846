/* top_k_proof.h: whether the order of the best few nodes is proven yet.
 *
 * The bound is on all errors together, so two scores are in true order if their gap exceeds it.
 * The best k are proven if that holds for each of them and the next, place k + 1 included. */
#ifndef PRG_RANK_SOLVER_TOP_K_PROOF_H
#define PRG_RANK_SOLVER_TOP_K_PROOF_H

#include "rank/solver/vectors.h"
#include "sort/top_k.h"

/* What each worker takes from the budget, and a team as much again. */
static inline size_t prg_top_k_proof_bytes(uint64_t places)
{
    return places > 0 ? (places + 1) * sizeof(prg_rank_key) + 256 : 0;
}

/* Judges the scores as prg_publish would give them, at that scale. */
prg_status prg_prove_top_k(const prg_vectors *vectors, uint64_t places, double scale, double bound,
                           bool *proven, prg_error *err);

#endif
