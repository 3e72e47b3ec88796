/* What a plugin can offer through nb_plugin.extension, each under the name that its header defines.
 * The callbacks run on many threads at once. An extension grows at its end: the host takes what the
 * plugin's is too short for as null, and ignores what is beyond its own. */
#ifndef NASBENCH_EXTENSIONS_H
#define NASBENCH_EXTENSIONS_H

#include <nasbench/arrays.h>
#include <nasbench/circle.h>
#include <nasbench/pattern.h>
#include <nasbench/plugin.h>
#include <nasbench/rational.h>
#include <nasbench/vectors.h>

/* NB_SYMBOL_PLUGIN and NB_METHOD_PLUGIN, with the function that finds the extensions. */
#define NB_EXTENDED_SYMBOL(extension, name, version, summary)                                      \
    { NB_ABI_VERSION, sizeof(nb_symbol), NB_KIND_SYMBOL, (name), (version), (summary), (extension) }
#define NB_EXTENDED_METHOD(extension, name, version, summary)                                      \
    { NB_ABI_VERSION, sizeof(nb_method), NB_KIND_METHOD, (name), (version), (summary), (extension) }

#endif
