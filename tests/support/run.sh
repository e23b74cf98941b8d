#!/bin/sh
# Usage: sh tests/support/run.sh TEST...
# Runs cmocka programs and Octave test files, each in a process of its own so that a crash or a
# hang counts as one failure, and JOBS at a time (one for each core, by default). Both kinds report
# a line "ok" or "not ok" for each test.
set -u
unset DISPLAY # figures then go through gnuplot, which needs no window

run_one() {
    test=$1
    log=$(mktemp "$RUN_FOLDER/log.XXXXXX")
    unset RUN_FOLDER # a test may run this script itself
    limit=
    if command -v timeout >/dev/null; then
        limit="timeout --foreground -k 5 ${TEST_SECONDS:-600}"
    fi
    start=$(date +%s)
    case $test in
    tests/window/*.m) # on a screen of its own, in the Octave that has the qt toolkit
        XDG_RUNTIME_DIR=$(dirname "$log") $limit xvfb-run -a -s '-screen 0 1200x860x24' \
            $WINDOW_OCTAVE --path "$PWD/m" --path "$PWD/tests/support" \
            --eval "exit(run_test_file('$test'))" ;;
    *.m) $limit $OCTAVE --path "$PWD/m" --path "$PWD/tests/support" \
        --eval "exit(run_test_file('$test'))" ;;
    *) CMOCKA_MESSAGE_OUTPUT=TAP LOCPATH=$(dirname "$test") $limit "$test" ;;
    esac >"$log" 2>&1 </dev/null
    status=$?
    good=$(grep -ac '^ok ' "$log")
    bad=$(grep -ac '^not ok ' "$log")
    if [ "$bad" -eq 0 ] && { [ $status -ne 0 ] || [ "$good" -eq 0 ]; }; then
        echo "not ok - ended with status $status after $good tests" >>"$log"
        bad=1
    fi
    verdict=pass
    [ "$bad" -eq 0 ] || verdict=FAIL
    {
        echo "$verdict $test ($good of $((good + bad)), $(($(date +%s) - start)) s)"
        [ "$bad" -eq 0 ] || grep -av -e '^ok ' -e 'ignoring const execution_exception' "$log" |
            sed 's/^/    /'
    } >"$log.report"
    cat "$log.report"
    echo "$good $bad" >"$log.count"
}

if [ -n "${RUN_FOLDER:-}" ]; then
    run_one "$1"
    exit 0
fi

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
# Threads that spin while they wait would take a core from the other tests.
printf '%s\n' "$@" | RUN_FOLDER=$folder OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1 \
    xargs -n 1 -P "${JOBS:-$(getconf _NPROCESSORS_ONLN)}" sh "$0"
cat "$folder"/*.count 2>/dev/null | awk -v files=$# '
    { passed += $1; failed += $2 }
    END { failed += files - NR; print passed + 0 " passed, " failed " failed"; exit !(passed && !failed) }'
