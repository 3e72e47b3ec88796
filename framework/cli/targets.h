#ifndef NB_CLI_TARGETS_H
#define NB_CLI_TARGETS_H

#include "cli/values.h"

/* `speed --targets`: a preset that measures each figure of docs/performance.md beside its target.
 * A missed target is shown, but is no error. */
nb_status nb_measure_targets(const nb_invocation *invocation, nb_format format, nb_error *error);

#endif
