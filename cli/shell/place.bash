# shellcheck shell=bash disable=SC2034,SC2154 # These functions fill their caller's variables.
# For bash and zsh alike: what the folders above the current one say about the prompt.

# _dashboard_scan_folders FOLDER: sets `checkout`, and adds to `key` whatever can bring in a layer,
# an env file or a config. Folders with the same key share their facts, so most cd's cost no process.
_dashboard_scan_folders() {
  local dir=${1%/} marks=''
  [[ $dir/ == "${HOME-}"/* ]] || marks=away
  while :; do
    # Most folders hold nothing of note, and this loop is most of a prompt's time.
    until [[ -e $dir/.git || -e $dir/.developer-dashboard || -e $dir/.env || -e $dir/.env.pl ]]; do
      [[ -n $dir ]] || break 2
      dir=${dir%/*}
    done
    [[ -d $dir/.developer-dashboard ]] && marks+=$'\n'$dir/.developer-dashboard
    [[ -f $dir/.env ]] && marks+=$'\n'$dir/.env
    [[ -f $dir/.env.pl ]] && marks+=$'\n'$dir/.env.pl
    if [[ -e $dir/.git ]]; then
      checkout=${checkout:-$dir/}
      [[ -f $dir/.developer-dashboard.json ]] && marks+=$'\n'$dir/.developer-dashboard.json
      # A worktree inherits config, and is not part of a checkout around it.
      [[ -n $marks || -f $dir/.git ]] && marks+=$'\n'$dir/.git
    fi
    [[ -n $dir ]] || break
    dir=${dir%/*}
  done
  key+=$marks
  _dashboard_here=${1%/}/$'\n'$checkout
}

# Sets _dashboard_project, which ends the key, since a watched project has results of its own.
_dashboard_find_project() {
  local dir
  _dashboard_project_of=$_dashboard_here _dashboard_project=''
  for dir in "${_dashboard_watched[@]}"; do
    [[ $_dashboard_here != "${dir%/}"/* ]] || _dashboard_project+=$'\n'$dir:${_dashboard_here#*$'\n'}
  done
}

# _dashboard_branch CHECKOUT/: sets `branch` and `git_folder`. Fails for a HEAD that is not of the
# two plain kinds.
_dashboard_branch() {
  local git=$1.git REPLY
  if [[ -f $git ]]; then
    _dashboard_first_line "$git" && [[ $REPLY == 'gitdir: '* ]] || return 1
    git=${REPLY#gitdir: }
    [[ $git == /* ]] || git=$1$git
  fi
  git_folder=$git
  _dashboard_first_line "$git/HEAD" || return 1
  case $REPLY in
    'ref: refs/heads/.invalid' | *[![:print:]]* | *' ') return 1 ;;
    'ref: refs/heads/'?*) branch=${REPLY#ref: refs/heads/} ;;
    *[!0123456789abcdef]*) return 1 ;;
    *) ((${#REPLY} >= 40)) && branch=${REPLY:0:7} ;;
  esac
}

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

_dashboard_split_path='' _dashboard_path_folders=() _dashboard_project_of='' _dashboard_watched=()
