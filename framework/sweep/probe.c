#include "base/text.h"
#include "load/registry.h"
#include "sweep/isolate.h"

static nb_status load(const void *path, void *answer, nb_error *error) {
    (void)answer;
    nb_loaded *loaded = NULL;
    const nb_status status = nb_load_plugin(path, &loaded, error);
    nb_loaded_free(loaded);
    return status;
}

nb_status nb_probe_plugin(const char *path, nb_error *error) {
    const double seconds_to_load = 10;
    const nb_status status = nb_ask_worker(load, path, NULL, 0, seconds_to_load, NULL, error);
    return status == NB_FAILED ? nb_blame(error, status, "on loading") : status;
}
