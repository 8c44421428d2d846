#include "nightly/transfer.h"

#include "common/cost.h"
#include "common/signals.h"
#include "nightly/files.h"

#include <curl/curl.h>

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_DOCUMENT_BYTES (16 << 20)
#define MAX_REDIRECTS 10L
#define LONGEST_PAUSE_SECONDS 60
/* A connection has stalled if it does not bring this many bytes within stall_seconds(). */
#define SIGN_OF_LIFE_BYTES 1024
/* After a request has run out of time, the next gets this share of retry_seconds, */
#define SHORT_PATIENCE_SHARE 0.02
/* and this share of the time that has passed since. */
#define RECOVERY_SHARE 0.1
#define MOST_TIMEOUTS_IN_A_ROW 8

struct http_client {
    CURL *curl;
    double retry_seconds;
    double patience_seconds; /* what the request under way has of those */
    double last_timeout;     /* when a request last ran out of time, or 0 */
    unsigned timeouts_in_a_row;
    double not_before; /* when the server has asked us to come back */
    char detail[CURL_ERROR_SIZE];
};

/* One request and its response. */
typedef struct {
    http_client *client;
    const transfer_request *request;
    uint64_t offset; /* where in the file it began */
    uint64_t size;   /* of the file now */
    uint64_t size_when_alive;
    double time_when_alive;
    int write_errno;
    bool full; /* it brought all that the goal allows */
    bool chunked;

    CURLcode code;
    long http_status; /* 0 if there was none, as in another protocol */
    double retry_after_seconds;
} attempt;

/* Short enough that a stalled request is tried again before the time runs out. */
static double stall_seconds(const http_client *client)
{
    return client->retry_seconds > 0 ? fmax(1, fmin(client->patience_seconds / 3, 60)) : 60;
}

static long http_status_of(CURL *curl)
{
    long status = 0;
    char *scheme = NULL;
    (void)curl_easy_getinfo(curl, CURLINFO_SCHEME, &scheme);
    if (scheme && strncasecmp(scheme, "http", 4) == 0)
        (void)curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static bool brings_content(long http_status)
{
    return http_status == 0 || http_status == 200 || http_status == 203 || http_status == 206;
}

/* Returning less than `count` ends the request. */
static size_t on_data(char *bytes, size_t unit, size_t count, void *context)
{
    (void)unit; /* always 1 */
    attempt *self = context;
    if (!brings_content(http_status_of(self->client->curl)))
        return 0;
    for (size_t done = 0; done < count;) {
        ssize_t moved = write(self->request->fd, bytes + done, count - done);
        if (moved < 0) {
            self->write_errno = errno;
            return 0;
        }
        done += (size_t)moved;
        self->size += (size_t)moved;
    }
    transfer_goal goal = self->request->goal;
    self->full = goal != WANT_REST &&
                 self->size >= (goal == WANT_BEGINNING ? BEGINNING_BYTES : MAX_DOCUMENT_BYTES);
    return self->full ? 0 : count;
}

static size_t on_header(char *line, size_t unit, size_t count, void *context)
{
    (void)unit;
    attempt *self = context;
    path_text header = path_of("%.*s", (int)count, line);
    if (strncasecmp(header.text, "HTTP/", 5) == 0) /* of a new response, as after a redirect */
        self->chunked = false;
    else if (strncasecmp(header.text, "Transfer-Encoding:", 18) == 0)
        self->chunked = strcasestr(header.text, "chunked") != NULL;
    return count;
}

/* Called at least once a second. Returning 1 ends the request. */
static int on_tick(void *context, curl_off_t due, curl_off_t received, curl_off_t to_send,
                   curl_off_t sent)
{
    (void)due, (void)received, (void)to_send, (void)sent;
    attempt *self = context;
    if (self->size >= self->size_when_alive + SIGN_OF_LIFE_BYTES) {
        self->size_when_alive = self->size;
        self->time_when_alive = wall_seconds();
    }
    return caught_signal() || wall_seconds() - self->time_when_alive > stall_seconds(self->client);
}

/* The variables by which the curl program is told of a private certificate authority. */
static void choose_authorities(CURL *curl)
{
    const char *bundle = getenv("CURL_CA_BUNDLE");
    const char *file = bundle ? bundle : getenv("SSL_CERT_FILE");
    const char *directory = bundle ? NULL : getenv("SSL_CERT_DIR");
    if (file)
        (void)curl_easy_setopt(curl, CURLOPT_CAINFO, file);
    if (directory)
        (void)curl_easy_setopt(curl, CURLOPT_CAPATH, directory);
}

prg_status open_client(const job_settings *settings, http_client **client, prg_error *err)
{
    http_client *self = *client = calloc(1, sizeof *self);
    if (!self || !(self->curl = curl_easy_init()))
        return fail(err, PRG_ERR_MEMORY, "cannot start libcurl");
    self->retry_seconds = settings->retry_seconds;

    /* Wikimedia's policy asks for this form, and may block a request that lacks it. */
    path_text contact = settings->contact ? path_of(" (%s)", settings->contact) : (path_text){""};
    path_text agent = path_of(NIGHTLY_NAME "/" PRG_VERSION "%s curl/%s", contact.text,
                              curl_version_info(CURLVERSION_NOW)->version);
    CURL *curl = self->curl;
    if (curl_easy_setopt(curl, CURLOPT_USERAGENT, agent.text) != CURLE_OK)
        return fail_for_memory(err);
    (void)curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
    (void)curl_easy_setopt(curl, CURLOPT_MAXREDIRS, MAX_REDIRECTS);
    (void)curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    (void)curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    (void)curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, self->detail);
    (void)curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_data);
    (void)curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, on_header);
    (void)curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_tick);
    choose_authorities(curl);
    return PRG_OK;
}

