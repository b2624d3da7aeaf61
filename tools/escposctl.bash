# Bash completion for escposctl. Commands and flags are read from its --help.
# shellcheck shell=bash

# Not compgen -W, which would expand a queue's name as shell words.
_escposctl_offer() {
    local choices choice
    read -rd '' -a choices <<<"$1"
    COMPREPLY=()
    for choice in "${choices[@]}"; do
        [[ $choice != "$cur"* ]] || COMPREPLY+=("$(printf %q "$choice")")
    done
}

_escposctl() {
    local cur prev words cword
    _init_completion || return
    local program=${words[0]} command=${words[1]}

    if [ "$cword" = 1 ] || [ "$command" = help ]; then
        local commands
        commands=$("$program" --help | sed -n '/^Examples:/q; s/^  \([a-z]*\) .*/\1/p')
        [ "$cword" != 1 ] || commands+=" help --help --version"
        _escposctl_offer "$commands"
        return
    fi
    case $command:$prev in
    *:-m | *:--model) _escposctl_offer "a776 b780 a760 th320 th420 generic80 generic58" ;;
    *:-p | *:--paper) _escposctl_offer "mono red blue" ;;
    *:-k | *:--dialect) _escposctl_offer "epson native auto" ;;
    micr:-[EF] | micr:--endorse | micr:--face) _filedir ;;
    simulate:-d | simulate:--folder) _filedir -d ;;
    *:-d | *:--queue) _escposctl_offer "$(lpstat -e 2>/dev/null)" ;;
    *:-[notw] | *:--option | *:--timeout | *:--number | *:--copies | *:--width) ;;
    *)
        case $command:$cur in
        *:-*) _escposctl_offer "--help $("$program" "$command" --help 2>/dev/null |
            sed -n 's/^  \(-[a-zA-Z],\|   \) \(--[a-z0-9-]*\).*/\2/p')" ;;
        paper:*) _escposctl_offer "mono red blue" ;;
        drawer:*) _escposctl_offer "1 2" ;;
        journal:*) _escposctl_offer "status on off print erase" ;;
        remove:*) _escposctl_offer "$(lpstat -e 2>/dev/null)" ;;
        logo:* | print:* | preview:* | render:* | dump:* | simulate:*) _filedir ;;
        esac
        ;;
    esac
}

complete -F _escposctl escposctl
