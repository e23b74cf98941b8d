/* What the fuzzer drives. Each aborts on a fault. */
#ifndef HG_TESTS_TARGETS_H
#define HG_TESTS_TARGETS_H

#include <stddef.h>
#include <stdint.h>

/* Parses equations, and after each further $ a barrier, a restitution and an event. A model that is
 * accepted must parse again from its own source, and is simulated. */
void fuzz_text(const uint8_t *bytes, size_t size);

/* The same for a boundary value problem: equations, conditions, an obstacle, a guess and the name
 * of the variable, any of which may be empty. One that is accepted is solved by both methods. */
void fuzz_bvp(const uint8_t *bytes, size_t size);

/* Makes a structure with an element, and after each further $ a load, a stop, an event and a
 * restitution. One that is accepted is balanced and simulated. */
void fuzz_structure(const uint8_t *bytes, size_t size);

/* Edits a model, a structure, a solution or a run as the bytes say, seals it again, and gives it to
 * the loader.
 */
void fuzz_struct(const uint8_t *bytes, size_t size);

/* Parses a function file and walks its tree. Then it translates the text as the body of a function
 * of t and y, on a host that knows every name and can compute nothing. */
void fuzz_script(const uint8_t *bytes, size_t size);

#endif
