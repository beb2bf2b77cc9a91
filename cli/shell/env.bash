# shellcheck shell=bash disable=SC2034 # The scripts of the prompt share their variables.
# What --env needs of bash.

# _dashboard_env_read FILE: sets _dashboard_text. A file in UTF-16 is full of NULs.
_dashboard_env_read() {
  local _dashboard_part
  _dashboard_text=''
  while IFS= read -r -d '' _dashboard_part; do _dashboard_text+=$_dashboard_part; done <"$1"
  _dashboard_text+=$_dashboard_part
}

# Fails for a variable that is read-only or is no string. Bash would evaluate a value for a number.
_dashboard_env_is_plain() {
  local _dashboard_kind
  declare -p "$1" >/dev/null 2>&1 || return 0
  _dashboard_kind=$(declare -p "$1")
  [[ $_dashboard_kind == 'declare -'[-x]' '* ]]
}

_dashboard_add_hook _dashboard_env_hook first
