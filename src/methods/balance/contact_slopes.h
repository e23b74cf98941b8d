/* The linearised force of one element along a balance, as the ports of a modal model feel it. */
#ifndef HG_METHODS_BALANCE_CONTACT_SLOPES_H
#define HG_METHODS_BALANCE_CONTACT_SLOPES_H

#include "methods/balance/contacts.h"
#include "structure/modal.h"

/* Every variation is a row of numbers, one for each column. */
typedef struct {
    const hg_contacts *contacts;
    const hg_modal *modal;
    int columns;
    double *state;   /* of the pairs */
    double *offsets; /* of the model's sliders */
    bool *offset;    /* whether that of each may be other than zero */
    double *work;    /* a row */
} hg_variation;

/* An element on one panel of its last sampling. */
typedef struct {
    const hg_balance_contact *contact;
    int panel;
    double *series; /* of its slopes, its pulls, and the rates of its clamps */
    bool *present;  /* whether each of those is other than zero */
    bool acts;      /* some slope or pull is */
    bool constant;  /* all are, over the panel */
} hg_contact_panel;

/* In scratch memory. */
hg_contact_panel hg_contact_panel_new(const hg_balance_contact *contact, int panel);

/* Goes on to the next panel, round the period, with what happens to the variation at its start. */
void hg_next_panel(hg_contact_panel *on, const hg_variation *variation);

/* Marks the ports that it acts on. */
void hg_mark_ports(const hg_contact_panel *on, const hg_modal *modal, bool *active);

/* How stiff it is there, over the mass that it acts on: the square of a frequency. */
double hg_ringing(const hg_contact_panel *on, const hg_modal *modal);

/* Adds its slopes at tau to two square matrices, by the positions and by the speeds, in which the
 * ports have the given places. */
void hg_add_slopes(const hg_contact_panel *on, const hg_modal *modal, double tau, const int *places,
                   int count, double *const slopes[2]);

/* Adds the forces of its sliders' offsets at tau to the rows of those places, which are step apart.
 * False if there are none. */
bool hg_add_pulls(const hg_contact_panel *on, const hg_variation *variation, double tau,
                  const int *places, double *forces, int step);

#endif
