# shellcheck shell=bash
# Completion for crewpair. It asks the program for its commands and options, so it cannot fall behind.
_crewpair() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
    if [ "$COMP_CWORD" -eq 1 ]; then
        words="--help --version $("$1" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }')"
    elif [[ $current == -* ]]; then
        words=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | awk '/^  --/ { print $1 }')
    else
        case $previous in
            --method) words="auto dca baseline rolling" ;;
            --clusters) words="relaxation plan h1 h2 adapt-h1 adapt-h2" ;;
            --format) words="gerad book workbook mps columns" ;;
            --device) words="auto cpu cuda" ;;
            --optimiser) words="adam adadelta adagrad rmsprop" ;;
            --seat) words="3 4" ;;
            --date-order) words="dmy mdy" ;;
            --times) words="utc local" ;;
            --time-numbers) words="hhmm h.mm hours minutes day-fractions" ;;
            --decimal) words="point comma" ;;
            --clock-change) words="earlier later" ;;
            *) return ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _crewpair crewpair
