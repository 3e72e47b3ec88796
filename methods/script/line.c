#include "line.h"

#include <nasbench/number.h>

#include <errno.h>
#include <inttypes.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static ssize_t receive(void *context, char *bytes, size_t size) {
    return TEMP_FAILURE_RETRY(recv(((const line *)context)->socket, bytes, size, 0));
}

/* Without SIGPIPE. If the program has ended, the next read tells how. */
static ssize_t transmit(void *context, const char *bytes, size_t size) {
    const line *l = context;
    size_t done = 0;
    for (ssize_t sent = 0; sent >= 0 && (done += (size_t)sent) < size;) {
        sent = TEMP_FAILURE_RETRY(send(l->socket, bytes + done, size - done, MSG_NOSIGNAL));
    }
    return (ssize_t)done;
}

static void close_all(line *l) {
    shutdown(l->socket, SHUT_RDWR);
    stop_child(&l->program);
    if (l->from != NULL) {
        fclose(l->from);
    }
    if (l->to != NULL) {
        fclose(l->to);
    }
    close(l->socket);
    *l = (line){0};
}

static nb_status open_streams(line *l, nb_status status, nb_error *error) {
    if (status == NB_OK) {
        l->from = fopencookie(l, "r", (cookie_io_functions_t){.read = receive});
        l->to = fopencookie(l, "w", (cookie_io_functions_t){.write = transmit});
        status = l->from != NULL && l->to != NULL ? NB_OK : NB_OUT_OF_MEMORY(error);
    }
    if (status != NB_OK) {
        close_all(l);
    }
    return status;
}

nb_status line_to_program(line *l, const char *command, char *const *arguments, nb_error *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return NB_FAIL(error, NB_FAILED, "cannot start %s: %s", command, strerror(errno));
    }
    l->socket = ends[0];
    const nb_status status = start_child(command, arguments, ends[1], ends[1], &l->program, error);
    close(ends[1]);
    return open_streams(l, status, error);
}

nb_status line_to_socket(line *l, const char *path, nb_error *error) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path) {
        return NB_FAIL(error, NB_BAD_INPUT, "the path of the socket is too long");
    }
    memcpy(address.sun_path, path, strlen(path) + 1);
    l->socket = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (l->socket < 0) {
        return NB_FAIL(error, NB_FAILED, "cannot make a socket: %s", strerror(errno));
    }
    const nb_status status =
        connect(l->socket, (const struct sockaddr *)&address, sizeof address) == 0
            ? NB_OK
            : NB_FAIL(error, NB_FAILED, "cannot connect to %s: %s", path, strerror(errno));
    return open_streams(l, status, error);
}

void line_close(line *l) {
    if (l->from != NULL) {
        close_all(l);
    }
}

static nb_status explain_end(line *l, nb_error *error) {
    if (l->program.keeper > 0) {
        NB_TRY(await_child(&l->program, error));
    }
    return NB_FAIL(error, NB_FAILED, "the program ended before it gave its result");
}

nb_status line_read(line *l, nb_error *text, nb_error *error) {
    fflush(l->to);
    if (fscanf(l->from, " %511[^\r\n]", text->message) != 1) {
        return explain_end(l, error);
    }
    for (int rest = 0; rest != '\n' && rest != EOF;) {
        rest = fgetc(l->from);
    }
    return NB_OK;
}

nb_status line_read_numbers(line *l, const char *noun, int64_t count, nb_real *numbers,
                            nb_error *error) {
    for (int64_t i = 0; i < count; i++) {
        char word[512];
        if (fscanf(l->from, "%511s", word) != 1) {
            return explain_end(l, error);
        }
        if (!nb_parse_numbers(word, 1, &numbers[i])) {
            return NB_FAIL(error, NB_FAILED,
                           "it gave '%.60s' for %s %" PRId64 ", which is no finite number", word,
                           noun, i + 1);
        }
    }
    return NB_OK;
}
