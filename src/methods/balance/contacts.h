/* The elements and loads of a structure in harmonic balance.
 *
 * Each is a Galerkin problem of its own, in its few directions, with its own switching points. So
 * the forces on the ports cost no more than the sum of the contacts. The unknowns are the harmonics
 * of the ports, and then those of each friction that may stick, over its stiffness. */
#ifndef HG_METHODS_BALANCE_CONTACTS_H
#define HG_METHODS_BALANCE_CONTACTS_H

#include "galerkin/galerkin.h"
#include "structure/origin.h"

typedef struct {
    hg_galerkin galerkin;
    const hg_attached *attached;
    double sign; /* of its force on the left side; 0 if it only watches for static friction */
    int first_friction; /* among the unknowns; 0 if it has the law as it was typed */
    int *places;        /* of its parameters, among the structure's */
    double *parameters;
    double *unknowns;
} hg_balance_contact;

typedef struct {
    hg_context *context;
    const hg_origin *origin;
    const double *parameters;
    hg_balance_contact *list;
    int count;
    int unknowns;
    double *stiffnesses;  /* a typical one of each unknown, which makes its equation a force */
    hg_residual *outline; /* of all of them, for the solver */
} hg_contacts;

/* How many the unknowns are. */
int hg_count_contact_unknowns(const hg_origin *origin, bool sticks);

/* In scratch memory, but end with hg_residual_discard(contacts->outline). With sticks, dry friction
 * has the form of structure/sticking.h. */
hg_contacts *hg_contacts_new(hg_context *context, const hg_model *model, const double *parameters,
                             bool sticks);

/* Sets the stiffnesses from a complex receptance, and the impedances of the frictions to theirs
 * times the given time. */
void hg_weigh_contacts(const hg_contacts *contacts, const double *compliance, double time);

/* Gives each the first count of the harmonics. */
void hg_contacts_use(const hg_contacts *contacts, const int *harmonics, int count);

/* Evaluates each at the unknowns of g, and writes the sum of their forces as Galerkin equations.
 * Those of a friction are its clamp. False if one is not finite. */
bool hg_evaluate_contacts(const hg_contacts *contacts, const hg_galerkin *g, const double *unknowns,
                          double *forces);

/* Whether the speed of some dry friction passes zero more than twice in each cycle, at the last
 * evaluation. That is how sticking shows in a law as it was typed. */
bool hg_contacts_ripple(const hg_contacts *contacts, int cycles);

#endif
