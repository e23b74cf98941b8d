/* Sealing structs, so that one that was edited or truncated is refused.
 *
 * A checksum reads "name:hash name:hash ... :hash", with one entry for each field and a last one
 * for the entries themselves. It guards against accidents, not forgery: readers still check every
 * size. A hash depends only on what save and load keep, in Octave and MATLAB alike. It is part of
 * the saved format and must not change. */
#include "gateway.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { DIGITS = 8, MAX_DEPTH = 16, LARGE_FIELD = 100000 };
enum { TAG_EMPTY = 1, TAG_NUMBERS, TAG_TEXT, TAG_CELL, TAG_STRUCT, TAG_OTHER };

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

static uint64_t mix_bytes(uint64_t hash, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        hash = mix(hash, (unsigned char)bytes[i]);
    }
    return mix(hash, count);
}

/* Files keep neither the sign of a zero nor the bits of a NaN. */
static uint64_t mix_number(uint64_t hash, double number) {
    uint64_t bits = number == 0.0 ? 0 : UINT64_MAX;
    if (number != 0.0 && !isnan(number)) {
        memcpy(&bits, &number, sizeof bits);
    }
    return mix(hash, bits);
}

static uint64_t mix_numbers(uint64_t hash, const mxArray *value, size_t count) {
    /* Octave separates the parts of a complex array only when the imaginary one is asked for. */
    const void *const imag = mxIsComplex(value) ? mxGetImagData(value) : NULL;
    const void *const real = mxGetData(value);
    const mxClassID type = mxGetClassID(value);
    for (size_t i = 0; i < count; i++) {
        hash = mix_number(hash, type == mxDOUBLE_CLASS ? ((const double *)real)[i]
                                                       : hg_mex_element(real, type, i));
        if (imag != NULL && hg_mex_element(imag, type, i) != 0.0) {
            hash = mix_number(hash, hg_mex_element(imag, type, i));
        }
    }
    return hash;
}

static uint64_t hash_field(hg_context *context, const char *name, const mxArray *value, int depth);

/* A sum, because some files sort the fields. The kinds of a run's events are left out: the .m files
 * add them, C never reads them, and a cell of a million texts is slow to visit. */
static uint64_t sum_fields(hg_context *context, const char *name, const mxArray *value,
                           size_t element, int depth) {
    uint64_t sum = 0;
    for (int k = 0; k < mxGetNumberOfFields(value); k++) {
        const char *const field = mxGetFieldNameByNumber(value, k);
        if (strcmp(name, "events") != 0 || strcmp(field, "kind") != 0) {
            sum += hash_field(context, field, mxGetFieldByNumber(value, (mwIndex)element, k),
                              depth + 1);
        }
    }
    return sum;
}

static uint64_t hash_field(hg_context *context, const char *name, const mxArray *value, int depth) {
    uint64_t hash = mix_bytes(1, name, strlen(name));
    const size_t count = value != NULL ? mxGetNumberOfElements(value) : 0;
    if (count == 0) {
        return mix(hash, TAG_EMPTY);
    }
    if (depth > MAX_DEPTH || count > HG_MAX_OUTPUT || mxIsSparse(value)) {
        return mix(hash, TAG_OTHER);
    }
    if (count > LARGE_FIELD) {
        hg_poll(context);
    }
    hash = mix(hash, mxGetM(value));
    if (mxIsChar(value)) {
        size_t length = 0;
        const char *const text = hg_mex_utf8(context, value, &length);
        return mix_bytes(mix(hash, TAG_TEXT), text, length);
    }
    if (mxIsNumeric(value) || mxIsLogical(value)) {
        return mix_numbers(mix(hash, TAG_NUMBERS), value, count);
    }
    const bool is_cell = mxIsCell(value);
    if (!is_cell && !mxIsStruct(value)) {
        return mix(hash, TAG_OTHER);
    }
    hash = mix(hash, is_cell ? TAG_CELL : TAG_STRUCT);
    for (size_t i = 0; i < count; i++) {
        hash = mix(hash, is_cell ? hash_field(context, "", mxGetCell(value, (mwIndex)i), depth + 1)
                                 : sum_fields(context, name, value, i, depth));
    }
    return hash;
}

static void write_digits(uint64_t hash, char *digits) {
    hash = mix(hash, 0);
    for (int i = 0; i < DIGITS; i++) {
        digits[i] = "0123456789abcdef"[hash >> (60 - 4 * i) & 15];
    }
}

static bool has_digits(uint64_t hash, const char *digits) {
    char expected[DIGITS];
    write_digits(hash, expected);
    return strncmp(digits, expected, DIGITS) == 0;
}

static mxArray *checksum_of(hg_context *context, const mxArray *result) {
    const int count = mxGetNumberOfFields(result);
    size_t size = DIGITS + 2;
    for (int k = 0; k < count; k++) {
        size += strlen(mxGetFieldNameByNumber(result, k)) + DIGITS + 2;
    }
    char *const text = HG_SCRATCH(context, char, size);
    size_t used = 0;
    for (int k = 0; k < count; k++) {
        const char *const name = mxGetFieldNameByNumber(result, k);
        if (strcmp(name, "checksum") != 0) {
            for (const char *letter = name; *letter != '\0'; letter++) {
                text[used++] = *letter;
            }
            text[used++] = ':';
            write_digits(hash_field(context, name, mxGetFieldByNumber(result, 0, k), 0),
                         text + used);
            text[used + DIGITS] = ' ';
            used += DIGITS + 1;
        }
    }
    text[used] = ':';
    write_digits(mix_bytes(1, text, used), text + used + 1);
    return hg_mex_text(text);
}

