# shellcheck shell=bash
# What the command tests share. Each runs in a scratch folder that holds a copy of data/, with the
# built tools first on PATH, and reports in TAP. A command is a string that bash runs with pipefail.
set -u
export LC_ALL=C
: "${SOURCE:?run the tests through make check}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"; echo "1..$count"' EXIT
cp "$SOURCE"/data/* "$scratch" && chmod u+w "$scratch"/* && cd "$scratch" || exit 1
count=0

# verdict PASSED NAME
verdict() {
    local name=${2//[^[:print:]]/ }
    name=${name//#/.}
    count=$((count + 1))
    if [ "$1" = 0 ]; then
        echo "ok $count - ${name:0:150}"
    else
        echo "not ok $count - ${name:0:150}"
        echo "# status $status"
        head -n 20 .out .err | sed 's/^/# /'
    fi
}

skip() {
    count=$((count + 1))
    echo "ok $count # SKIP $1"
}

# attempt INPUT COMMAND: the input is a format for printf.
attempt() {
    # shellcheck disable=SC2059
    printf -- "$1" >.in
    bash -o pipefail -c "$2" <.in >.out 2>.err
    status=$?
}

# same_words TOLERANCE EXPECTED-FILE ACTUAL-FILE: word by word, with numbers equal to within the
# tolerance times the larger of 1 and their size. A word "..." ends the comparison.
same_words() {
    awk -v tolerance="$1" '
        function size(x) { return x < 0 ? -x : x }
        function is_number(word) { return word ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?$/ }
        { for (i = 1; i <= NF; i++) words[FILENAME == ARGV[1], ++counts[FILENAME == ARGV[1]]] = $i }
        END {
            for (i = 1; i <= counts[1]; i++) {
                wanted = words[1, i]; found = words[0, i]
                if (wanted == "...") exit counts[0] < i
                if (is_number(wanted) && is_number(found)) {
                    if (size(wanted - found) > tolerance * (size(wanted) > 1 ? size(wanted) : 1)) exit 1
                } else if (wanted != found) exit 1
            }
            exit counts[0] != counts[1]
        }' "$2" "$3"
}

# gives INPUT COMMAND OUTPUT: it succeeds with exactly this output, a format for printf.
gives() {
    attempt "$1" "$2"
    # shellcheck disable=SC2059
    [ "$status" = 0 ] && printf -- "$3" | cmp -s - .out
    verdict $? "$2 < $1"
}

# about INPUT COMMAND WORDS [TOLERANCE]: it succeeds with these words and numbers.
about() {
    attempt "$1" "$2"
    echo "$3" >.expected
    [ "$status" = 0 ] && same_words "${4:-1e-12}" .expected .out
    verdict $? "$2 < $1"
}

# says STATUS INPUT COMMAND TEXT: it ends with the status, and the text is in its messages.
says() {
    attempt "$2" "$3"
    [ "$status" = "$1" ] && grep -qF -- "$4" .err && ! grep -q Sanitizer .err
    verdict $? "$3 < $2 says $4"
}

# holds NAME COMMAND
holds() {
    attempt '' "$2"
    verdict "$status" "$1"
}

# The two ends of each curve, and the largest of the numbers on standard input.
ends() {
    curveeval -n 1 | awk '/^[-0-9]/ { if (!first) print first = $0; last = $0 } !NF { print last; first = "" }'
}

largest() {
    awk '{ x = $1 < 0 ? -$1 : $1; if (x > most) most = x } END { printf "%.17g\n", most }'
}

export -f ends largest
