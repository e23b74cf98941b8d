/* Values of a program at many points at once. */
#include "model/program.h"

#include <math.h>

static const double TYPED_THIRD = 1e-3; /* so that 0.3333 counts as 1/3 */

double hg_power(double base, double exponent) {
    if (exponent == 0.5 || exponent == 1.5) {
        return exponent == 0.5 ? sqrt(base) : base * sqrt(base);
    }
    return pow(base, exponent);
}

static void powers(const double *restrict bases, double exponent, int count, double *restrict r) {
    for (int p = 0; p < count; p++) {
        r[p] = hg_power(bases[p], exponent);
    }
}

/* One value of a function, and in next that of its companion row. */
static double function_value(const hg_instruction *step, double a, double *next) {
    switch (step->action) {
    case HG_DO_CBRT:
        return cbrt(a);
    case HG_DO_EXP:
        return exp(a);
    case HG_DO_LOG:
        return log(a);
    case HG_DO_SIGN:
        return a == 0.0 ? step->alpha : (isnan(a) ? a : copysign(1.0, a));
    case HG_DO_KNOT:
        return hg_knot_field(step->table, hg_nearest_knot(step->table, a), (int)step->alpha);
    case HG_DO_BY_SLOPE:
        return hg_apply((hg_op)step->alpha, a, 0.0);
    case HG_DO_SINH:
        *next = cosh(a);
        return sinh(a);
    case HG_DO_TAN: {
        const double value = tan(a);
        *next = 1.0 + value * value;
        return value;
    }
    case HG_DO_TANH: { /* 1 - tanh^2 would round to zero long before it is negligible */
        const double sech = 1.0 / cosh(a);
        *next = sech * sech;
        return tanh(a);
    }
    case HG_DO_ATAN:
        *next = 1.0 + a * a;
        return atan(a);
    default:
        *next = cos(a);
        return sin(a);
    }
}

void hg_instruction_points(const hg_instruction *step, double *rows, int stride, int count) {
    const double *const restrict a = rows + (ptrdiff_t)step->left * stride;
    const double *const restrict b = rows + (ptrdiff_t)step->right * stride;
    double *const restrict r = rows + (ptrdiff_t)step->result * stride;
    const double alpha = step->alpha;
    const double beta = step->beta;
    switch (step->action) {
    case HG_DO_AFFINE:
        for (int p = 0; p < count; p++) {
            r[p] = alpha * a[p] + beta;
        }
        break;
    case HG_DO_COMBINE:
        for (int p = 0; p < count; p++) {
            r[p] = alpha * a[p] + beta * b[p];
        }
        break;
    case HG_DO_MULTIPLY:
        for (int p = 0; p < count; p++) {
            r[p] = a[p] * b[p];
        }
        break;
    case HG_DO_GATE:
        for (int p = 0; p < count; p++) {
            r[p] = a[p] == 0.0 || b[p] == 0.0 ? 0.0 : a[p] * b[p];
        }
        break;
    case HG_DO_DIVIDE:
        for (int p = 0; p < count; p++) {
            r[p] = a[p] / b[p];
        }
        break;
    case HG_DO_POWER:
        powers(a, alpha, count, r);
        break;
    default:
        for (int p = 0; p < count; p++) {
            r[p] = function_value(step, a[p], r + stride + p);
        }
    }
}

void hg_program_points(const hg_program *program, double *rows, int stride, int count) {
    for (int i = 0; i < program->length; i++) {
        hg_instruction_points(&program->code[i], rows, stride, count);
    }
}

static const char *power_fault(double base, double exponent) {
    if (base >= 0.0) {
        return base < HG_VANISHING_BASE && exponent < 0.0 ? "a negative power of zero" : NULL;
    }
    if (exponent == HG_UNDEFINED_POWER) {
        return "a value where it has none, as where a function raises an error or interp1 leaves "
               "its table";
    }
    if (fabs(3.0 * exponent - round(3.0 * exponent)) < TYPED_THIRD) {
        return "a fractional power of a negative number (for the real cube root write cbrt(x) "
               "in place of x^(1/3))";
    }
    return exponent == 0.5 ? "the square root of a negative number"
                           : "a fractional power of a negative number (write abs(x) or "
                             "max(x, 0) under the power)";
}

static bool is_finite_operand(const hg_operand *operand) {
    return isfinite(operand->scale) && isfinite(operand->offset);
}

/* The first constant that is not finite, though its operands are. */
static const char *constant_fault(const hg_program *program) {
    for (int i = 0; i < program->plan_length; i++) {
        const hg_node *const node = &program->model->tape.nodes[program->plan[i]];
        if (is_finite_operand(&program->folded[program->plan[i]])) {
            continue;
        }
        if (node->op == HG_OP_DIVIDE) {
            return "a division by zero, or a mass that is zero";
        }
        if (node->op == HG_OP_POWER) {
            return power_fault(program->folded[node->left].offset,
                               program->folded[node->right].offset);
        }
        const hg_smooth *const function = hg_smooth_of(node->op);
        return function != NULL && function->fault != NULL
                   ? function->fault
                   : "a constant too large for double precision";
    }
    return NULL;
}

const char *hg_program_diagnose(const hg_program *program, const double *rows, int stride, int at) {
    for (int i = 0; i < program->length; i++) {
        const hg_instruction *const step = &program->code[i];
        const double a = rows[step->left * stride + at];
        const char *fault = NULL;
        if (step->action == HG_DO_BY_SLOPE && !isfinite(rows[step->result * stride + at])) {
            fault = hg_smooth_of((hg_op)step->alpha)->fault;
        } else if (step->action == HG_DO_POWER) {
            fault = power_fault(a, step->alpha);
        } else if (step->action == HG_DO_LOG && a <= 0.0) {
            fault = hg_smooth_of(HG_OP_LOG)->fault;
        } else if (step->action == HG_DO_DIVIDE && rows[step->right * stride + at] == 0.0) {
            fault = "a division by zero, or a mass that is zero";
        }
        if (fault != NULL && !isnan(a)) {
            return fault;
        }
    }
    return constant_fault(program);
}
