# shellcheck shell=bash
# Completion for kea-civic. Commands and flags come from the tool's own help.

_kea_civic() {
    local tool=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} command='' choices='' commands i
    commands=$("$tool" --help | sed -n '/^Commands /,/^$/s/^  \([a-z]*\) .*/\1/p')
    for ((i = 1; i < COMP_CWORD; i++)); do
        if [[ -z $command && ${COMP_WORDS[i - 1]} != --db ]] && grep -qxFe "${COMP_WORDS[i]}" <<<"$commands"; then
            command=${COMP_WORDS[i]}
        fi
    done
    case $command:${COMP_WORDS[COMP_CWORD - 1]}:$word in
    export:--format:*) choices='csv xlsx xml lldpd cisco junos aruba extreme' ;;
    unmatched:--format:*) choices='csv switches' ;;
    *:--format:*) choices='text xml pidf-lo' ;;
    *:--layout:*) choices=austria ;;
    *:--what:*) choices='0 1 2' ;;
    *:--db:*) ;;
    :*:-*) choices='--db --help --version' ;;
    :*) choices=$commands ;;
    *:*:-*) choices="--help $("$tool" "$command" --help | grep -o '^  --[a-z-]*')" ;;
    esac
    # With no choices, the shell falls back to file names.
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _kea_civic kea-civic
