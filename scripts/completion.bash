# shellcheck shell=bash
# Bash completion for the curveutils tools. Options come from each tool's own --help.

_curveutils() {
    local tool=${1##*/} word=$2 before=$3 words=''
    case $tool:$before in
    *:--as) words='bezier rational arc ellipse points hermite' ;;
    rat2poly:--method) words='auto floater fit' ;;
    rat2poly:-c | rat2poly:--continuity) words='0 1 2' ;;
    circapprox:--method) words='best chebyshev closed-form lyche-morken floater classic' ;;
    circapprox:-c | circapprox:--continuity) words='free 0 1 2' ;;
    *:--param) words='uniform centripetal chord param1 param2 given' ;;
    *:--corner) words='none' ;;
    *:--from) words='stream svg path dxf airfoil' ;;
    *:--to) words='stream svg path dxf gcode csv json' ;;
    *:--units) words='mm in' ;;
    *:--view) words='xy xz yz iso' ;;
    *) [[ $word != -* ]] || words=$("$1" --help | sed '/^Examples/,$d' | grep -o -- '--[a-z-]*' | sort -u) ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _curveutils rat2poly circapprox paramfit arclen g2hermite \
    curveeval curvedist curveconv curveplot curvebatch
