#include "commands.h"

#include "translation.h"

#include <string.h>

static const hg_mex_entry COMMANDS[] = {
    {"acceleration", "hg_solve", 4, hg_mex_acceleration},
    {"backbone", "hg_backbone", 3, hg_mex_backbone},
    {"balance", "hg_balance", 2, hg_mex_balance},
    {"bvp", "hg_bvp", 4, hg_mex_bvp},
    {"basins", "hg_basins", 4, hg_mex_basins},
    {"catalogue", "hg_model", 0, hg_mex_catalogue},
    {"chart", "hg_chart", 4, hg_mex_chart},
    {"check", "hgosc", 1, hg_mex_check},
    {"checksum", "hgosc", 1, hg_mex_checksum},
    {"declare", "hg_model", 2, hg_mex_declare},
    {"ensemble", "hg_ensemble", 4, hg_mex_ensemble},
    {"eval", "hg_eval", 2, hg_mex_eval},
    {"follow", "hg_ode", 4, hg_mex_follow},
    {"force", "hg_plot", 6, hg_mex_force},
    {"formula", "hg_formula", 2, hg_mex_formula},
    {"freq", "hg_freq", 2, hg_mex_freq},
    {"interpolate", "hgosc", 5, hg_mex_interpolate},
    {"lyapunov", "hg_lyapunov", 3, hg_mex_lyapunov},
    {"methods", "hgosc", 0, hg_mex_methods},
    {"model", "hg_model", 1, hg_mex_model},
    {"ode", "hg_ode", 2, hg_mex_ode},
    {"orbits", "hg_orbits", 2, hg_mex_orbits},
    {"poincare", "hg_poincare", 3, hg_mex_poincare},
    {"response", "hg_response", 3, hg_mex_response},
    {"signature", "hg_model", 2, hg_mex_signature},
    {"simulate", "hg_simulate", 4, hg_mex_simulate},
    {"slopes", "hg_deval", 2, hg_mex_slopes},
    {"solve", "hg_solve", 2, hg_mex_solve},
    {"surfaces", "hg_plot", 5, hg_mex_surfaces},
    {"translate", "hg_model", 2, hg_mex_translate},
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
