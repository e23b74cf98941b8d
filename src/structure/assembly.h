/* From a structure to what all its models share: the checks, the matrices, the laws and the ports.
 */
#ifndef HG_STRUCTURE_ASSEMBLY_H
#define HG_STRUCTURE_ASSEMBLY_H

#include "structure/origin.h"

/* Checks a structure, and sets the whole system, the laws and the ports of an origin. */
hg_status hg_assemble(hg_context *context, const hg_structure *structure, hg_origin *origin);

#endif
