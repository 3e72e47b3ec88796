/* Starts a session: the services for plugins, and the plugins themselves. */
#ifndef NB_EVALUATE_HOST_H
#define NB_EVALUATE_HOST_H

#include "load/registry.h"

/* A session that is silent, has no plugins yet, shares nothing and caches nothing. Null if memory
 * runs out. */
nb_session *nb_session_new(void);
void nb_session_free(nb_session *session);

#endif
