# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# For bash and zsh alike: the prompt of `dashboard ps1`, drawn with builtins. Each shell's own
# script supplies _dashboard_read_place, _dashboard_first_line and _dashboard_read_indicators.

# _dashboard_draw JOBS: sets _dashboard_prompt and the caller's `key` and `now`, or fails if it is
# not sure.
_dashboard_draw() {
  local folder clock checkout='' git_folder branch='' indicators='' facts
  key=
  _dashboard_read_place || return 1
  _dashboard_scan_folders "$folder"
  [[ $_dashboard_here == "$_dashboard_project_of" ]] || _dashboard_find_project
  facts=${_dashboard_facts[$key$_dashboard_project]-}
  [[ -n $facts ]] || return 1
  if [[ $facts != "$_dashboard_loaded_facts" ]]; then
    # These facts may know of other watched projects than the last did.
    _dashboard_load_facts "$facts" && _dashboard_find_project || return 1
    [[ $facts == "${_dashboard_facts[$key$_dashboard_project]-}" ]] || return 1
  fi
  _dashboard_facts_hold || return 1
  [[ -z $checkout ]] || _dashboard_branch "$checkout" || return 1
  if [[ -n $_dashboard_prepared ]]; then
    [[ -f $_dashboard_prepared && -O $_dashboard_prepared ]] || return 1
    _dashboard_read_indicators "$_dashboard_prepared" 2>/dev/null || return 1
  fi
  if [[ -n $_dashboard_full ]]; then
    _dashboard_draw_full "$1"
    return
  fi

  case $folder in
    "$_dashboard_home") folder="Home: $folder" ;;
    "$_dashboard_home"/*) folder="~${folder#"$_dashboard_home"}" ;;
  esac
  _dashboard_prompt="($clock)${indicators:+ $indicators}${_dashboard_ticket:+ 🎫:$_dashboard_ticket}"
  _dashboard_prompt+=" [$folder]"
  [[ $1 == 0 ]] || _dashboard_prompt+=" ($1 jobs)"
  _dashboard_prompt+="${branch:+ 🌿$branch}"$'\n> '
}

# _dashboard_ask JOBS: sets _dashboard_prompt from `dashboard ps1`, and keeps its facts under `key`.
_dashboard_ask() {
  local answer last=(--status "${_dashboard_status:-0}" --duration "${_dashboard_duration:-0}")
  answer=$(_dashboard_call "${_dashboard_ps1[@]}" "${last[@]}" --jobs "$1" --cwd "$PWD")
  [[ $answer == *$'\036'* ]] || answer=$'> \036'
  _dashboard_prompt=${answer%$'\036'*}
  [[ -n $key ]] || return 0
  _dashboard_keep_facts "${answer##*$'\036'}"
  # Only the shell's own drawing can be redrawn when git's answer arrives.
  [[ -z $_dashboard_full ]] || _dashboard_draw "$1" || :
}

# _dashboard_seed FOLDER VALUES FACTS: takes the facts that came with this code, which spares the
# first prompt a process. They count if dashboard saw this folder and these values of the variables.
_dashboard_seed() {
  [[ -z ${ZSH_VERSION-} ]] || emulate -L zsh
  local folder clock now checkout='' key='' name value values=''
  [[ -n $_dashboard_draws ]] && _dashboard_read_place && [[ $folder == "$1" ]] || return 0
  for name in "${_dashboard_variables[@]}"; do
    eval "value=\${$name-}"
    values+=$value:
  done
  [[ $values == "$2" ]] || return 0
  _dashboard_scan_folders "$folder"
  _dashboard_keep_facts "$3"
  # tmux has not been asked yet.
  _dashboard_tmux_asked=0 _dashboard_is_seeded=1
}

_dashboard_is_seeded=''
