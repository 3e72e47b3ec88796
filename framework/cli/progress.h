/* The line on a terminal that shows the time taken, the share done and the time left. A thread
 * redraws it, from memory that forked workers share. */
#ifndef NB_CLI_PROGRESS_H
#define NB_CLI_PROGRESS_H

#include "base/session.h"

/* False if stderr is no terminal that can show it. */
bool nb_progress_attach(nb_session *session);

#endif
