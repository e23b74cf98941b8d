#include "commands.h"

#include "translation.h"

#include <string.h>

static const hg_mex_entry COMMANDS[] = {
    {"acceleration", "hg_solve", 4, hg_mex_acceleration, HG_MEX_SOLVES},
    {"backbone", "hg_backbone", 3, hg_mex_backbone, HG_MEX_SHOOTS},
    {"balance", "hg_balance", 2, hg_mex_balance, HG_MEX_SOLVES},
    {"bvp", "hg_bvp", 4, hg_mex_bvp, HG_MEX_SOLVES},
    {"basins", "hg_basins", 4, hg_mex_basins, HG_MEX_SOLVES},
    {"boundaries", "hg_boundaries", 4, hg_mex_boundaries, HG_MEX_SHOOTS},
    {"catalogue", "hg_model", 0, hg_mex_catalogue, HG_MEX_SOLVES},
    {"chart", "hg_chart", 4, hg_mex_chart, HG_MEX_SHOOTS},
    {"check", "hgosc", 1, hg_mex_check, HG_MEX_SOLVES},
    {"checksum", "hgosc", 1, hg_mex_checksum, HG_MEX_SOLVES},
    {"declare", "hg_model", 2, hg_mex_declare, HG_MEX_NAMES},
    {"ensemble", "hg_ensemble", 4, hg_mex_ensemble, HG_MEX_SOLVES},
    {"eval", "hg_eval", 2, hg_mex_eval, HG_MEX_HISTORY},
    {"follow", "hg_ode", 4, hg_mex_follow, HG_MEX_SOLVES},
    {"force", "hg_plot", 6, hg_mex_force, HG_MEX_SOLVES},
    {"formula", "hg_formula", 2, hg_mex_formula, HG_MEX_SOLVES},
    {"freq", "hg_freq", 2, hg_mex_freq, HG_MEX_SWEEPS},
    {"interpolate", "hgosc", 5, hg_mex_interpolate, HG_MEX_SOLVES},
    {"lyapunov", "hg_lyapunov", 3, hg_mex_lyapunov, HG_MEX_SOLVES},
    {"methods", "hgosc", 0, hg_mex_methods, HG_MEX_SOLVES},
    {"model", "hg_model", 1, hg_mex_model, HG_MEX_NAMES},
    {"ode", "hg_ode", 2, hg_mex_ode, HG_MEX_SOLVES},
    {"orbits", "hg_orbits", 2, hg_mex_orbits, HG_MEX_SHOOTS},
    {"poincare", "hg_poincare", 3, hg_mex_poincare, HG_MEX_SOLVES},
    {"response", "hg_response", 3, hg_mex_response, HG_MEX_SHOOTS},
    {"signature", "hg_model", 2, hg_mex_signature, HG_MEX_SOLVES},
    {"simulate", "hg_simulate", 4, hg_mex_simulate, HG_MEX_HISTORY},
    {"slopes", "hg_deval", 2, hg_mex_slopes, HG_MEX_SOLVES},
    {"solve", "hg_solve", 2, hg_mex_solve, HG_MEX_SOLVES},
    {"surfaces", "hg_plot", 5, hg_mex_surfaces, HG_MEX_SOLVES},
    {"translate", "hg_model", 2, hg_mex_translate, HG_MEX_SOLVES},
};

const hg_mex_entry *hg_mex_find_command(int input_count, const mxArray *inputs[]) {
    char name[32] = "";
    if (input_count > 0 && mxIsChar(inputs[0]) && mxGetString(inputs[0], name, sizeof name) == 0) {
        for (size_t i = 0; i < sizeof COMMANDS / sizeof COMMANDS[0]; i++) {
            if (strcmp(name, COMMANDS[i].name) == 0 && input_count > COMMANDS[i].least_inputs) {
                return &COMMANDS[i];
            }
        }
    }
    return NULL;
}
