# What the prompt and --env both need of zsh.
zmodload zsh/datetime zsh/parameter zsh/system
typeset -ga precmd_functions

# Sets _dashboard_folder to the current folder with links resolved.
_dashboard_resolve_folder() {
  _dashboard_folder=${PWD:A}
  [[ $_dashboard_folder == /* && $_dashboard_folder -ef . ]]
}
