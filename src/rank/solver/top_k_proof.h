/* top_k_proof.h: whether the order of the best few nodes is proven yet.
 *
 * The error bound is on the sum of all nodes' errors, so two scores are in true order if their gap
 * exceeds it. The best k are proven if each is that far ahead of the next, down to place k + 1. */
#ifndef PRG_RANK_SOLVER_TOP_K_PROOF_H
#define PRG_RANK_SOLVER_TOP_K_PROOF_H

#include "rank/solver/vectors.h"

/* The memory that proving `places` places takes for each worker. A team needs as much once more, to
 * combine its members' results. */
static inline size_t prg_top_k_proof_bytes(uint64_t places)
{
    return places > 0 ? (places + 1) * sizeof(uint64_t) + 256 : 0;
}

/* Sets *proven to whether the order of the best `places` nodes is proven, given the error bound. It
 * tests the scores that prg_publish would now give at `scale`. */
prg_status prg_prove_top_k(const prg_vectors *vectors, uint64_t places, double scale, double bound,
                           bool *proven, prg_error *err);

#endif
