/* All that goes to stderr, one line each, with control characters made harmless. */
#ifndef NB_CLI_MESSAGES_H
#define NB_CLI_MESSAGES_H

#include "base/session.h"

/* Makes the session speak. Quiet silences notes and progress, never warnings. */
void nb_messages_attach(nb_session *session, bool quiet);
void nb_tell(const char *kind, const char *message);
void nb_note(const char *message);
/* Call it straight after writing, while errno still holds the cause of a failure. A reader that
 * has gone away is no failure, but ferror stays set. */
nb_status nb_flush_output(FILE *stream, nb_error *error);

#endif
