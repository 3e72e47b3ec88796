#ifndef NB_REPORT_SHORTEST_H
#define NB_REPORT_SHORTEST_H

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the shortest decimal that reads back as the value, at most 24 characters and no NUL.
 * Returns its end. */
char *nb_write_shortest(char *text, double value);

#ifdef __cplusplus
}
#endif

#endif
