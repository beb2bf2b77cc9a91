# _dashboard_offer COMMAND...: asks that command of dashboard, and adds what it lists.
_dashboard_offer() {
  local -a typed candidates
  typed=("${(@Q)words[1,CURRENT-1]}" "${(Q)PREFIX}")
  candidates=(${(f)"$("$_dashboard_bin" "$@" $((CURRENT - 1)) "${typed[@]}" 2>/dev/null)"})
  compadd -a candidates
}

_dashboard_complete_zsh() { _dashboard_offer complete || _files }
_dashboard_complete_cdr_zsh() { _dashboard_offer path complete-cdr }

_dashboard_register_completion() {
  precmd_functions=(${precmd_functions:#_dashboard_register_completion})
  (( ${+functions[compdef]} )) || { autoload -Uz compinit && compinit -i }
  compdef _dashboard_complete_zsh dashboard d2
  compdef _dashboard_complete_cdr_zsh cdr dd_cdr which_dir
}

# A later compinit in .zshrc would forget these, and running it twice is slow, so an interactive
# shell that has not run it yet waits for its first prompt.
typeset -ga precmd_functions
if (( ${+functions[compdef]} )) || [[ ! -o interactive ]]; then
  _dashboard_register_completion
else
  precmd_functions+=(_dashboard_register_completion)
fi
