/* The forces of a structure's jenkins elements, gathered from its contacts at their last
 * evaluation, in the order of its model. */
#ifndef HG_METHODS_BALANCE_SLIDER_FORCES_H
#define HG_METHODS_BALANCE_SLIDER_FORCES_H

#include "methods/balance/contacts.h"

/* The place among the model's sliders of one of a contact's. */
static inline int hg_slider_place(const hg_contacts *contacts, const hg_balance_contact *contact,
                                  int j) {
    return contacts->origin->sliders[contact->attached - contacts->origin->laws.list][j];
}

/* At t = 0. */
void hg_slider_start(const hg_contacts *contacts, double *forces);

/* Over the period, in kept memory. */
hg_status hg_slider_motion(const hg_contacts *contacts, int count, hg_motion *motion);

#endif
