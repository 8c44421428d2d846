/* format.h: the constants and fixed records of a graph file. docs/format.md describes it. */
#ifndef PRG_STORE_FORMAT_H
#define PRG_STORE_FORMAT_H

#include "base/common.h"

#define PRG_FORMAT_VERSION 1
#define PRG_MAGIC UINT64_C(0x0A1A0A0D47525089) /* "\x89PRG\r\n\x1A\n" */

#define PRG_MAX_COLUMN_BITS 16
#define PRG_MAX_COLUMNS 65536
#define PRG_MAX_BLOCK_EDGES 32768
#define PRG_MAX_NAME_BLOCK_BYTES 65536
#define PRG_MAX_DIRECTORY_SECTIONS 64
#define PRG_MAX_PROPERTY_BYTES 16384
#define PRG_WARNING_KEY "warning_" /* followed by a number, from 1 */
#define PRG_TABLE_PAGE_ENTRIES 128
#define PRG_MAX_BLOCK_ROWS 4096
#define PRG_MAX_URL_PATTERN_BYTES 512
#define PRG_MAX_FIELD_LIST_BYTES 4096
/* The limits on a node's out-weight, the sum of its out-edges' weights. Beyond them, a rank divided
 * by it could overflow or underflow. */
#define PRG_LEAST_OUT_WEIGHT 1e-250
#define PRG_MOST_OUT_WEIGHT 1e250

/* The structs below are the file's bytes: little endian, with no padding. */

typedef struct {
    uint64_t magic;
    uint32_t version;
    uint32_t check; /* a hash of the above, to tell a newer file from a damaged one */
} prg_file_header;

typedef struct {
    uint64_t directory_offset;
    uint64_t identity;
    uint64_t magic;
} prg_file_footer;

typedef enum {
    PRG_SECTION_NAMES,
    PRG_SECTION_ORDER, /* may be absent */
    PRG_SECTION_EDGES,
    PRG_SECTION_NAME_INDEX, /* keep the three indexes adjacent: writer.c loops over them */
    PRG_SECTION_BLOCK_INDEX,
    PRG_SECTION_DEGREE_INDEX,
    PRG_SECTION_PROPERTIES,
    PRG_SECTION_COUNTS,
    /* The rest are all there or all absent, and a reader may skip them. Each of the two tables of
     * rows is followed by its index. */
    PRG_SECTION_FIELDS,
    PRG_SECTION_VALUES,
    PRG_SECTION_VALUE_INDEX,
    PRG_SECTION_ALIASES,
    PRG_SECTION_ALIAS_INDEX,
    PRG_SECTION_KINDS
} prg_section_kind;

static inline const char *prg_section_tag(prg_section_kind kind)
{
    static const char *const tags[] = {"NAME", "ORDR", "EDGE", "NIDX", "BIDX", "DIDX", "PROP",
                                       "CNTS", "FLDS", "VALS", "VIDX", "ALIS", "AIDX"};
    return tags[kind];
}

/* A section's flag: a reader that does not know the section's tag must refuse the file. */
#define PRG_SECTION_REQUIRED 1U

typedef struct {
    char tag[4];
    uint32_t flags;
    uint64_t offset;
    uint64_t bytes;
} prg_section;

#define PRG_GRAPH_WEIGHTED 1U
#define PRG_GRAPH_INTEGER_NAMES 2U

typedef struct {
    uint64_t nodes;
    uint64_t edges;
    uint64_t sinks;
    uint64_t self_loops;
    uint64_t blocks;
    uint64_t block_bytes;
    uint64_t name_blocks;
    uint32_t column_bits;
    uint32_t flags;
} prg_counts;

/* A block of names is this head, and then its text as one plane. In the text each name is a
 * prg_name_head, followed by the bytes that it does not share with the name before. */
typedef struct {
    uint32_t names;
    uint32_t text_bytes;
} prg_name_block_head;

typedef struct {
    uint16_t shared_bytes;
    uint16_t own_bytes;
} prg_name_head;

#define PRG_NAMES_ARE_TITLES 1U /* so the fields "title" and "url" are made from them */
#define PRG_MADE_FROM_WIKIS 2U  /* so a space and '_' are the same in a name or an alias */

/* The section of fields is this head, then for each stored field a prg_field_type in one byte and
 * its name, and then the pattern of the URLs. A zero byte ends each text. */
typedef struct {
    uint64_t aliases;
    uint64_t value_blocks;
    uint64_t alias_blocks;
    uint32_t stored_fields;
    uint32_t flags;
} prg_field_list_head;

/* A block of rows is this head, and then its text as one plane. All rows of a table have the same
 * number of cells, and a zero byte ends each cell. A node's row has a cell for each stored field.
 */
typedef struct {
    uint32_t rows;
    uint32_t text_bytes;
} prg_row_block_head;

/* The cells of an alias's row. The node is in decimal. */
enum { PRG_ALIAS_TEXT, PRG_ALIAS_NODE, PRG_ALIAS_KIND, PRG_ALIAS_CELLS };
#define PRG_ALIAS_OF_FIELD "f" /* the kind of a copy of a field's value; otherwise it is empty */

/* An entry of any index but that of blocks. */
typedef struct {
    uint64_t offset;
    uint32_t bytes; /* of the chunk's payload */
    uint32_t first_node;
} prg_node_chunk;

/* An entry of the block index. A range is as many rows as a column has nodes. */
typedef struct {
    uint64_t offset;
    uint32_t bytes; /* of the chunk's payload */
    uint32_t column;
    uint32_t edges;
    uint32_t rows;  /* distinct destinations */
    uint32_t spans; /* distinct ranges that the rows lie in */
    uint16_t first_range;
    uint16_t last_range;
} prg_block_entry;

_Static_assert(sizeof(prg_file_header) == 16 && sizeof(prg_file_footer) == 24 &&
                   sizeof(prg_section) == 24 && sizeof(prg_counts) == 64 &&
                   sizeof(prg_node_chunk) == 16 && sizeof(prg_block_entry) == 32 &&
                   sizeof(prg_field_list_head) == 32,
               "the records of the file have no padding");

#endif
