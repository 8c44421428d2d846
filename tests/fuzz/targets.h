/* targets.h: feeding arbitrary bytes to each parser, through the library's public calls.
 *
 * A target is named as its directory of seeds is:
 *
 *     edges, mtx, wiki-sql, ...   that input format; a line of a form feed starts another file
 *     guess                       any compression and any format, by the content
 *     list                        the file of --nodes, of --personalize and of --start
 *     graph                       a graph file, with its checksums made right
 *
 * Besides the sanitizers' findings, these abort: a failure that is not a refusal with a message,
 * memory of the budget left in use, a conversion that depends on how the input is cut or whose
 * graph does not verify, and a graph that verifies but cannot be used. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns whether the bytes were accepted. */
bool fuzz_one(const char *target, const uint8_t *data, size_t size);

/* For libFuzzer. PRGRAPH_FUZZ_TARGET names the target. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
