#include "base/options.h"

prg_status prg_import_options(void *ours, size_t our_size, const void *theirs, prg_error *err)
{
    memset(ours, 0, our_size);
    if (!theirs)
        return PRG_OK;
    size_t their_size = *(const size_t *)theirs;
    if (their_size < sizeof their_size)
        return prg_fail(err, PRG_ERR_USAGE, "the options have no size; set it to their sizeof");
    for (size_t at = our_size; at < their_size; at++)
        if (((const char *)theirs)[at] != 0)
            return prg_fail(err, PRG_ERR_USAGE,
                            "an option is set that libprgraph " PRG_VERSION " does not know");
    memcpy(ours, theirs, prg_min(their_size, our_size));
    return PRG_OK;
}