void close_client(http_client *client)
{
    if (client && client->curl) {
        curl_easy_cleanup(client->curl);
        curl_global_cleanup();
    }
    free(client);
}

static prg_status perform(attempt *self, bool from_start, prg_error *err)
{
    const transfer_request *request = self->request;
    off_t end = from_start ? ftruncate(request->fd, 0) : lseek(request->fd, 0, SEEK_END);
    if (end < 0)
        return fail_on("write", request->file_name, err);
    self->offset = self->size = self->size_when_alive = (uint64_t)end;
    self->time_when_alive = wall_seconds();

    CURL *curl = self->client->curl;
    self->client->detail[0] = '\0';
    (void)curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
    (void)curl_easy_setopt(curl, CURLOPT_NOBODY, (long)(request->goal == WANT_NOTHING));
    (void)curl_easy_setopt(curl, CURLOPT_RESUME_FROM_LARGE, (curl_off_t)end);
    (void)curl_easy_setopt(curl, CURLOPT_WRITEDATA, self);
    (void)curl_easy_setopt(curl, CURLOPT_HEADERDATA, self);
    (void)curl_easy_setopt(curl, CURLOPT_XFERINFODATA, self);
    if ((self->code = curl_easy_setopt(curl, CURLOPT_URL, request->url)) == CURLE_OK)
        self->code = curl_easy_perform(curl);

    curl_off_t retry_after = 0;
    (void)curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after);
    self->retry_after_seconds = (double)retry_after;
    self->http_status = http_status_of(curl);
    TRY(check_signals(err));
    errno = self->write_errno;
    return errno ? fail_on("write", request->file_name, err) : PRG_OK;
}

typedef enum { DONE, START_OVER, TRY_AGAIN, MISSING, HOPELESS } verdict;

/* Such a response seems whole wherever its connection breaks. */
static bool ends_by_closing(const attempt *self)
{
    curl_off_t declared = -1;
    long version = 0;
    (void)curl_easy_getinfo(self->client->curl, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &declared);
    (void)curl_easy_getinfo(self->client->curl, CURLINFO_HTTP_VERSION, &version);
    return self->http_status != 0 && version < CURL_HTTP_VERSION_2_0 && declared < 0 &&
           !self->chunked;
}

