#include "nightly/night.h"

#include <stdarg.h>

void warn_of(night *self, const char *format, ...)
{
    char message[sizeof self->error.message];
    int used = self->subject ? snprintf(message, sizeof message, "%s: ", self->subject) : 0;
    va_list args;
    va_start(args, format);
    (void)vsnprintf(message + used, sizeof message - (size_t)used, format, args);
    va_end(args);
    say(NIGHTLY_NAME, "%s", message);
    messages_add(&self->warnings, message);
}
