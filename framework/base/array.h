#ifndef NB_BASE_ARRAY_H
#define NB_BASE_ARRAY_H

#include <nasbench/order.h>

#define NB_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#endif