/* A listing or a list of checksums that was cut would hide the newest dump. So where the response
 * cannot show that it is whole, a page must have its closing tag, and any other text must come
 * twice at the same length. */
static verdict judge_document(const attempt *self, const attempt *before)
{
    if (!ends_by_closing(self))
        return DONE;
    char *text = read_from_start(self->request->fd);
    bool is_page = text && strcasestr(text, "<html");
    bool is_closed = text && strcasestr(text, "</html>");
    free(text);
    if (is_page)
        return is_closed ? DONE : TRY_AGAIN;
    if (!before || before->code != CURLE_OK || !brings_content(before->http_status))
        return START_OVER;
    return self->size == before->size ? DONE : TRY_AGAIN;
}

/* A proxy may send its own page of trouble with the status 200. That must not cost us the part. */
static verdict judge_ignored_range(const attempt *self)
{
    char *type = NULL;
    (void)curl_easy_getinfo(self->client->curl, CURLINFO_CONTENT_TYPE, &type);
    return type && strcasestr(type, "text/html") ? TRY_AGAIN : START_OVER;
}

static verdict judge_http_status(long status)
{
    if (status == 404)
        return MISSING;
    if (status == 408 || status == 425 || status == 429 || status >= 500)
        return TRY_AGAIN;
    return HOPELESS;
}

static verdict judge_code(CURLcode code)
{
    switch (code) {
    case CURLE_REMOTE_FILE_NOT_FOUND:
        return MISSING;
    case CURLE_UNSUPPORTED_PROTOCOL:
    case CURLE_NOT_BUILT_IN:
    case CURLE_URL_MALFORMAT:
    case CURLE_TOO_MANY_REDIRECTS:
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
    case CURLE_LOGIN_DENIED:
    case CURLE_REMOTE_ACCESS_DENIED:
    case CURLE_FILE_COULDNT_READ_FILE:
    case CURLE_OUT_OF_MEMORY:
        return HOPELESS;
    default:
        return TRY_AGAIN;
    }
}

/* `before` is the previous attempt, or NULL. Unless the verdict is DONE, cause->message says what
 * went wrong. */
static verdict judge(const attempt *self, const attempt *before, prg_error *cause)
{
    const char *detail = self->client->detail;
    fail(cause, PRG_ERR_IO, "%s", detail[0] ? detail : curl_easy_strerror(self->code));
    /* The server has nothing past the offset. The checksum will tell if the file is whole. */
    if (self->offset > 0 && self->http_status == 416)
        return DONE;
    /* If a redirect could not be followed, its status is the last one seen, but not the cause. */
    bool redirected =
        self->http_status / 100 == 3 && self->code != CURLE_OK && self->code != CURLE_WRITE_ERROR;
    if (!brings_content(self->http_status) && !redirected) {
        fail(cause, PRG_ERR_IO, "HTTP status %ld", self->http_status);
        return judge_http_status(self->http_status);
    }
    if (self->offset > 0 &&
        (self->code == CURLE_RANGE_ERROR || self->code == CURLE_BAD_DOWNLOAD_RESUME))
        return judge_ignored_range(self);
    if (self->full) {
        fail(cause, PRG_ERR_IO, "it is far too long for a list");
        return self->request->goal == WANT_BEGINNING ? DONE : HOPELESS;
    }
    if (self->code == CURLE_OK) {
        fail(cause, PRG_ERR_IO, "the response is cut short");
        return self->request->goal == WANT_DOCUMENT ? judge_document(self, before) : DONE;
    }
    if (self->code == CURLE_ABORTED_BY_CALLBACK)
        fail(cause, PRG_ERR_IO, "the connection stalled");
    return judge_code(self->code);
}

typedef struct {
    double deadline;
    double pause_seconds;
} patience;

