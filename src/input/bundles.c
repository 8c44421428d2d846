#include "input/bundles.h"

#include "input/format_table.h"

/* While the bundles are being found, a file is in one of them or else in one of these. */
#define UNNAMED_WIKI (SIZE_MAX - 2)
#define LAST_BUNDLE (SIZE_MAX - 1)
#define NO_BUNDLE SIZE_MAX

typedef struct {
    prg_source *source;
    const prg_format *format;
    size_t bundle;
} placed_file;

static prg_status add_bundle(prg_bundles *self, prg_bundle bundle, prg_error *err)
{
    prg_bundle *bundles =
        prg_grow(self->budget, self->bundles, self->count + 1, sizeof *bundles, err);
    if (!bundles)
        return PRG_ERR_MEMORY;
    self->bundles = bundles;
    bundles[self->count++] = bundle;
    return PRG_OK;
}

static prg_status place_by_wiki(prg_bundles *self, placed_file *file, prg_error *err)
{
    prg_head head;
    PRG_TRY(prg_source_peek(file->source, &head, err));
    prg_origin origin = file->format->origin(&head);
    prg_source_suspend(file->source);
    file->bundle = UNNAMED_WIKI;
    if (!origin.wiki[0])
        return PRG_OK;
    for (file->bundle = 0; file->bundle < self->count; file->bundle++)
        if (strcmp(self->bundles[file->bundle].origin.wiki, origin.wiki) == 0)
            return PRG_OK;
    return add_bundle(self, (prg_bundle){.origin = origin}, err);
}

/* A file that does not name its wiki is of the only one. */
static prg_status place_unnamed(prg_bundles *self, placed_file *file, prg_error *err)
{
    if (self->count > 1)
        return prg_fail(err, PRG_ERR_INPUT,
                        "%s: it does not say which of the wikis it is from; convert each wiki on "
                        "its own, and then join the graph files",
                        prg_source_name(file->source));
    file->bundle = 0;
    return self->count == 0 ? add_bundle(self, (prg_bundle){0}, err) : PRG_OK;
}

static prg_status place_files(prg_bundles *self, const char *const *paths, bool by_wiki,
                              placed_file *files, prg_error *err)
{
    for (size_t f = 0; f < self->file_count; f++) {
        const prg_format *format = self->formats[f];
        files[f] = (placed_file){self->sources[f], format, LAST_BUNDLE};
        if (format == &prg_graph_format) {
            files[f].bundle = NO_BUNDLE;
            self->graph_paths[self->graph_count++] = paths[f];
        } else if (by_wiki && format && format->origin) {
            PRG_TRY(place_by_wiki(self, &files[f], err));
        }
    }
    for (size_t f = 0; f < self->file_count; f++)
        if (files[f].bundle == UNNAMED_WIKI)
            PRG_TRY(place_unnamed(self, &files[f], err));
    return PRG_OK;
}

/* Moves the files that are in `bundle` to the places from `first` on, and returns their number. */
static size_t gather(prg_bundles *self, const placed_file *files, size_t bundle, size_t first)
{
    size_t next = first;
    for (size_t f = 0; f < self->file_count; f++) {
        if (files[f].bundle == bundle) {
            self->sources[next] = files[f].source;
            self->formats[next++] = files[f].format;
        }
    }
    return next - first;
}

/* Makes the wikis' bundles, and sets *last to where the other files then are. */
static prg_status sort_files(prg_bundles *self, const char *const *paths, bool by_wiki,
                             prg_bundle *last, prg_error *err)
{
    placed_file *files;
    PRG_TRY_ALLOC(self->graph_paths, self->budget, self->file_count * sizeof *self->graph_paths,
                  err);
    PRG_TRY_ALLOC(files, self->budget, self->file_count * sizeof *files, err);
    prg_status status = place_files(self, paths, by_wiki, files, err);
    if (status == PRG_OK) {
        last->first = gather(self, files, NO_BUNDLE, 0);
        for (size_t b = 0; b < self->count; b++) {
            self->bundles[b].first = last->first;
            self->bundles[b].count = gather(self, files, b, last->first);
            last->first += self->bundles[b].count;
        }
        last->count = gather(self, files, LAST_BUNDLE, last->first);
    }
    prg_free(files);
    return status;
}

prg_status prg_make_bundles(prg_bundles *self, const char *const *paths, bool by_wiki,
                            prg_error *err)
{
    bool has_graphs = false;
    for (size_t f = 0; f < self->file_count; f++)
        has_graphs |= self->formats[f] == &prg_graph_format;
    prg_bundle last = {.count = self->file_count};
    if (by_wiki || has_graphs)
        PRG_TRY(sort_files(self, paths, by_wiki, &last, err));
    return add_bundle(self, last, err);
}

void prg_bundles_close(prg_bundles *self)
{
    for (size_t b = 0; b < self->count; b++)
        prg_free(self->bundles[b].group.state);
    prg_free(self->bundles);
    prg_free(self->graph_paths);
}
