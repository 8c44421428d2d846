/* site.h: what an export's <siteinfo> says about its wiki. */
#ifndef PRG_INPUT_WIKI_XML_SITE_H
#define PRG_INPUT_WIKI_XML_SITE_H

#include "input/wiki/namespaces.h"

typedef enum { PRG_CASE_UNSAID, PRG_FIRST_LETTER, PRG_CASE_SENSITIVE } prg_case_rule;

typedef struct {
    prg_title wiki;
    prg_title base; /* the URL of the wiki's main page */
    prg_namespaces namespaces;
    prg_case_rule default_case;
    prg_case_rule cases[PRG_MAX_CHOSEN_NAMESPACES]; /* by index in namespaces.entries */
} prg_xml_site;

/* The index of a chosen namespace in namespaces.entries; namespaces.chosen_count for any other. */
static inline size_t prg_site_index(const prg_xml_site *site, int64_t number)
{
    size_t index = 0;
    while (index < site->namespaces.chosen_count &&
           site->namespaces.entries[index].number != number)
        index++;
    return index;
}

/* True if the titles of a namespace always begin with a capital. */
static inline bool prg_site_capitalises(const prg_xml_site *site, int64_t number)
{
    size_t index = prg_site_index(site, number);
    bool has_rule = index < site->namespaces.chosen_count && site->cases[index] != PRG_CASE_UNSAID;
    return (has_rule ? site->cases[index] : site->default_case) != PRG_CASE_SENSITIVE;
}

#endif
