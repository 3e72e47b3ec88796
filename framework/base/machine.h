#ifndef NB_BASE_MACHINE_H
#define NB_BASE_MACHINE_H

#include <stddef.h>

/* The bytes that `ulimit -v` and `-d` still allow; infinite without them. */
double nb_address_space_left(void);
/* The least limit on the control groups that the file `membership` lists, or above them. */
double nb_group_memory_limit(const char *membership, const char *mount);
/* Four fifths of the least of those and the physical memory. */
double nb_memory_limit(void);
void nb_cpu_name(char *name, size_t size);

#endif
