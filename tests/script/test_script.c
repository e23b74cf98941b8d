/* The trees that the parser makes, written as text. What each must be follows from the grammar of
 * Octave and MATLAB: the ranks of operators, and the meanings of blanks and quotes. */
#include "../support/fixture.h"
#include "../support/numbers.h"
#include "base/text.h"
#include "script/script.h"

#include <string.h>

/* Those that are left out have only their text or number. */
static const char *const NAMES[] = {[HG_IS_UNREADABLE] = "?",
                                    [HG_IS_IMAGINARY] = "i",
                                    [HG_IS_TEXT] = "text:",
                                    [HG_IS_QUOTED] = "quoted:",
                                    [HG_IS_HANDLE] = "@",
                                    [HG_IS_COLON] = ":",
                                    [HG_IS_END] = "last:",
                                    [HG_IS_TILDE] = "_",
                                    [HG_IS_BOTH] = "both",
                                    [HG_IS_EITHER] = "either",
                                    [HG_IS_RANGE] = "range",
                                    [HG_IS_INDEX] = "index",
                                    [HG_IS_BRACKETS] = "round",
                                    [HG_IS_BRACES] = "curly",
                                    [HG_IS_FIELD] = ".",
                                    [HG_IS_MATRIX] = "matrix",
                                    [HG_IS_CELL] = "cell",
                                    [HG_IS_BLOCK] = "do",
                                    [HG_IS_ASSIGNMENT] = "set",
                                    [HG_IS_CALL] = "call",
                                    [HG_IS_IF] = "if",
                                    [HG_IS_SWITCH] = "switch",
                                    [HG_IS_FOR] = "for",
                                    [HG_IS_WHILE] = "while",
                                    [HG_IS_UNTIL] = "until",
                                    [HG_IS_TRY] = "try:",
                                    [HG_IS_GLOBAL] = "global",
                                    [HG_IS_PERSISTENT] = "keep",
                                    [HG_IS_RETURN] = "return",
                                    [HG_IS_BREAK] = "break",
                                    [HG_IS_CONTINUE] = "continue",
                                    [HG_IS_FUNCTION] = "function:",
                                    [HG_IS_ARGUMENTS] = "arguments"};

static void write_tree(hg_text *text, const hg_syntax *node) {
    hg_text_add(text, "%s%s", NAMES[node->kind] != NULL ? NAMES[node->kind] : "",
                node->text != NULL ? node->text : "");
    if (node->kind == HG_IS_NUMBER || node->kind == HG_IS_IMAGINARY) {
        hg_text_add(text, "%g", node->number);
    }
    int count = 0;
    for (const hg_syntax *part = node->first; part != NULL; part = part->next) {
        hg_text_add(text, "%s", count++ == 0 ? "(" : " ");
        write_tree(text, part);
    }
    hg_text_add(text, "%s", count > 0 ? ")" : (node->kind == HG_IS_LIST ? "()" : ""));
    assert_int_equal(count, node->part_count);
}

static const hg_syntax *parse(hg_context *context, const char *source) {
    return hg_script_parse(context, source, strlen(source));
}

static void assert_tree(hg_context *context, const hg_syntax *tree, const char *expected) {
    hg_text text = {context, NULL, 0};
    write_tree(&text, tree);
    assert_string_equal(text.bytes, expected);
}

static void assert_file(hg_context *context, const char *source, const char *expected) {
    assert_tree(context, parse(context, source), expected);
}

static void assert_value(hg_context *context, const char *source, const char *expected) {
    hg_text text = {context, NULL, 0};
    hg_text_add(&text, "y = %s", source);
    const hg_syntax *const statement = hg_script_parse(context, text.bytes, text.length)->first;
    assert_int_equal(statement->kind, HG_IS_ASSIGNMENT);
    assert_tree(context, statement->last, expected);
}

static void test_ranks_of_operators(void **state) {
    assert_value(*state, "a - b + c*d", "(a minus(b) plus((c mtimes(d))))");
    assert_value(*state, "-a^-b", "((a mpower((b uminus))) uminus)");
    assert_value(*state, "a^b^c'", "(a mpower(b) mpower(c) ctranspose)");
    assert_value(*state, "-a*b", "((a uminus) mtimes(b))");
    assert_value(*state, "~a == b", "((a not) eq(b))");
    assert_value(*state, "a < 1:n + 1", "(a lt(range(1 (n plus(1)))))");
    assert_value(*state, "a || b && c | d & e", "either(a both(b (c or((d and(e))))))");
    assert_value(*state, "1./x.^2.'", "(1 rdivide((x power(2) transpose)))");
}

