#ifndef NB_BASE_MACHINE_H
#define NB_BASE_MACHINE_H

#include <stddef.h>

/* Four fifths of the physical memory, or of the process's or the container's limit. */
double nb_memory_limit(void);
void nb_cpu_name(char *name, size_t size);

#endif
