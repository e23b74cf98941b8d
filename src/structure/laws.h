/* The elements, loads, stops and Linear terms of a structure, each read by itself. */
#ifndef HG_STRUCTURE_LAWS_H
#define HG_STRUCTURE_LAWS_H

#include "hgosc/structure.h"
#include "model/model.h"
#include "structure/directions.h"
#include "structure/sticking.h"

typedef enum { HG_OF_ELEMENT, HG_OF_LOAD, HG_OF_STOP, HG_OF_LINEAR } hg_law_role;

/* What all attachments with the same texts share. */
typedef struct {
    hg_law_role role;
    const char *const *texts;
    int directions;
    bool numbered;
    /* Its coordinates are the directions, and its residuals the forces along them, without any
     * inertia. It has parameters of its own, which have the names of the structure's. */
    const hg_model *model;
    const int *slider_calls; /* as in hg_reader */
    int slider_call_count;

    const hg_model *sticking; /* that of sticking.h, or NULL if it has no dry friction */
    hg_frictions frictions;
} hg_law;

typedef struct {
    const hg_law *law;
    int first; /* of its directions; for a Linear term, its matrix among those */
    int twin;  /* the first attachment with the same law and directions */
} hg_attached;

/* In kept memory. The elements come first, then the loads, the stops and the Linear terms. */
typedef struct {
    hg_attached *list;
    int count;
    int first[HG_OF_LINEAR + 1]; /* of each role */
    size_t bytes;                /* of all texts */
    bool autonomous;
    bool has_dry_friction;
    int sliders;  /* at most */
    int switches; /* likewise */
} hg_attachment_list;

/* A refusal names the attachment, and shows its text as it was typed. The directions are those of
 * the elements, the loads and the stops. */
hg_status hg_read_attachments(hg_context *context, const hg_structure *structure,
                              const hg_directions *directions, hg_attachment_list *laws);

/* The positions and speeds that a law's forces vary with, but for those that act through sliders.
 */
int hg_slope_count(const hg_law *law);

#endif
