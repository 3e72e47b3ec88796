/* An entry that is written as a formula, such as Pi^2/3 or sqrt(2). */
#ifndef FILE_CONSTANT_H
#define FILE_CONSTANT_H

#include <nasbench/plugin.h>

/* False unless the text is a formula without variables that has a name or a power in it: 1-2 and
 * (1.5) may mean something else. */
bool constant_read(const char *text, size_t length, nb_real *value);

#endif
