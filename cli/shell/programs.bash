# shellcheck shell=bash disable=SC2154 # _dashboard_bin is set above this text.
# For bash, 3.2 too, and zsh.

# _dashboard_find_program NAME: sets REPLY. A relative entry of PATH would trust the current folder.
_dashboard_find_program() {
  local rest dir
  if [[ ${PATH-} != "$_dashboard_split_path" ]]; then
    _dashboard_split_path=${PATH-} _dashboard_path_folders=() rest=${PATH-}:
    while [[ -n $rest ]]; do
      [[ $rest != /* ]] || _dashboard_path_folders+=("${rest%%:*}")
      rest=${rest#*:}
    done
  fi
  for dir in "${_dashboard_path_folders[@]}"; do
    [[ -f $dir/$1 && -x $dir/$1 ]] && REPLY=$dir/$1 && return 0
  done
  return 1
}

# _dashboard_is_build COMMAND FILE AFTER BEFORE: whether COMMAND still runs FILE, and FILE is unchanged.
_dashboard_is_build() {
  local REPLY=$1
  [[ $1 == /* ]] || _dashboard_find_program "$1" || return 1
  [[ $REPLY -ef $2 && $_dashboard_bin -ef $2 && $2 -nt $3 && $2 -ot $4 ]]
}

_dashboard_split_path='' _dashboard_path_folders=()
