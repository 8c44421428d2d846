#include "nightly/wiki_graph.h"

#include "nightly/converting.h"
#include "nightly/dumps.h"
#include "nightly/gate.h"
#include "nightly/recipe.h"

/* A directory with the record of each refused dump, so that none is downloaded again only to be
 * refused again. */
#define REFUSED "refused"

static path_text refusal_path(graph_slot slot, const work_record *record)
{
    return path_of("%s/%s-%s.json", slot_path(slot, REFUSED).text, record->date.text,
                   record->recipe.hex);
}

static void remember_refusal(night *self, graph_slot slot, const work_record *record)
{
    prg_error cause;
    if (make_directory(slot_path(slot, REFUSED).text, &cause) != PRG_OK ||
        write_record(self->job, refusal_path(slot, record).text, record, NO_MEMBERS, &cause) !=
            PRG_OK)
        warn_of(self, "%s", cause.message);
}

prg_status forget_refusals(graph_slot slot, prg_error *err)
{
    return remove_tree(slot_path(slot, REFUSED).text, err);
}

static prg_status fetch_and_convert(night *self, graph_slot slot, wiki_dump *dump,
                                    work_record *record)
{
    prg_error *err = &self->error;
    if (self->unconverted_wiki)
        TRY(remove_downloads(self->unconverted_wiki, err));
    self->unconverted_wiki = NULL;
    TRY(download_dump(&self->mirror, dump, err));
    if (dump->lacks[0])
        return PRG_OK;

    command_line command = convert_command(&self->settings, slot);
    for (size_t f = 0; f < dump->list.count; f++)
        add_word(&command, download_path(&dump->list.files[f]).text);
    prg_status status = make_graph(self, slot, &command, record);
    if (status == PRG_ERR_INPUT)
        remember_refusal(self, slot, record);
    else if (status != PRG_OK)
        self->unconverted_wiki = slot.wiki;
    return status;
}

static prg_status obtain_graph(night *self, graph_slot slot, wiki_dump *dump, work_record *record)
{
    TRY(plan_conversion(&self->settings, slot.step, dump, record, &self->error));
    if (reuse_graph(self, slot, record))
        return judge_graph(self, slot, record);
    /* A refused dump that is still at hand is converted again, in case the fault was not its own.
     * Another is judged by its record, since the limit or the published result may have changed. */
    work_record refused;
    if (!is_downloaded(dump) && read_record(refusal_path(slot, record).text, &refused))
        TRY(judge_graph(self, slot, &refused));
    return fetch_and_convert(self, slot, dump, record);
}

prg_status prepare_graph(night *self, graph_slot slot, wiki_dump *dump, work_record *record)
{
    prg_status status = obtain_graph(self, slot, dump, record);
    /* As on a local mirror that has the whole list of checksums, but only the other tables. */
    if (status == PRG_OK && dump->lacks_only_optional) {
        warn_of(self, "the dump of %s is taken without Wikidata ids: %s", dump->date.text,
                dump->lacks);
        leave_out_optional(dump);
        status = obtain_graph(self, slot, dump, record);
    }

    bool is_judged = status == PRG_ERR_INPUT || (status == PRG_OK && !dump->lacks[0]);
    prg_error cause;
    if (is_judged && is_member(slot) && remove_dump(dump, &cause) != PRG_OK)
        warn_of(self, "%s", cause.message);
    return status;
}
