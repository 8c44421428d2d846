/* transfer.h: getting the bytes at a URL into a file, through a connection that may misbehave.
 *
 * A closed, reset or stalled connection, a 408, a 429 and a 5xx are tried again, after a pause that
 * doubles each time, or is as long as Retry-After asks. That goes on until the request has made no
 * progress for `retry_seconds`. Only one request is under way at a time.
 *
 * A run may go on to hundreds of other wikis after that, and must not wait as long for each. So
 * once a request has run out of time, later ones get a small part of it, which grows back slowly.
 * If several in a row run out, or the server has asked for a longer wait, the rest fail untried. */
#ifndef TOOLS_NIGHTLY_TRANSFER_H
#define TOOLS_NIGHTLY_TRANSFER_H

#include "nightly/settings.h"

typedef struct http_client http_client;

/* The caller closes *client, even on failure. */
prg_status open_client(const job_settings *settings, http_client **client, prg_error *err);
void close_client(http_client *client);

typedef enum {
    WANT_REST,      /* append what the file lacks, or replace it if the server cannot resume */
    WANT_DOCUMENT,  /* all of a small text, which may change, and so is never resumed */
    WANT_BEGINNING, /* the first BEGINNING_BYTES, or all if there are fewer */
    WANT_NOTHING    /* only whether it is there; this is tried once */
} transfer_goal;

#define BEGINNING_BYTES (64 * 1024)

typedef struct {
    const char *url;
    const char *name; /* the URL for messages, without a password */
    transfer_goal goal;
    int fd;                /* open for reading and appending */
    const char *file_name; /* of that, for messages */
} transfer_request;

/* *missing tells whether it failed with a 404, or the like in another protocol. */
prg_status transfer(http_client *client, const transfer_request *request, bool *missing,
                    prg_error *err);

#endif
