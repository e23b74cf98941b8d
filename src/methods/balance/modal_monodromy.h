/* The multipliers of a structure along a balance of its ports. */
#ifndef HG_METHODS_BALANCE_MODAL_MONODROMY_H
#define HG_METHODS_BALANCE_MODAL_MONODROMY_H

#include "continuation/floquet.h"
#include "methods/balance/contacts.h"
#include "structure/modal.h"

/* For the last evaluation of the contacts, with the frequency omega. There is one for each state of
 * the pairs and for each slider. False if they cannot be computed. */
bool hg_modal_multipliers(const hg_contacts *contacts, const hg_modal *modal, double omega,
                          int trivial, hg_floquet *floquet);

#endif
