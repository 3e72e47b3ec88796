#include "cli/progress.h"

#include "base/clock.h"
#include "base/text.h"
#include "report/escape.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    WIDTH = 79,
    TICK_MICROSECONDS = 250000
};

typedef struct board {
    pthread_mutex_t lock;
    double started;
    char activity[4 * WIDTH]; /* empty while nothing is shown */
    double activity_started, expected_seconds;
    double share, share_started; /* when it was 0 */
} board;

static board *shared;

static void lock(void) {
    if (pthread_mutex_lock(&shared->lock) == EOWNERDEAD) {
        pthread_mutex_consistent(&shared->lock);
    }
}

/* An estimate that has run out is stretched, so that the share never stands at the end. */
static nb_error outlook(double now) {
    const bool by_estimate = shared->expected_seconds > 1;
    const double spent = now - (by_estimate ? shared->activity_started : shared->share_started);
    const double share =
        by_estimate ? spent / fmax(shared->expected_seconds, 1.15 * spent) : shared->share;
    nb_error text = {""};
    if (share > 0 && spent > (by_estimate ? 0.5 : 1)) {
        nb_explain(&text, ": %.0f%%, about %s left", floor(100 * share),
                   nb_duration(ceil(spent * (1 - share) / share + 1e-9)).text);
    }
    return text;
}

/* Without stdio or the heap, whose locks a fork in another thread could inherit. */
static void draw(void) {
    const double now = nb_now();
    nb_error line = {"\r\033[K"};
    if (shared->activity[0] != '\0') {
        const nb_error ending = outlook(now);
        nb_append(&line, "[%.0f s] ", now - shared->started);
        const size_t room =
            WIDTH + strlen("\r\033[K") - strlen(line.message) - strlen(ending.message);
        size_t length = strnlen(shared->activity, room);
        while ((shared->activity[length] & 0xC0) == 0x80) {
            length--;
        }
        nb_append(&line, "%.*s%s", (int)length, shared->activity, ending.message);
    }
    if (write(STDERR_FILENO, line.message, strlen(line.message)) < 0) {
        shared->activity[0] = '\0';
    }
}

_Noreturn static void *tick(void *unused) {
    (void)unused;
    for (;;) {
        usleep(TICK_MICROSECONDS);
        lock();
        if (shared->activity[0] != '\0') {
            draw();
        }
        pthread_mutex_unlock(&shared->lock);
    }
}

static void name_activity(const nb_host *host, const char *activity) {
    (void)host;
    char harmless[sizeof shared->activity] = "";
    FILE *stream = fmemopen(harmless, sizeof harmless - 1, "w");
    if (stream != NULL) {
        nb_write_escaped(stream, NB_PLAIN, activity);
        fclose(stream);
    }
    lock();
    const bool changed = strcmp(harmless, shared->activity) != 0;
    memcpy(shared->activity, harmless, sizeof harmless);
    shared->activity_started = nb_now();
    shared->expected_seconds = 0;
    if (changed) {
        draw();
    }
    pthread_mutex_unlock(&shared->lock);
}

static void expect(double seconds) {
    lock();
    shared->expected_seconds = seconds;
    pthread_mutex_unlock(&shared->lock);
}

static void advance(double share) {
    lock();
    shared->share = share;
    shared->share_started = share == 0 ? nb_now() : shared->share_started;
    pthread_mutex_unlock(&shared->lock);
}

bool nb_progress_attach(nb_session *session) {
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal != NULL && strcmp(terminal, "dumb") == 0)) {
        return false;
    }
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        return false;
    }
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&shared->lock, &attributes);
    shared->started = nb_now();
    pthread_t ticker;
    if (nb_start_thread(&ticker, tick, NULL)) {
        pthread_detach(ticker);
    }
    session->host.progress = name_activity;
    session->expect = expect;
    session->advance = advance;
    return true;
}
