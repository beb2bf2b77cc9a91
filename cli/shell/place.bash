# shellcheck shell=bash disable=SC2034 # These functions fill their caller's variables.
# For bash and zsh alike: what the folders above the current one say about the prompt.

# _dashboard_survey FOLDER: sets `checkout`, and adds to `key` whatever can bring in a layer, an env
# file or a config. Folders with the same key share their facts, so most cd's cost no process.
_dashboard_survey() {
  local dir=${1%/} marks='' root=''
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
      if [[ -z $root && -d $dir/.git ]]; then
        root=$dir/
        [[ -f $dir/.developer-dashboard.json ]] && marks+=$'\n'$dir/.developer-dashboard.json
      fi
      [[ -n $marks ]] && marks+=$'\n'$dir/.git
    fi
    [[ -n $dir ]] || break
    dir=${dir%/*}
  done
  key+=$marks
}

# _dashboard_branch CHECKOUT/: sets `branch`. Fails for a HEAD that is not of the two plain kinds.
_dashboard_branch() {
  local git=$1.git REPLY
  if [[ -f $git ]]; then
    _dashboard_first_line "$git" && [[ $REPLY == 'gitdir: '* ]] || return 1
    git=${REPLY#gitdir: }
    [[ $git == /* ]] || git=$1$git
  fi
  _dashboard_first_line "$git/HEAD" || return 1
  case $REPLY in
    'ref: refs/heads/.invalid' | *[![:print:]]* | *' ') return 1 ;;
    'ref: refs/heads/'?*) branch=${REPLY#ref: refs/heads/} ;;
    *[!0123456789abcdef]*) return 1 ;;
    *) ((${#REPLY} >= 40)) && branch=${REPLY:0:7} ;;
  esac
}
