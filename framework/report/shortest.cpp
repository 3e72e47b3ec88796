// {fmt} is many times faster than printf, and has no C interface.
#include "report/shortest.h"

#include <fmt/compile.h>

char *nb_write_shortest(char *text, double value) {
    return fmt::format_to(text, FMT_COMPILE("{}"), value);
}
