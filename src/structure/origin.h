/* What a model that was made from a structure keeps of it. */
#ifndef HG_STRUCTURE_ORIGIN_H
#define HG_STRUCTURE_ORIGIN_H

#include "structure/laws.h"
#include "structure/ports.h"
#include "structure/spectrum.h"

/* The directions of each system are those of the elements, the loads and the stops, and then the
 * ports. */
typedef struct hg_origin {
    /* The same for all models of a structure. */
    hg_system whole;
    hg_spectrum spectrum; /* of the whole */
    hg_attachment_list laws;
    hg_ports ports;

    hg_system kept;     /* in the model's coordinates y */
    double stiffness;   /* the fastest rate of the kept system over its slowest frequency */
    bool balances_kept; /* harmonic balance is to solve the kept system, not the whole */
    /* The elements are too many for a tape, and the model lacks them. Only harmonic balance, which
     * has them from their laws, may take it. */
    bool outline;
    int **sliders;            /* by attachment: the model's slider for each of its law's */
    int *factors;             /* by Linear term: the nodes of its factors of x and of v */
    struct hg_krylov *krylov; /* that the balances of this model share; or NULL */

    /* Of a reduced model; else zero. */
    int modes;
    int most_modes; /* that there is room for */
    bool asked;     /* for by the structure's modes */
    bool covers;    /* they reach past the frequencies of the purpose */
    bool corrected; /* there was room for the static deflections under the elements */
    double *shapes; /* q = shapes y */
    double *duals;  /* y = duals' q, at best */
    /* Rows that give the part of y which only the last step of the correction holds, or else the
     * last modes. Against y it is about the error of the model without those. */
    double *tail;
    int tail_count;
} hg_origin;

/* NULL unless the model is a reduced one. */
static inline const hg_origin *hg_reduced(const hg_model *model) {
    return model->origin != NULL && model->origin->shapes != NULL ? model->origin : NULL;
}

/* Whether harmonic balance solves for the ports alone. It does so wherever that saves work. */
static inline bool hg_can_condense(const hg_model *model) {
    const hg_origin *const origin = model->origin;
    return origin != NULL && origin->laws.first[HG_OF_STOP] == origin->laws.first[HG_OF_LINEAR] &&
           (origin->shapes != NULL || origin->ports.count < origin->whole.size || origin->outline ||
            origin->laws.has_dry_friction || origin->laws.sliders > 1);
}

/* Up to this stiffness a reduction gains little, and with this many coordinates too, shooting costs
 * a few balances. */
enum { HG_FEW_COORDINATES = 6, HG_FEW_SLIDERS = 100, HG_MILD_STIFFNESS = 150 };

/* Whether a balance costs so much less than shooting that it must do without an exact check. */
static inline bool hg_spares_shooting(const hg_model *model) {
    return hg_can_condense(model) &&
           (model->origin->whole.size > HG_FEW_COORDINATES ||
            model->origin->stiffness > HG_MILD_STIFFNESS || model->origin->outline ||
            model->slider_count > HG_FEW_SLIDERS);
}

/* The numbers in a row of hg_branch.whole. */
static inline int hg_whole_count(const hg_model *model) {
    return hg_reduced(model) != NULL ? 3 * model->origin->whole.size + model->slider_count : 0;
}

/* The first direction of the attachments of a role. Those of the stops end at the ports. */
static inline int hg_first_direction(const hg_origin *origin, hg_law_role role) {
    const int e = origin->laws.first[role];
    return e < origin->laws.first[HG_OF_LINEAR] ? origin->laws.list[e].first : origin->ports.first;
}

/* The frequency up to which a reduction keeps the modes. */
double hg_band(const hg_purpose *purpose);

/* Finds at least count modes of the whole, as hg_find_spectrum does, unless they are known. */
typedef hg_status hg_mode_source(hg_context *context, void *user, int count, hg_spectrum *spectrum);

/* Chooses the model's coordinates. It sets the spectrum, kept, stiffness, outline, and all that
 * belongs to a reduced model. */
hg_status hg_reduce(hg_context *context, int modes, const hg_purpose *purpose,
                    hg_mode_source *source, void *user, hg_origin *origin);

/* q = shapes y, for a reduced model. */
void hg_expand_vector(const hg_origin *origin, const double *y, double *q);

/* The motion of count combinations of the coordinates of another, in kept memory. Coordinate j adds
 * the vector at shapes[j * count]. */
hg_status hg_combine_motion(hg_context *context, const hg_motion *motion, const double *shapes,
                            int count, hg_motion *combined);

/* The largest value of each of the first count q on a motion of a reduced model. */
void hg_find_peaks(hg_context *context, const hg_origin *origin, const hg_motion *motion, int count,
                   double *peaks);

#endif
