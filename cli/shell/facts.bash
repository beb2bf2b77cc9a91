# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# For bash and zsh alike: the facts that `dashboard ps1 --prepare` gave, read as data.

# _dashboard_adopt FACTS
_dashboard_adopt() {
  local line value
  _dashboard_adopted=$1 _dashboard_prepared='' _dashboard_tmux=''
  _dashboard_absent=() _dashboard_unchanged=() _dashboard_records=()
  _dashboard_programs=() _dashboard_no_programs=()
  while IFS= read -r line; do
    value=${line#* }
    case $line in
      'home '*) _dashboard_home=$value ;;
      'ticket '*) _dashboard_ticket=$value ;;
      'prepared '*) _dashboard_prepared=$value ;;
      'tmux '*) _dashboard_tmux=$value ;;
      'answer '*) _dashboard_tmux_answer=$value ;;
      'absent '*) _dashboard_absent+=("$value") ;;
      'unchanged '* | 'after '* | 'before '*) _dashboard_unchanged+=("$value") ;;
      'records '*) _dashboard_records+=("$value") ;;
      'program '*) _dashboard_programs+=("$value") ;;
      'no-program '*) _dashboard_no_programs+=("$value") ;;
      *)
        # A newer dashboard has replaced the one that printed this code.
        _dashboard_adopted=
        return 1
        ;;
    esac
  done <<<"$1"
}

_dashboard_facts_hold() {
  local file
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
  # Only tmux knows whether its session has been given a ticket since.
  [[ -z $_dashboard_tmux ]] ||
    [[ $(exec "$_dashboard_tmux" show-environment TICKET_REF 2>/dev/null) == "$_dashboard_tmux_answer" ]]
}
