# shellcheck shell=bash
# Bash completion for nasbench. The words come from the program, so plugins show too.
_nasbench() {
    local program=$1 current=$2 previous=$3 command=run words word
    local commands
    commands=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if grep -qxF -- "$word" <<<"$commands"; then
            command=$word
            break
        fi
    done
    case $previous in
    --symbol | --precond)
        words=$("$program" list 2>/dev/null | sed -n '1,/^$/s/^  \([^ :]*:\?\).*/\1/p')
        compopt -o nospace 2>/dev/null
        ;;
    --method | --methods | --reference)
        words=$("$program" list 2>/dev/null | sed -n '/^Methods:/,$s/^  \([^ ][^ ]*\).*/\1/p')
        ;;
    --precision) words="double quad" ;;
    --format) words="table csv json markdown latex" ;;
    --language) words="c python octave" ;;
    new) words="method symbol" ;;
    cache) words="info clear" ;;
    *)
        if [[ $current == -* ]]; then
            words=$("$program" "$command" --help | sed -n 's/^  \(--[a-z-]*\).*/\1/p')
        elif ((COMP_CWORD == 1)); then
            words=$commands
        fi
        ;;
    esac
    COMPREPLY=()
    while read -r word; do
        [[ -n $word && $word == "$current"* ]] && COMPREPLY+=("$word")
    done <<<"${words// /$'\n'}"
    return 0
}
complete -o default -F _nasbench nasbench
