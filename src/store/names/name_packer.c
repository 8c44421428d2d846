#include "store/names/name_packer.h"

prg_status prg_name_packer_open(const prg_job *job, prg_budget *budget, prg_name_packer **out,
                                prg_error *err)
{
    PRG_TRY_ALLOC(*out, budget, sizeof **out, err);
    (*out)->most_names = prg_tuned(job->tuning.name_block_names, PRG_NAME_BLOCK_NAMES);
    return prg_packer_open(budget, &(*out)->packer, err);
}

void prg_name_packer_close(prg_name_packer *self)
{
    if (self)
        prg_packer_close(&self->packer);
    prg_free(self);
}

void prg_name_packer_add(prg_name_packer *self, prg_name name)
{
    size_t shared = 0;
    while (shared < prg_min(name.length, self->before_length) &&
           name.bytes[shared] == self->before[shared])
        shared++;
    prg_name_head head = {(uint16_t)shared, (uint16_t)(name.length - shared)};
    uint8_t *own = mempcpy(self->text + self->head.text_bytes, &head, sizeof head);
    for (size_t i = shared; i < name.length; i++)
        *own++ = (uint8_t)(self->before[i] = name.bytes[i]);
    self->before_length = name.length;
    self->head.text_bytes = (uint32_t)(own - self->text);
    self->head.names++;
}

prg_status prg_name_packer_seal(prg_name_packer *self, prg_error *err)
{
    uint8_t *payload = self->chunk + PRG_CHUNK_HEAD_BYTES;
    self->packer.next = mempcpy(payload, &self->head, sizeof self->head);
    prg_pack_text(&self->packer, self->text, self->head.text_bytes);
    self->sealed_names = self->head.names;
    self->sealed_bytes = (uint32_t)(self->packer.next - payload);
    self->head = (prg_name_block_head){0};
    self->before_length = 0;
    return prg_packer_status(&self->packer, err);
}
