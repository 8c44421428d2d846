target_sources(prgraph PRIVATE
  anderson.c batch.c bound.c checkpoint.c columns.c exchange.c homing.c kernel.c kernel_portable.c layout.c
  leaders.c portion.c rank.c reorder.c rows.c solver.c spilled_runs.c step.c stepper.c vectors.c)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(prgraph PRIVATE kernel_avx2.c kernel_avx512.c)
endif()

# Nothing reads the floating-point flags, and saying so lets loops with a choice be vectorised.
target_compile_options(prgraph PRIVATE -fno-trapping-math)
