# shellcheck shell=sh disable=SC2154 # _dashboard_bin is set above this text.

# _dashboard_find WORD...: sets _dashboard_target and _dashboard_matches; either may be empty.
_dashboard_find() {
  _dashboard_matches=$("$_dashboard_bin" path cdr --lines "$@") || return
  _dashboard_target=${_dashboard_matches%%"
"*}
  _dashboard_matches=${_dashboard_matches#"$_dashboard_target"}
  _dashboard_matches=${_dashboard_matches#?}
  [ -n "$_dashboard_target$_dashboard_matches" ] && return
  printf 'No folder matches: %s\n' "$*" >&2
  return 1
}

_dashboard_cdr() {
  case ${1-} in -h | --help)
    "$_dashboard_bin" path cdr --help
    return
    ;;
  esac
  _dashboard_find "$@" || return
  [ -z "$_dashboard_matches" ] || printf '%s\n' "$_dashboard_matches"
  [ -n "$_dashboard_target" ] || return
  cd -- "$_dashboard_target" || return
}

_dashboard_which_dir() {
  _dashboard_find "$@" || return
  printf '%s\n' "${_dashboard_matches:-$_dashboard_target}"
}

# An alias of the same name would rewrite a definition, and zsh reads all of this text before it
# runs any. So these are read late, once such aliases are gone.
unalias cdr dd_cdr which_dir d2 2>/dev/null || :
eval '
  cdr() { _dashboard_cdr "$@"; }
  dd_cdr() { _dashboard_cdr "$@"; }
  which_dir() { _dashboard_which_dir "$@"; }
  d2() { "$_dashboard_bin" "$@"; }
'
