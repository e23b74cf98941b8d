/* The functions of the host that do more than compute. */
#include "translate/reading.h"

#include <string.h>

bool hg_is_among(const char *word, const char *words) {
    const size_t length = strlen(word);
    for (const char *at = words; length > 0 && (at = strstr(at, word)) != NULL; at++) {
        if ((at == words || at[-1] == ' ') && at[length] == ' ') {
            return true;
        }
    }
    return false;
}

bool hg_only_shows(const char *name) {
    return hg_is_among(name,
                       "disp display fprintf printf puts fdisp fflush warning format clc more "
                       "drawnow tic toc beep ");
}

static bool ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text);
    return length > strlen(ending) && strcmp(text + length - strlen(ending), ending) == 0;
}

static bool draws(const char *file) {
    static const char *const folders[] = {"/plot/",   "/gui/",   "/graphics/",
                                          "\\plot\\", "\\gui\\", "\\graphics\\"};
    bool found = false;
    for (size_t i = 0; i < sizeof folders / sizeof folders[0] && file != NULL; i++) {
        found = found || strstr(file, folders[i]) != NULL;
    }
    return found;
}

void hg_refuse_impure(hg_reading *reading, const char *name, const char *file) {
    const bool varies = strncmp(name + strspn(name, "sp"), "rand", 4) == 0 ||
                        ends_with(name, "rnd") ||
                        hg_is_among(name, "rng wgn awgn clock now time date datetime cputime get "
                                          "who whos dbstack inputname tempname ");
    const bool is_lasting =
        ends_with(name, "write") ||
        hg_is_among(
            name,
            "input keyboard kbhit ginput menu system unix dos fopen save delete unlink mkdir rmdir "
            "rename movefile copyfile cd addpath ");
    if (varies || is_lasting || (draws(file) && !hg_is_among(name, "meshgrid ndgrid ")) ||
        hg_is_among(name, "evalc evalin assignin set setappdata fclose fread fscanf fgetl fgets "
                          "fprintf fputs fseek "
                          "textscan figure gca gcf plot plot3 line waitbar ")) {
        reading->is_impure = true;
        reading->must_not_run = reading->must_not_run || is_lasting;
        hg_raise(reading, varies ? HG_IS_LOST : HG_IS_REFUSED, "it calls %s", name);
    }
}

static void close_file(hg_reading *reading, int k) {
    hg_array *const id = reading->files.items[k];
    reading->files.items[k] = reading->files.items[--reading->files.count];
    (void)reading->host.call(reading, "fclose", HG_LIST(id), 0, NULL);
}

void hg_close_files(hg_reading *reading) {
    while (reading->files.count > 0) {
        close_file(reading, 0);
    }
}

bool hg_file_access(hg_reading *reading, const char *name, hg_list inputs, int count,
                    hg_list *outputs) {
    if (inputs.count == 0 ||
        !hg_is_among(name, "fopen fscanf fread fgetl fgets textscan feof fseek frewind fclose ") ||
        hg_any_traced(inputs)) {
        return false;
    }
    const char *const mode = inputs.count > 1 ? hg_text_of(reading, inputs.items[1]) : "r";
    if (strcmp(name, "fopen") == 0 && mode != NULL && hg_is_among(mode, "r rt rb ")) {
        *outputs = hg_ask(reading, name, inputs, count);
        if (hg_is_count(outputs->items[0]) && outputs->items[0]->numbers[0] > 2.0) {
            hg_add(reading, &reading->files, outputs->items[0]);
        }
        return true;
    }
    for (int k = 0; k < reading->files.count; k++) {
        const bool is_all = hg_has_text(reading, inputs.items[0], "all");
        if (!is_all && !hg_are_equal(inputs.items[0], reading->files.items[k])) {
            continue;
        }
        if (strcmp(name, "fclose") != 0) {
            *outputs = hg_ask(reading, name, inputs, count);
            return true;
        }
        is_all ? hg_close_files(reading) : close_file(reading, k);
        *outputs = hg_list_of(reading, hg_number(reading, 0.0));
        return true;
    }
    return false;
}
