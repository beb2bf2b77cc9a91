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
  precmd_functions=(${precmd_functions:#_dashboard_await_compinit})
  (( ${+functions[compdef]} )) || { autoload -Uz compinit && compinit -i }
  compdef _dashboard_complete_zsh dashboard d2
  compdef _dashboard_complete_cdr_zsh cdr dd_cdr which_dir
}

# compinit takes longer than all the rest of a new shell, so it waits for the first Tab. It then
# replaces this widget with its own.
_dashboard_first_tab() {
  zle -A .expand-or-complete expand-or-complete
  _dashboard_register_completion
  zle expand-or-complete
}

# A later compinit in .zshrc would forget what we register, so this waits for the prompt.
_dashboard_await_compinit() {
  if (( ${+functions[compdef]} )); then
    _dashboard_register_completion
  elif [[ -o zle && ${widgets[expand-or-complete]-} != user:_dashboard_first_tab ]]; then
    zle -N expand-or-complete _dashboard_first_tab
  fi
}

typeset -ga precmd_functions
if (( ${+functions[compdef]} )) || [[ ! -o interactive ]]; then
  _dashboard_register_completion
else
  precmd_functions+=(_dashboard_await_compinit)
fi
