# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# For bash and zsh alike: the facts that `dashboard ps1 --prepare` has stored. These functions read
# their caller's `key`, `now`, `folder` and `checkout`.

# Loads facts that hold, unless those of the last prompt still do.
_dashboard_find_facts() {
  [[ $key == "$_dashboard_loaded_key" ]] && ((now < _dashboard_until)) && _dashboard_facts_hold &&
    return 0
  _dashboard_load_facts "$_dashboard_checkouts$checkout$_dashboard_link_name" ||
    _dashboard_load_facts "$_dashboard_checkouts" || return 1
  # Only Docker's answer grows old, and a prompt does not wait for the next.
  ((now >= _dashboard_until && now >= _dashboard_renewed + _dashboard_renew_seconds)) || return 0
  _dashboard_renewed=$now
  : "$(_dashboard_call "${_dashboard_ps1[@]}" --key "$key" >/dev/null 2>&1 &)"
}

# _dashboard_load_facts FOLDER
_dashboard_load_facts() {
  local lines
  _dashboard_read_lines "$1/$_dashboard_facts_name" || return 1
  set -- "${lines[@]}"
  while (($# > 1)); do
    if [[ $1 == "$key" ]]; then
      _dashboard_loaded_key=''
      eval "$2" 2>/dev/null && _dashboard_loaded_key=$key && _dashboard_facts_hold && return 0
    fi
    shift 2
  done
  return 1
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
  local file project=''
  # A watched project has results of its own, and a checkout inside it is another project.
  for file in "${_dashboard_watched[@]}"; do
    [[ $folder/ == "$file"/* && $file/ == "$checkout"* && $file == "$project"* ]] && project=$file
  done
  [[ $project == "$_dashboard_project" ]] || return 1
  [[ -z $_dashboard_path || $_dashboard_path == "${PATH-}" ]] || return 1
  for file in "${_dashboard_absent[@]}"; do [[ ! -e $file ]] || return 1; done
  for file in "${_dashboard_programs[@]}"; do [[ -x $file ]] || return 1; done
  for file in "${_dashboard_no_programs[@]}"; do [[ ! -x $file || -d $file ]] || return 1; done
  for file in "${_dashboard_records[@]}"; do
    [[ -d $file && ! $file -nt $_dashboard_prepared ]] || return 1
  done
  set -- "${_dashboard_proofs[@]}"
  for file in "${_dashboard_unchanged[@]}"; do
    [[ $file -nt $1 && $file -ot $2 ]] || return 1
    shift 2
  done
  [[ $_dashboard_docker == found && $_dashboard_docker_path == "${PATH-}" && -x $_dashboard_docker_file ]] ||
    _dashboard_docker_holds || return 1
  [[ -z $_dashboard_tmux ]] || _dashboard_ticket_holds
}

_dashboard_loaded_key='' _dashboard_renewed=0 _dashboard_tmux_said='' _dashboard_tmux_asked=0
_dashboard_docker_path='' _dashboard_docker_file=''
