target_sources(prgraph PRIVATE
  rank.c reorder.c
  distributed/exchange.c distributed/partition.c distributed/range_table.c
  distributed/redistribute.c
  kernel/arithmetic.c kernel/kernel.c kernel/portable.c kernel/sums.c
  solver/anderson.c solver/bound.c solver/checkpoint.c solver/iteration.c solver/problem.c
  solver/solver.c solver/step.c solver/step_rule.c solver/top_k_proof.c solver/vectors.c
  solver/weight_survey.c
  sweep/columns.c sweep/kept_block.c sweep/multiplier.c sweep/planner.c sweep/rows.c
  sweep/spilled_runs.c)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(prgraph PRIVATE kernel/avx2.c kernel/avx512.c)
endif()

# Nothing reads the floating-point flags, and saying so lets loops with a choice be vectorised.
target_compile_options(prgraph PRIVATE -fno-trapping-math)