mxArray *hg_mex_begin_result(const char *type) {
    mxArray *const result = hg_mex_struct();
    hg_mex_set(result, "type", hg_mex_text(type));
    hg_mex_set(result, "format", mxCreateDoubleScalar(HG_MEX_FORMAT));
    return result;
}

void hg_mex_seal(hg_context *context, mxArray *result) {
    hg_mex_set(result, "checksum", checksum_of(context, result));
}

static _Noreturn void refuse(hg_context *context, const char *name, const char *fault) {
    hg_abandon(context, HG_CORRUPT,
               "The field %.63s of this struct %s. Models and results must stay as they were made: "
               "make it again, and copy a field out before you change it.",
               name, fault);
}

const mxArray *hg_mex_field(hg_context *context, const mxArray *result, const char *name) {
    const bool is_struct = mxIsStruct(result) && mxGetNumberOfElements(result) == 1;
    const mxArray *const value = is_struct ? mxGetField(result, 0, name) : NULL;
    if (value == NULL) {
        refuse(context, name, "is missing");
    }
    return value;
}

const mxArray *hg_mex_later_field(hg_context *context, const mxArray *result, const char *name) {
    const char *const text = hg_mex_read_text(context, hg_mex_field(context, result, "checksum"),
                                              HG_CORRUPT, "The field checksum");
    for (const char *at = strstr(text, name); at != NULL; at = strstr(at + 1, name)) {
        if (at > text && at[-1] == ' ' && at[strlen(name)] == ':') {
            return hg_mex_field(context, result, name);
        }
    }
    return NULL;
}

static void verify_fields(hg_context *context, const mxArray *result) {
    const char *const text = hg_mex_read_text(context, hg_mex_field(context, result, "checksum"),
                                              HG_CORRUPT, "The field checksum");
    const char *const last = strrchr(text, ':');
    if (last == NULL || strlen(last) != DIGITS + 1 ||
        !has_digits(mix_bytes(1, text, (size_t)(last - text)), last + 1)) {
        refuse(context, "checksum", "was changed");
    }
    for (const char *entry = text; entry < last;) {
        const char *const colon = strchr(entry, ':');
        if (last - colon < DIGITS + 2) {
            refuse(context, "checksum", "was changed");
        }
        char *const name = HG_SCRATCH(context, char, colon - entry + 1);
        memcpy(name, entry, (size_t)(colon - entry));
        if (!has_digits(hash_field(context, name, hg_mex_field(context, result, name), 0),
                        colon + 1)) {
            refuse(context, name, "was changed");
        }
        entry = colon + DIGITS + 2;
    }
}

static void require_struct(hg_context *context, const mxArray *result) {
    if (!mxIsStruct(result) || mxGetNumberOfElements(result) != 1) {
        hg_abandon(context, HG_ARGUMENT,
                   "Expected one result of hgosc, such as hg_solve returns, "
                   "not %s.%s",
                   hg_mex_describe(context, result),
                   mxIsStruct(result) && !mxIsEmpty(result) ? " Pick one, as in orbits(1)." : "");
    }
}

static bool has_trend(const mxArray *result, const char *name) {
    const mxArray *const motion = mxGetField(result, 0, name);
    return motion != NULL && mxIsStruct(motion) && !mxIsEmpty(motion) &&
           mxGetField(motion, 0, "trend") != NULL;
}

const char *hg_mex_verify(hg_context *context, const mxArray *result) {
    require_struct(context, result);
    if (mxGetField(result, 0, "format") == NULL && mxGetField(result, 0, "checksum") == NULL) {
        hg_abandon(context, HG_ARGUMENT,
                   mxGetField(result, 0, "solver") != NULL
                       ? "This struct, like that of ode45, holds only samples: plot(sol.x, sol.y) "
                         "draws them. For a result that hgosc can draw, export and evaluate, call "
                         "hg_simulate(odefun, [], tspan, y0)."
                       : "This struct is not a model or a result of hgosc.");
    }
    const double format = hg_mex_read_number(context, hg_mex_field(context, result, "format"),
                                             HG_CORRUPT, "The field format");
    const bool extended = mxGetField(result, 0, "places") != NULL ||
                          mxGetField(result, 0, "linear") != NULL || has_trend(result, "motion") ||
                          has_trend(result, "first_order") ||
                          mxGetField(result, 0, "friction") != NULL;
    if (format > (extended ? HG_MEX_SECOND_FORMAT : HG_MEX_FORMAT)) {
        hg_abandon(context, HG_NEWER_FORMAT,
                   "This struct has format %g: it was made by a newer release of hgosc. Release %s "
                   "reads format %d.",
                   format, HG_VERSION, HG_MEX_FORMAT);
    }
    verify_fields(context, result);
    return hg_mex_read_text(context, hg_mex_field(context, result, "type"), HG_CORRUPT,
                            "The field type");
}

/* type = hg_core('check', result) */
hg_status hg_mex_check(hg_context *context, const hg_mex_call *call) {
    call->outputs[0] = hg_mex_text(hg_mex_verify(context, call->inputs[0]));
    return HG_OK;
}

/* result.checksum = hg_core('checksum', result) */
hg_status hg_mex_checksum(hg_context *context, const hg_mex_call *call) {
    require_struct(context, call->inputs[0]);
    call->outputs[0] = checksum_of(context, call->inputs[0]);
    return HG_OK;
}
