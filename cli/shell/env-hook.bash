# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# For bash, 3.2 too, and zsh: exports what the folder's allowed env files set. An env file may name
# any variable, so every local one here starts with _dashboard_.

# _dashboard_env_note FILE...: adds the name and the text of each that exists to _dashboard_env_now.
_dashboard_env_note() {
  local _dashboard_file _dashboard_text
  for _dashboard_file; do
    [[ -f $_dashboard_file && -r $_dashboard_file ]] || continue
    _dashboard_env_read "$_dashboard_file"
    _dashboard_env_now+=$'\036'$_dashboard_file$'\036'$_dashboard_text
  done
}

# Sets _dashboard_env_now to a text that changes whenever the variables of this folder might.
_dashboard_env_scan() {
  local _dashboard_dir=${_dashboard_folder%/} _dashboard_layer=${HOME-}/.developer-dashboard
  _dashboard_env_now=''
  while :; do
    if [[ -e $_dashboard_dir/.env || -e $_dashboard_dir/.env.pl ]]; then
      _dashboard_env_note "$_dashboard_dir"/.env{,.pl}
    fi
    if [[ -d $_dashboard_dir/.developer-dashboard ]]; then
      _dashboard_env_note "$_dashboard_dir"/.developer-dashboard/.env{,.pl}
    fi
    # Outside the home folder, the files count from the git root down.
    [[ $_dashboard_dir/ != "${HOME-}"/* && -d $_dashboard_dir/.git ]] && _dashboard_env_now+=/
    # A worktree gets nothing from a checkout around it.
    [[ -f $_dashboard_dir/.git ]] && _dashboard_env_now+=$_dashboard_dir
    [[ -n $_dashboard_dir ]] || break
    _dashboard_dir=${_dashboard_dir%/*}
  done
  [[ $_dashboard_folder/ == "${HOME-}"/* ]] || _dashboard_env_note "$_dashboard_layer"/.env{,.pl}
  [[ $_dashboard_env_now == *$'\036'* ]] || _dashboard_env_now=''
  [[ -n $_dashboard_env_now ]] || return 0
  _dashboard_env_note "$_dashboard_layer"/config/{env-allowed,trust}.json "${_dashboard_env_watched[@]}"
}

# What follows is called by the code that `dashboard env export` prints.

# _dashboard_env_set NAME VALUE
_dashboard_env_set() {
  if _dashboard_env_is_plain "$1"; then export "$1=$2"; else _dashboard_env_refused+=" $1"; fi
}

# _dashboard_env_add NAME VALUE. A variable that the shell had but did not export is put aside.
_dashboard_env_add() {
  eval "[[ -z \${$1+set} ]] || _dashboard_env_own_$1=\$$1"
  _dashboard_env_set "$@"
}

# _dashboard_env_unset NAME
_dashboard_env_unset() {
  _dashboard_env_is_plain "$1" || return 0
  unset -v "$1"
  eval "[[ -z \${_dashboard_env_own_$1+set} ]] || $1=\$_dashboard_env_own_$1"
  unset -v "_dashboard_env_own_$1"
}

# _dashboard_env_watch FILE...: the values rest on these too.
_dashboard_env_watch() {
  _dashboard_env_watched=("$@")
  _dashboard_env_scan
  _dashboard_env_seen=$_dashboard_env_now
}

# _dashboard_env_say LINE...
_dashboard_env_say() {
  [[ -z $_dashboard_env_refused ]] || set -- "$@" "the shell keeps its own$_dashboard_env_refused"
  (($# == 0)) || printf 'dashboard: %s\n' "$@" >&2
}

_dashboard_env_update() {
  local _dashboard_env_now _dashboard_code _dashboard_env_refused=''
  _dashboard_resolve_folder || _dashboard_folder=${HOME-}
  _dashboard_env_scan
  [[ $_dashboard_env_now != "$_dashboard_env_seen" ]] || return 0
  _dashboard_env_seen=$_dashboard_env_now
  _dashboard_code=$(_dashboard_call builtin env export "$_dashboard_shell") || return 0
  eval "$_dashboard_code"
}

_dashboard_env_hook() {
  local _dashboard_result=$?
  [[ -z ${ZSH_VERSION-} ]] || emulate -L zsh
  _dashboard_env_update
  [[ -n ${ZSH_VERSION-} ]] || return "$_dashboard_result"
}

# Not empty, since bash 3.2 takes an empty array for unset.
_dashboard_env_watched=('')
# With no env file here and nothing to put back, the first prompt has nothing to ask.
_dashboard_env_seen=${DEVELOPER_DASHBOARD_UNDO_SECRET:+unknown}
