/* A method that is named by its file: mine.py:levels=3 is short for script:file=mine.py:levels=3.
 */
#ifndef NB_LOAD_SCRIPT_SPEC_H
#define NB_LOAD_SCRIPT_SPEC_H

#include <stdbool.h>
#include <string.h>

#define NB_SCRIPT_METHOD "script"

static inline bool nb_names_script(const char *spec) {
    const size_t length = strcspn(spec, ":");
    return (length > 3 && strncmp(spec + length - 3, ".py", 3) == 0) ||
           (length > 2 && strncmp(spec + length - 2, ".m", 2) == 0);
}

/* Without its folders, if they would make it too long for a table. */
static inline const char *nb_script_label(const char *spec) {
    const size_t longest = 20;
    const size_t length = strcspn(spec, ":");
    const char *slash = memrchr(spec, '/', length);
    return length > longest && slash != NULL ? slash + 1 : spec;
}

#endif
