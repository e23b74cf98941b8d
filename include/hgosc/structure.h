/* Structures: M q'' + C q' + K q + the sum of w law = the sum of f load, with rigid stops.
 *
 * hg_structure_model makes an ordinary model of one, which every solver takes. A large or stiff
 * structure is reduced to modes with a static correction, and the states and motions of that model
 * are then mapped with the functions below. Harmonic balance needs no reduction: its motion and
 * its coefficients are those of q itself. */
#ifndef HGOSC_STRUCTURE_H
#define HGOSC_STRUCTURE_H

#include "hgosc/model.h"
#include "hgosc/motion.h"

enum {
    HG_MAX_STRUCTURE = 100000,    /* coordinates, with a sparse solver */
    HG_MAX_DENSE_STRUCTURE = 400, /* without one */
    HG_MAX_ENTRIES = 10000000,    /* of a matrix */
    HG_MAX_ATTACHMENTS = 100,     /* loads and stops together */
    HG_MAX_MODES = 100,
    HG_MAX_ELEMENT_ROWS = 1000,
    HG_MAX_DIRECTIONS = 3000,   /* of all elements */
    HG_MAX_OWN_DIRECTIONS = 24, /* of one */
    HG_MAX_LINEAR = 20
};

/* A matrix as a list. Rows and columns count from 0, and entries at one place add up. */
typedef struct {
    size_t count;
    const int *rows;
    const int *columns;
    const double *values;
} hg_entries;

/* Text k acts along column k of the directions. */
typedef struct {
    int count;
    hg_entries directions;
    const char *const *texts;
} hg_attachments;

/* A further term of the left side: the matrix times q or q', with a factor in the parameters. The
 * text names them x and v, as in "W*v" or "-W^2*x". */
typedef struct {
    hg_entries matrix;
    const char *text;
} hg_linear_term;

/* A square matrix by columns: column j has the entries from starts[j] up to starts[j + 1], with
 * ascending rows. Some may be zero. imag is NULL if the matrix is real. */
typedef struct {
    int size;
    const size_t *starts;
    const int *rows;
    const double *real;
    const double *imag;
} hg_sparse;

/* What a caller with a sparse library lends. Vectors stand one after the other. */
typedef struct {
    /* Overwrites count real right sides with the solutions, whose imaginary parts go to imag if the
     * matrix has any. False if it is singular. */
    bool (*solve)(void *user, const hg_sparse *matrix, int count, double *real, double *imag);
    /* Writes the eigenvectors of the count lowest eigenvalues of two symmetric matrices. Returns
     * HG_ARGUMENT if mass is not positive definite, and HG_NOT_CONVERGED if it finds too few. */
    hg_status (*modes)(void *user, const hg_sparse *stiffness, const hg_sparse *mass, int count,
                       double *shapes);
    void *user;
} hg_sparse_solver;

/* Zero what is not used. */
typedef struct {
    int size;
    hg_entries mass; /* symmetric and positive definite */
    hg_entries damping;
    hg_entries stiffness;
    hg_attachments elements; /* laws in x = w'q, v = w'q', t and parameters */
    hg_attachments loads;    /* in t and parameters */
    hg_attachments stops;    /* inequalities in x, t and parameters */
    int modes;               /* to keep; 0 leaves that to hg_structure_model */
    /* Restitutions, frictions, tables, declared names, and events in q1, q2, ...; no equations or
     * barriers. */
    hg_source rest;
    const hg_sparse_solver *solver; /* NULL for dense methods; it must outlast the model */
    /* NULL, or for each direction of the elements its place in one that has several, from 1 up;
     * and 0 for a plain element. The laws of such an element are in x1, v1, x2, v2 and so on, and
     * a definition in one of them serves the later ones. */
    const int *places;
    const hg_linear_term *linear;
    int linear_count;
    /* A column for each slip of rest.frictions that is not "". The slip is text in v, the speed
     * along that direction, and so is mu, with the first of its row. */
    hg_entries slips;
} hg_structure;

/* What the model is wanted for. Zero what is not known. */
typedef struct {
    int modes;             /* at least so many, if the structure names none */
    double frequencies[2]; /* the least and the greatest of the forcing */
    int harmonics;         /* the highest, for the stability of a harmonic balance */
    const double *start;   /* q, then q', that the model must be able to hold */
    bool by_amplitude;     /* a free model must have q1 as its first coordinate */
    bool frugal;  /* it is to be run for hundreds of orbits, so it begins with fewer modes */
    bool threads; /* the model must never call the solver */
    bool history; /* it is for hg_simulate alone, which takes more states than the others */
    bool balance; /* it is for harmonic balance alone, which takes more elements than the others */
} hg_purpose;

/* One model, whose error nobody judges. purpose may be NULL. */
hg_status hg_structure_model(hg_context *context, const hg_structure *structure,
                             const hg_purpose *purpose, const hg_model **model);

/* The models of one structure, with as many modes as their results turn out to need. The matrices
 * are assembled and the modes found once for all of them:
 *
 *     hg_reduction_new(context, &structure, 0.0, &reduction);
 *     do {
 *         hg_reduction_model(context, reduction, &purpose, &model);
 *         ... solve, and give the positions of the result to hg_reduction_note ...
 *     } while (!hg_reduction_accept(context, reduction, hg_reduction_error(reduction)));
 */
typedef struct hg_reduction hg_reduction;

/* It aims at a relative error of 1e-6, or at the tolerance if that is larger. It and the structure
 * must outlast its models, which may be made through another context. */
hg_status hg_reduction_new(hg_context *context, const hg_structure *structure, double tolerance,
                           hg_reduction **reduction);

/* Begins a round: the model for the purpose, with what earlier rounds have shown. */
hg_status hg_reduction_model(hg_context *context, hg_reduction *reduction,
                             const hg_purpose *purpose, const hg_model **model);

/* Notes positions of that model. Coordinate j of row i is at [i * row_step + j * column_step]. */
void hg_reduction_note(hg_reduction *reduction, const double *positions, size_t rows,
                       size_t row_step, size_t column_step);

/* Their relative error: 0 if the model is not reduced, and NaN if none were noted or the structure
 * names its modes. */
double hg_reduction_error(const hg_reduction *reduction);

/* False if that error calls for another round, which will have more modes. Otherwise it warns with
 * HG_ACCURACY of an error that is large or NaN. */
bool hg_reduction_accept(hg_context *context, hg_reduction *reduction, double error);

/* The number of modes in a reduced model; 0 for any other model. */
int hg_reduced_modes(const hg_model *model);

/* The next three are for reduced models. The state of a structure is q, q', and then the forces of
 * its jenkins elements. */

/* From the model's state to the structure's. */
void hg_expand_state(const hg_model *model, const double *state, double *whole);

/* The reverse, as nearly as the model allows. Returns the share that is lost, weighted by mass. */
double hg_reduce_state(const hg_model *model, const double *whole, double *state);

/* The motion of q, in memory of the context, from one of the model. */
hg_status hg_expand_motion(hg_context *context, const hg_model *model, const hg_motion *motion,
                           hg_motion *whole);

#endif
