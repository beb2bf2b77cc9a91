# shellcheck shell=bash disable=SC2034,SC2154 # The scripts of the prompt share their variables.

# Sets _dashboard_folder to the current folder with links resolved. Only cd can do that unforked.
_dashboard_resolve_folder() {
  local logical=$PWD OLDPWD
  builtin cd -P . 2>/dev/null || return 1
  _dashboard_folder=$PWD
  builtin cd -L -- "$logical" && _dashboard_resolved=$logical
}

# Sets the caller's `folder`, `clock` and `now`, and starts its `key` with the variables that count.
_dashboard_look_around() {
  [[ $PWD == /* && $PWD -ef . ]] || return 1
  [[ $PWD == "$_dashboard_resolved" && $_dashboard_folder -ef . && ! -L $_dashboard_folder ]] ||
    _dashboard_resolve_folder || return 1
  folder=$_dashboard_folder
  [[ $folder != *[![:print:]]* && $folder != //* ]] || return 1
  local name
  for name in "${_dashboard_variables[@]}"; do key+=${!name+${!name@a}=${!name}}$'\n'; done
  printf -v now '%(%s)T' -1
  printf -v clock '%(%Y-%m-%d %H:%M:%S)T' "$now"
}

_dashboard_first_line() {
  [[ -f $1 && -r $1 ]] && { IFS= read -r REPLY <"$1" || [[ -n $REPLY ]]; }
}

_dashboard_read_indicators() {
  local line second
  while IFS= read -r line && [[ -n $line ]]; do
    second=${line:0:16}
    second=${second%% *}
    # Arithmetic would run anything but digits.
    [[ -n $second && $second != *[!0123456789]* ]] || continue
    ((10#$second >= now)) || continue
    indicators=${line#* }
    return 0
  done <"$1"
  return 1
}

_dashboard_precmd() {
  local status=$? key='' count='\j'
  if [[ -n $_dashboard_draws ]]; then
    _dashboard_draw "${count@P}" || _dashboard_ask "${count@P}"
  else
    _dashboard_ask "$(jobs -p | wc -l)"
  fi
  shopt -s promptvars
  return "$status"
}

_dashboard_draws='' _dashboard_adopted='' _dashboard_resolved=''
if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)); then
  _dashboard_draws=1
  declare -gA _dashboard_facts=()
fi

# Bash expands a variable once and leaves its value alone, so no name in the prompt can run. The
# default serves a start-up file that goes on to overwrite PROMPT_COMMAND.
PS1='${_dashboard_prompt-$("${_dashboard_bin-dashboard}" ps1 --jobs \j)}'
[[ ${PROMPT_COMMAND[*]-} == *_dashboard_precmd* ]] ||
  PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}_dashboard_precmd
