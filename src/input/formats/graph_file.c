/* prgraph's own graph files. They are only recognised here; src/convert/graphs reads them. */
#include "input/format_table.h"
#include "store/format.h"

static bool recognises(const prg_head *head)
{
    return head->length >= sizeof(uint64_t) && prg_load64(head->bytes) == PRG_MAGIC;
}

const prg_format prg_graph_format = {.name = "prg", .binary = true, .recognises = recognises};
