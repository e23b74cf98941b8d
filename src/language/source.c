#include "language/source.h"

#include "base/names.h"
#include "base/text.h"

#include <string.h>

enum { MOST_ENTRIES = 16 };

static const char BLANKS[] = " \t\r\n;";

/* The first equation without the blanks around it, if it could be a name. Else "". */
static const char *as_name(hg_context *context, const hg_source *source) {
    const char *text = source->equation_count >= 1 ? source->equations[0] : "";
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]) != NULL) {
        length--;
    }
    for (size_t i = 0; i < length; i++) {
        if ((unsigned char)text[i] > 'z' || text[i] < ' ' ||
            strchr("+*/^='\"()", text[i]) != NULL) {
            return "";
        }
    }
    length = length < HG_LONGEST_NAME ? length : HG_LONGEST_NAME;
    return memcpy(HG_SCRATCH(context, char, length + 1), text, length);
}

static int list_catalogue(const char **names) {
    int count = 0;
    for (; count < MOST_ENTRIES && hg_catalogue(count) != NULL; count++) {
        names[count] = hg_catalogue(count)->name;
    }
    return count;
}

/* What the caller gives takes the place of the entry's own. */
static const char *expand_entry(hg_context *context, hg_source *source) {
    const char *names[MOST_ENTRIES];
    const int index = hg_name_find(as_name(context, source), names, list_catalogue(names));
    if (index < 0) {
        return "";
    }
    const hg_source *const entry = &hg_catalogue(index)->source;
    const char **const texts = HG_SCRATCH(context, const char *, source->equation_count);
    for (int i = 0; i < source->equation_count; i++) { /* the others may be resets */
        texts[i] = i == 0 ? entry->equations[0] : source->equations[i];
    }
    source->equations = texts;
    if (source->barrier_count == 0) {
        source->barriers = entry->barriers;
        source->barrier_count = entry->barrier_count;
    }
    if (source->restitution_count == 0) {
        source->restitutions = entry->restitutions;
        source->restitution_count = entry->restitution_count;
    }
    source->weights = source->weights != HG_WEIGHTS_DEFAULT ? source->weights : entry->weights;
    return names[index];
}

static hg_status measure(hg_context *context, const char *const *texts, int count, int most,
                         const char *what, size_t *bytes) {
    if (count > most) {
        return hg_fail(context, HG_LIMIT, "There are %d %s; the limit is %d.", count, what, most);
    }
    for (int i = 0; i != count; i++) {
        if (count < 0 || texts == NULL || texts[i] == NULL) {
            return hg_fail(context, HG_ARGUMENT, "The %s are not as many as their count.", what);
        }
        *bytes += strlen(texts[i]);
    }
    return HG_OK;
}

static const char *const *keep(hg_context *context, const char *const *texts, int count) {
    const char **const copies = count > 0 ? HG_KEEP(context, const char *, count) : NULL;
    for (int i = 0; i < count; i++) {
        copies[i] = hg_keep_text(context, texts[i]);
    }
    return copies;
}

static hg_status measure_source(hg_context *context, const hg_source *s, size_t *bytes) {
    *bytes = 0;
    HG_TRY(measure(context, s->equations, s->equation_count, HG_MAX_STATES + HG_MAX_RESETS,
                   "equations", bytes));
    HG_TRY(measure(context, s->barriers, s->barrier_count, HG_MAX_BARRIERS, "barriers", bytes));
    HG_TRY(measure(context, s->restitutions, s->restitution_count, HG_MAX_BARRIERS, "restitutions",
                   bytes));
    if (s->friction_count < 0 || s->friction_count > HG_MAX_BARRIERS) {
        return hg_fail(context, HG_LIMIT, "Friction may have at most %d rows.", HG_MAX_BARRIERS);
    }
    HG_TRY(measure(context, s->frictions, HG_FRICTION_TEXTS * s->friction_count,
                   HG_FRICTION_TEXTS * HG_MAX_BARRIERS, "frictions", bytes));
    HG_TRY(measure(context, s->events, s->event_count, HG_MAX_SWITCHES, "events", bytes));
    if (*bytes > HG_MAX_TEXT) {
        return hg_fail(context, HG_LIMIT, "The text of the model has %zu bytes; the limit is %d.",
                       *bytes, HG_MAX_TEXT);
    }
    return measure(context, s->declared, s->declared_count, 2 * HG_MAX_PARAMETERS, "parameters",
                   bytes);
}

hg_status hg_keep_source(hg_context *context, const hg_source *given, hg_source *kept,
                         size_t *bytes, const char **entry) {
    HG_TRY(measure_source(context, given, bytes));
    if ((unsigned)given->weights > HG_WEIGHTS_GALERKIN) {
        return hg_fail(context, HG_OPTION, "The weights are none of hg_weights.");
    }
    if (given->table_count < 0 || given->table_count > HG_MAX_PARAMETERS) {
        return hg_fail(context, HG_LIMIT, "A model may have at most %d tables.", HG_MAX_PARAMETERS);
    }
    *kept = *given;
    kept->tables = NULL;
    kept->table_count = 0;
    *entry = expand_entry(context, kept);
    HG_TRY(measure_source(context, kept, bytes));
    kept->equations = keep(context, kept->equations, kept->equation_count);
    kept->barriers = keep(context, kept->barriers, kept->barrier_count);
    kept->restitutions = keep(context, kept->restitutions, kept->restitution_count);
    kept->frictions = keep(context, kept->frictions, HG_FRICTION_TEXTS * kept->friction_count);
    kept->events = keep(context, kept->events, kept->event_count);
    return HG_OK;
}

hg_status hg_refuse_source(hg_context *context, const hg_source *source) {
    const char *names[MOST_ENTRIES];
    const int count = list_catalogue(names);
    const char *const name = as_name(context, source);
    if (name[0] != '\0') {
        return hg_fail(context, HG_UNKNOWN_MODEL,
                       "There is no model '%s'.%s The catalogue has %s. Or type an equation, such "
                       "as \"x'' + x + x^3 = 0\". A function is given as a handle, with @.",
                       name, hg_name_suggestion(context, name, names, count),
                       hg_name_list(context, names, count));
    }
    return hg_fail(context, HG_MODEL,
                   "The model has no second derivative, such as x'' or xdd, and is no first-order "
                   "equation, such as x' = -x. "
                   "Between single quotes, x'' must be typed x''''; double quotes spare you that.");
}
