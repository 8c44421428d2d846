/* reading.h: what the stages that read the input graphs share. */
#ifndef PRG_CONVERT_GRAPHS_READING_H
#define PRG_CONVERT_GRAPHS_READING_H

#include "convert/field_spool.h"
#include "convert/graphs/graph_inputs.h"
#include "convert/numbering/guests.h"
#include "input/consumer.h"

typedef struct {
    prg_graph_inputs *inputs;
    prg_budget *budget; /* for their buffers */
    prg_guests *guests;
    prg_field_spool *spool;
    prg_consumer *consumer; /* for properties and counts */
} prg_graph_reading;

#endif
