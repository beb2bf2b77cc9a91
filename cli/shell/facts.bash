# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# For bash and zsh alike: the facts that `dashboard ps1 --prepare` gave, read as data.

# _dashboard_load_facts FACTS
_dashboard_load_facts() {
  local line value
  _dashboard_loaded_facts=$1 _dashboard_prepared='' _dashboard_tmux='' _dashboard_tmux_answer=''
  _dashboard_path='' _dashboard_docker='' _dashboard_colour='' _dashboard_host='' _dashboard_until=''
  _dashboard_absent=() _dashboard_unchanged=() _dashboard_records=()
  _dashboard_programs=() _dashboard_no_programs=() _dashboard_watched=() _dashboard_project_of=''
  while IFS= read -r line; do
    value=${line#* }
    case $line in
      'absent '*) _dashboard_absent+=("$value") ;;
      'unchanged '* | 'after '* | 'before '*) _dashboard_unchanged+=("$value") ;;
      'home '*) _dashboard_home=$value ;;
      'ticket '*) _dashboard_ticket=$value ;;
      'prepared '*) _dashboard_prepared=$value ;;
      'records '*) _dashboard_records+=("$value") ;;
      'tmux '*) _dashboard_tmux=$value ;;
      'answer '*) _dashboard_tmux_answer=$value ;;
      'path '*) _dashboard_path=$value ;;
      'docker '*) _dashboard_docker=$value ;;
      'until '*) _dashboard_until=$value ;;
      'program '*) _dashboard_programs+=("$value") ;;
      'no-program '*) _dashboard_no_programs+=("$value") ;;
      'watched '*) _dashboard_watched+=("$value") ;;
      'colour '*) _dashboard_colour=$value ;;
      'host '*) _dashboard_host=$value ;;
      'checkouts '*) _dashboard_checkouts=$value ;;
      *)
        # A newer dashboard has replaced the one that printed this code.
        _dashboard_loaded_facts=
        return 1
        ;;
    esac
  done <<<"$1"
}

# _dashboard_keep_facts FACTS: keeps them under the caller's `key`, as of its `now`.
_dashboard_keep_facts() {
  _dashboard_load_facts "$1" || :
  _dashboard_find_project
  # shellcheck disable=SC2004 # The array is associative.
  _dashboard_facts[$key$_dashboard_project]=$1
  [[ -n $_dashboard_tmux ]] || return 0
  _dashboard_tmux_said=$_dashboard_tmux_answer _dashboard_tmux_asked=$now
}

# Only tmux knows whether its session has been given a ticket since, and asking costs 20 prompts.
_dashboard_ticket_holds() {
  if ((now < _dashboard_tmux_asked || now >= _dashboard_tmux_asked + _dashboard_tmux_seconds)); then
    _dashboard_tmux_said=$(exec "$_dashboard_tmux" show-environment TICKET_REF 2>/dev/null)
    _dashboard_tmux_asked=$now
  fi
  [[ $_dashboard_tmux_said == "$_dashboard_tmux_answer" ]]
}

# Notes where docker is, so that later prompts need not search the same PATH again.
_dashboard_docker_holds() {
  [[ -n $_dashboard_docker ]] || return 0
  local REPLY
  if _dashboard_find_program docker; then
    _dashboard_docker_path=$PATH _dashboard_docker_file=$REPLY
    [[ $_dashboard_docker == found ]]
  else
    [[ $_dashboard_docker == missing ]]
  fi
}

_dashboard_facts_hold() {
  local file
  [[ -z $_dashboard_until || $now -lt $_dashboard_until ]] || return 1
  [[ -z $_dashboard_path || $_dashboard_path == "${PATH-}" ]] || return 1
  for file in "${_dashboard_absent[@]}"; do [[ ! -e $file ]] || return 1; done
  for file in "${_dashboard_programs[@]}"; do [[ -x $file ]] || return 1; done
  for file in "${_dashboard_no_programs[@]}"; do [[ ! -x $file || -d $file ]] || return 1; done
  for file in "${_dashboard_records[@]}"; do
    [[ -d $file && ! $file -nt $_dashboard_prepared ]] || return 1
  done
  set -- "${_dashboard_unchanged[@]}"
  while (($#)); do
    [[ $1 -nt $2 && $1 -ot $3 ]] || return 1
    shift 3
  done
  [[ $_dashboard_docker == found && $_dashboard_docker_path == "${PATH-}" && -x $_dashboard_docker_file ]] ||
    _dashboard_docker_holds || return 1
  [[ -z $_dashboard_tmux ]] || _dashboard_ticket_holds
}

_dashboard_loaded_facts='' _dashboard_tmux_said='' _dashboard_tmux_asked=0
_dashboard_docker_path='' _dashboard_docker_file=''