static void test_blanks_and_quotes(void **state) {
    assert_value(*state, "[a -b]", "matrix((a (b uminus)))");
    assert_value(*state, "[a - b, a-b]", "matrix(((a minus(b)) (a minus(b))))");
    assert_value(*state, "[f (1); f(a -b)]", "matrix((f 1) (index(f round((a minus(b))))))");
    assert_value(*state, "{a' 'it''s %'\n\"b\\n\"}",
                 "cell(((a ctranspose) text:it's %) (quoted:b\\n))");
    assert_value(*state, "[1 ... -5\n 2e-1i]", "matrix((1 i0.2))");
    assert_value(*state, "s.a(:, end){2}.(n)", "index(s .a round(: last:end) curly(2) .(n))");
    assert_value(*state, "{@p.f, @(t, ~) t}", "cell((@p.f @(t, ~) t((t _~) t)))");
}

static void test_statements(void **state) {
    assert_file(*state, "if a, b; elseif c, else return; end",
                "do(if(a do(call(b)) c do do(return)))");
    assert_file(*state, "switch a\ncase {1}\nbreak\notherwise\nendswitch",
                "do(switch(a cell((1)) do(break) do))");
    assert_file(*state, "for (k = 1:2) while k, continue, end, end",
                "do(for(k range(1 2) do(while(k do(continue)))))");
    assert_file(*state, "do k++; until k", "do(until(k do(set((k) (k plus(1))))))");
    assert_file(*state, "[~, k] = f; a = b = 0", "do(set((_ k) f) do(set((b) 0) set((a) b)))");
    assert_file(*state, "try, a; catch err\nend\ntry, catch, b, end",
                "do(try:err(do(call(a)) do) try:(do do(call(b))))");
    assert_file(*state, "hold on\nglobal a b\npersistent c = 1",
                "do(call(index(hold round(text:on))) global(a b) keep(c(1)))");
}

static void test_functions_with_and_without_ends(void **state) {
    assert_file(*state, "function a\nfunction y = b(x)\ny = x;",
                "do(function:a(() () do) function:b((y) (x) do(set((y) x))))");
    assert_file(*state, "function a\nfunction [y, z] = b\nend\nend",
                "do(function:a(() () do(function:b((y z) () do))))");
    assert_file(*state, "function f(k)\narguments\nk (1, 1) double {mustBeReal} = 2\nend\nend",
                "do(function:f(() (k) do(arguments(k(2)))))");

    const hg_syntax *const outer = parse(*state, "function a\nb;\nfunction c\nd;\nend\nend")->first;
    assert_true(hg_syntax_holds(outer, HG_IS_NAME, "b"));
    assert_false(hg_syntax_holds(outer, HG_IS_NAME, "d"));
}

static void test_comments_line_ends_and_odd_lines(void **state) {
    const hg_syntax *const file =
        parse(*state, "\xEF\xBB\xBF%{\r\n%{\r\n%}\r\na\r\n%}\r\nb = ) c\r\td = 1 # e\nend\nf");
    assert_tree(*state, file, "do(? set((d) 1) ? call(f))");
    assert_int_equal(file->first->line, 6);
    assert_int_equal(file->last->line, 9);
    assert_file(*state, "", "do");
    assert_file(*state, "a = 'open\nb = 1:2:3:4\nc = 2x\nd = [1", "do(? ? ? ?)");
}

static hg_status parse_nested(hg_context *context, void *depth) {
    hg_text text = {context, NULL, 0};
    for (int i = 0; i < 2 * *(const int *)depth + 1; i++) {
        hg_text_add(&text, "%s",
                    i < *(const int *)depth    ? "("
                    : i == *(const int *)depth ? "a"
                                               : ")");
    }
    const hg_syntax *const file = hg_script_parse(context, text.bytes, text.length);
    return file->first->kind == HG_IS_CALL ? HG_OK : HG_SYNTAX;
}

static void test_the_limit_of_nesting(void **state) {
    int depth = HG_SCRIPT_MAX_DEPTH - 2;
    assert_int_equal(hg_protect(*state, parse_nested, &depth), HG_OK);
    depth = 100000;
    assert_int_equal(hg_protect(*state, parse_nested, &depth), HG_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_ranks_of_operators),
                                       cmocka_unit_test(test_blanks_and_quotes),
                                       cmocka_unit_test(test_statements),
                                       cmocka_unit_test(test_functions_with_and_without_ends),
                                       cmocka_unit_test(test_comments_line_ends_and_odd_lines),
                                       cmocka_unit_test(test_the_limit_of_nesting)};
    return cmocka_run_group_tests(tests, open_context, close_context);
}
