#include "lookup/weight_file.h"

#include "input/guess/foreign.h"
#include "job/progress.h"
#include "lookup/json_scores.h"

static bool opens_with_key(const prg_head *head)
{
    return head->bytes[strspn(head->bytes, "[{ \t\r\n")] == '"';
}

prg_status prg_weight_file_open(prg_weight_file *file, prg_job *job, const char *path,
                                prg_number_use numbers, prg_error *err)
{
    *file = (prg_weight_file){.job = job, .numbers = numbers};
    prg_head head;
    PRG_TRY(prg_source_open(job, &job->budget, path, &file->source, err));
    PRG_TRY(prg_peek_text(file->source, &head, err));
    /* Where a name may stand alone on its line, "{}" or "[]" is a name. */
    file->json =
        prg_looks_like_json(&head) && (numbers == PRG_NUMBERS_NEEDED || opens_with_key(&head));
    if (!file->json)
        PRG_TRY(prg_refuse_other_text(&head, err));
    prg_source_suspend(file->source);
    return PRG_OK;
}

void prg_weight_file_close(prg_weight_file *file)
{
    prg_source_close(file->source);
    file->source = NULL;
}

prg_status prg_weight_file_read(const prg_weight_file *file, const char *phase,
                                prg_list_reader reader, prg_error *err)
{
    reader.wants_numbers = file->numbers != PRG_NUMBERS_IGNORED;
    reader.needs_numbers = file->numbers == PRG_NUMBERS_NEEDED;
    prg_phase_begin(file->job, phase, PRG_UNIT_BYTES, prg_source_stored_bytes(file->source));
    return file->json ? prg_json_scores_read(file->job, file->source, &reader, err)
                      : prg_name_list_read(file->job, file->source, &reader, err);
}
