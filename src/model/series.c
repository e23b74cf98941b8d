/* Taylor coefficients of a program, with the singular points that terms.h leaves out. */
#include "model/terms.h"

#include <math.h>

/* A divisor that overflows, as in 1 / (1 + exp(g)), leaves a quotient that stays 0. */
static const double HUGE_DIVISOR = 1e250;
static const double TINY_QUOTIENT = 1e-200;

static double gate_term(const double *a, const double *b, int k) {
    double sum = 0.0;
    for (int j = 0; j <= k; j++) {
        sum += a[j] == 0.0 || b[k - j] == 0.0 ? 0.0 : a[j] * b[k - j];
    }
    return sum;
}

static bool is_frozen(const hg_program *program, const hg_instruction *step, double base) {
    return program->freeze_powers && (step->action != HG_DO_LOG || step->alpha != 0.0) &&
           (step->action == HG_DO_CBRT ? fabs(base) : base) < HG_VANISHING_BASE;
}

static bool is_constant(const double *a, int k) {
    while (k > 0 && a[k] == 0.0) {
        k--;
    }
    return k == 0;
}

void hg_rare_term(const hg_program *program, const hg_instruction *step, double *rows, int stride,
                  int k) {
    const double *const a = &rows[step->left * stride];
    const double *const b = &rows[step->right * stride];
    double *const r = &rows[step->result * stride];
    const bool power = step->action == HG_DO_POWER || step->action == HG_DO_CBRT;
    if (step->action == HG_DO_GATE) {
        r[k] = gate_term(a, b, k);
    } else if (((power || step->action == HG_DO_LOG) && is_frozen(program, step, a[0])) ||
               (power && is_constant(a, k)) ||
               (step->action == HG_DO_DIVIDE && fabs(b[0]) > HUGE_DIVISOR &&
                fabs(r[0]) < TINY_QUOTIENT)) {
        r[k] = 0.0;
    } else {
        hg_function_term(step, step->alpha, rows, stride, k);
    }
}

static void order_zero(const hg_program *program, double *rows, int stride) {
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        const double a = rows[step->left * stride];
        const double b = rows[step->right * stride];
        double *const r = &rows[step->result * stride];
        if (step->action == HG_DO_COMBINE) {
            *r = step->alpha * a + step->beta * b;
        } else if (step->action == HG_DO_MULTIPLY) {
            *r = a * b;
        } else if ((step->action == HG_DO_POWER || step->action == HG_DO_CBRT ||
                    step->action == HG_DO_LOG) &&
                   is_frozen(program, step, a)) {
            *r = 0.0;
        } else {
            hg_instruction_points(step, rows, stride, 1);
        }
    }
}

static inline void function_term(const hg_program *program, const hg_instruction *step,
                                 double *rows, int stride, int k) {
    const double *const a = &rows[step->left * stride];
    double *const r = &rows[step->result * stride];
    if (step->action == HG_DO_TIME_SINE) {
        const double rate = a[1] / k;
        r[k] = rate * r[stride + k - 1];
        r[stride + k] = -rate * r[k - 1];
    } else if (step->action == HG_DO_SINE) {
        hg_sine_terms(a, r, stride, k);
    } else {
        hg_rare_term(program, step, rows, stride, k);
    }
}

void hg_program_order(const hg_program *program, double *rows, int stride, int k) {
    if (k == 0) {
        order_zero(program, rows, stride);
        return;
    }
    const hg_instruction *const end = program->code + program->length;
    for (const hg_instruction *step = program->code; step < end; step++) {
        const double *const a = &rows[step->left * stride];
        const double *const b = &rows[step->right * stride];
        double *const r = &rows[step->result * stride];
        if (step->action <= HG_DO_COMBINE) { /* an affine step has the zero row on its right */
            r[k] = step->alpha * a[k] + step->beta * b[k];
        } else if (step->action == HG_DO_MULTIPLY) {
            r[k] = hg_convolve(a, b, k);
        } else {
            function_term(program, step, rows, stride, k);
        }
    }
}

static int length_of(const double *a, int count) {
    while (count > 1 && a[count - 1] == 0.0) {
        count--;
    }
    return count;
}

/* Terms from 1 on. A factor such as t, with few terms, makes it cheap. */
static void multiply_series(const double *a, const double *b, double *restrict r, int count) {
    const int lengths[] = {length_of(a, count), length_of(b, count)};
    const double *const shorter = lengths[0] < lengths[1] ? a : b;
    const double *const longer = lengths[0] < lengths[1] ? b : a;
    for (int k = 1; k < count; k++) {
        r[k] = shorter[0] * longer[k];
    }
    for (int j = 1; j < lengths[0] && j < lengths[1]; j++) {
        for (int k = j; k < count; k++) {
            r[k] += shorter[j] * longer[k - j];
        }
    }
}

void hg_program_series(const hg_program *program, double *rows, int stride, int count) {
    order_zero(program, rows, stride);
    const hg_instruction *const end = program->code + program->length;
    for (const hg_instruction *step = program->code; step < end; step++) {
        const double *const a = &rows[step->left * stride];
        const double *const b = &rows[step->right * stride];
        double *const r = &rows[step->result * stride];
        if (step->action <= HG_DO_COMBINE) {
            const double alpha = step->alpha;
            const double beta = step->beta;
            for (int k = 1; k < count; k++) {
                r[k] = alpha * a[k] + beta * b[k];
            }
        } else if (step->action == HG_DO_MULTIPLY) {
            multiply_series(a, b, r, count);
        } else {
            for (int k = 1; k < count; k++) {
                function_term(program, step, rows, stride, k);
            }
        }
    }
}
