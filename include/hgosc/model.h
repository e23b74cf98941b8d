/* Models: equation text, parsed once and then shared freely between calls and threads. */
#ifndef HGOSC_MODEL_H
#define HGOSC_MODEL_H

#include "hgosc/context.h"

enum {
    HG_MAX_TEXT = 1000000, /* bytes in all the texts of a model */
    HG_MAX_NESTING = 200,
    HG_MAX_COORDINATES = 200,
    HG_MAX_PARAMETERS = 1000,
    HG_MAX_SWITCHES = 1000,
    HG_MAX_BARRIERS = 400,
    HG_MAX_STATES = 400,
    HG_MAX_RESETS = 200,
    HG_MAX_TABLE_ROWS = 10000000,
    HG_MAX_TABLE_ORDER = 16,
    HG_FRICTION_TEXTS = 3 /* in a row of frictions */
};

typedef struct hg_model hg_model;

/* The second weight function of first-order HG; the first is cos(tau). */
typedef enum {
    HG_WEIGHTS_DEFAULT = 0,
    HG_WEIGHTS_STEP,    /* H(tau - pi/2) */
    HG_WEIGHTS_TSIN,    /* tau sin(tau) */
    HG_WEIGHTS_GALERKIN /* the first correction itself */
} hg_weights;

/* What name(expression) may stand for. With order 0 it is straight lines between the values, held
 * beyond the ends, and two rows with one abscissa make a jump. Else it is a polynomial on each of
 * the rows - 1 intervals, as for ppval: values holds all the highest coefficients, then the next.
 */
typedef struct {
    const char *name;
    size_t rows;
    const double *abscissas;
    const double *values;
    int order;
} hg_table;

/* What makes a source a boundary value problem, for hg_bvp: its orders then go up to four, and its
 * barriers are obstacles. */
typedef struct {
    const char *const *conditions; /* such as "u(0) = 0" */
    int condition_count;
    const char *const *guesses; /* expressions in the variable, for the first unknowns */
    int guess_count;
    const char *variable; /* NULL for t */
} hg_boundary_source;

/* The text of a model, in UTF-8. Zero what is not used. */
typedef struct {
    const char *const *equations; /* with "when ...: ..." for a reset; or one catalogue name */
    int equation_count;
    const char *const *barriers; /* inequalities in the coordinates and t */
    int barrier_count;
    const char *const *restitutions; /* numbers, or expressions in the parameters */
    int restitution_count;           /* none (elastic), one for all, or one for each barrier */
    const char *const *events;       /* expressions whose zeros a simulation reports */
    int event_count;
    hg_weights weights; /* used when a solve asks for HG_WEIGHTS_DEFAULT */
    /* Names known to be parameters. Only one that would be read otherwise, as v or kx, needs it. */
    const char *const *declared;
    int declared_count;
    const hg_table *tables; /* the model copies those that it uses */
    int table_count;
    bool tables_follow; /* any other name(t) is a table without rows, which no solver accepts */
    const hg_boundary_source *boundary;
    /* Coulomb friction, row after row: mu, the speed of sliding, and a second one in a plane. A
     * text that is not needed is "", and so are all three of a smooth barrier. */
    const char *const *frictions;
    int friction_count; /* of rows: none, or one for each barrier */
} hg_source;

hg_status hg_model_parse(hg_context *context, const hg_source *source, const hg_model **model);

/* The source with a catalogue name replaced by its entry; parsing it gives the same model. */
const hg_source *hg_model_source(const hg_model *model);

/* What results call x: the positions, or all states of a model that has no position. */
int hg_model_coordinate_count(const hg_model *model);
const char *hg_model_coordinate_name(const hg_model *model, int index);

/* A state is the positions, their velocities, and then the first-order states. */
int hg_model_state_count(const hg_model *model);
const char *hg_model_state_name(const hg_model *model, int index);

/* One for each comparison in the source's barriers. */
int hg_model_barrier_count(const hg_model *model);

/* Solvers take an array of parameter values in this order. */
int hg_model_parameter_count(const hg_model *model);
const char *hg_model_parameter_name(const hg_model *model, int index);

typedef struct {
    const char *name;
    const char *description;
    hg_source source;
} hg_catalogue_entry;

/* NULL past the last entry. */
const hg_catalogue_entry *hg_catalogue(int index);

#endif
