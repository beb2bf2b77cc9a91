# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.
# For bash and zsh alike: the prompt of `dashboard ps1`, drawn with builtins. Each shell's own
# script supplies _dashboard_look_around, _dashboard_first_line and _dashboard_read_indicators.

# _dashboard_draw JOBS: sets _dashboard_prompt and the caller's `key`, or fails if it is not sure.
_dashboard_draw() {
  local folder clock now checkout='' branch='' indicators='' facts
  _dashboard_look_around || return 1
  _dashboard_survey "$folder"
  facts=${_dashboard_facts[$key]-}
  [[ -n $facts ]] || return 1
  [[ $facts == "$_dashboard_adopted" ]] || _dashboard_adopt "$facts" || return 1
  _dashboard_facts_hold || return 1
  [[ -z $checkout ]] || _dashboard_branch "$checkout" || return 1
  if [[ -n $_dashboard_prepared ]]; then
    [[ -f $_dashboard_prepared && -O $_dashboard_prepared ]] || return 1
    _dashboard_read_indicators "$_dashboard_prepared" 2>/dev/null || return 1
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
  local answer
  answer=$("$_dashboard_bin" "${_dashboard_ps1[@]}" --prepare --jobs "$1" --cwd "$PWD" </dev/null)
  [[ $answer == *$'\036'* ]] || answer=$'> \036'
  _dashboard_prompt=${answer%$'\036'*}
  # shellcheck disable=SC2004 # The array is associative.
  [[ -z $key ]] || _dashboard_facts[$key]=${answer##*$'\036'}
}