static patience full_patience(http_client *client)
{
    double now = wall_seconds();
    double seconds = client->retry_seconds;
    if (client->last_timeout > 0)
        seconds = fmin(seconds, SHORT_PATIENCE_SHARE * seconds +
                                    RECOVERY_SHARE * (now - client->last_timeout));
    client->patience_seconds = seconds;
    return (patience){now + seconds, fmin(1, client->retry_seconds / 100)};
}

static prg_status pause_for(double seconds, prg_error *err)
{
    struct timespec pause = {(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)};
    (void)nanosleep(&pause, NULL);
    return check_signals(err);
}

/* Heeds what the earlier requests have met. */
static prg_status wait_for_turn(const http_client *client, const char *name, prg_error *err)
{
    if (client->timeouts_in_a_row >= MOST_TIMEOUTS_IN_A_ROW)
        return fail(err, PRG_ERR_IO, "%s was not tried, since the mirror seems to be down", name);
    double seconds = client->not_before - wall_seconds();
    if (seconds >
        fmax(client->patience_seconds, fmin(client->retry_seconds, LONGEST_PAUSE_SECONDS)))
        return fail(err, PRG_ERR_IO,
                    "%s was not tried, since the mirror has asked for a wait of %s", name,
                    duration_text(seconds).text);
    return seconds > 0 ? pause_for(seconds, err) : PRG_OK;
}

/* Waits until the next attempt is due, or fails if there is to be none. */
static prg_status back_off(const attempt *last, const char *cause, patience *left, prg_error *err)
{
    const char *name = last->request->name;
    double seconds_left = left->deadline - wall_seconds();
    http_client *client = last->client;
    phrase limit = duration_text(client->patience_seconds);
    client->not_before = wall_seconds() + last->retry_after_seconds;
    if (seconds_left <= 0 || last->retry_after_seconds > seconds_left) {
        client->last_timeout = wall_seconds();
        client->timeouts_in_a_row++;
    }
    if (seconds_left <= 0)
        return fail(err, PRG_ERR_IO, "cannot download %s: %s, and no progress in %s", name, cause,
                    limit.text);
    if (last->retry_after_seconds > seconds_left)
        return fail(err, PRG_ERR_IO,
                    "cannot download %s: %s, with a wait of %s, which is past the %s that "
                    "PRGRAPH_RETRY_SECONDS allows",
                    name, cause, duration_text(last->retry_after_seconds).text, limit.text);

    double seconds = fmax(last->retry_after_seconds, fmin(left->pause_seconds, seconds_left));
    left->pause_seconds = fmin(2 * left->pause_seconds, LONGEST_PAUSE_SECONDS);
    say(NIGHTLY_NAME, "%s: %s; trying again in %s", name, cause, duration_text(seconds).text);
    return pause_for(seconds, err);
}

prg_status transfer(http_client *client, const transfer_request *request, bool *missing,
                    prg_error *err)
{
    *missing = false;
    patience left = full_patience(client);
    TRY(wait_for_turn(client, request->name, err));
    uint64_t most_bytes = 0;
    attempt last = {0};
    for (verdict outcome = TRY_AGAIN;;) {
        attempt next = {.client = client, .request = request};
        TRY(perform(&next, request->goal != WANT_REST || outcome == START_OVER, err));
        /* Bytes that come a second time are no progress, or a server that cannot resume and always
         * breaks off would be tried for ever. */
        if (next.size > most_bytes) {
            most_bytes = next.size;
            if (request->goal == WANT_REST && next.size > next.offset)
                left = full_patience(client);
        }

        prg_error cause;
        outcome = judge(&next, last.client ? &last : NULL, &cause);
        last = next;
        if (outcome == DONE || outcome == MISSING)
            client->timeouts_in_a_row = 0;
        if (outcome == DONE)
            return PRG_OK;
        if (outcome == TRY_AGAIN && request->goal != WANT_NOTHING) {
            TRY(back_off(&next, cause.message, &left, err));
        } else if (outcome != START_OVER) {
            *missing = outcome == MISSING;
            return fail(err, PRG_ERR_IO, "cannot download %s: %s", request->name, cause.message);
        }
    }
}
