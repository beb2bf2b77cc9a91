# shellcheck shell=bash disable=SC2034 # These functions fill their caller's variables.
# For bash and zsh alike: what the folders above the current one say about the prompt.

# _dashboard_survey FOLDER: sets `checkout`, and adds to `key` whatever can bring in a layer, an env
# file or a config. Folders with the same key share their facts, so most cd's cost no process.
_dashboard_survey() {
  local dir=${1%/} marks='' root='' name
  [[ $dir/ == "${HOME-}"/* ]] || marks=away
  while :; do
    if [[ -d $dir/.developer-dashboard || -f $dir/.env || -f $dir/.env.pl ]]; then
      for name in .developer-dashboard .env .env.pl; do
        [[ -e $dir/$name ]] && marks+=$'\n'$dir/$name
      done
    fi
    if [[ -e $dir/.git ]]; then
      checkout=${checkout:-$dir/}
      if [[ -z $root && -d $dir/.git ]]; then
        root=$dir/
        [[ -f $dir/.developer-dashboard.json ]] && marks+=$'\n'$dir/.developer-dashboard.json
      fi
      [[ -n $marks ]] && marks+=$'\n'$dir/.git
    fi
    [[ $dir == */* ]] || break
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
