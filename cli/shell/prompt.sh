# shellcheck shell=sh disable=SC2154 # The variables are set above this text.

_dashboard_print_prompt() {
  # shellcheck disable=SC2086 # The flags are plain words.
  _dashboard_call ps1 --status "$1" --cwd "$PWD" $_dashboard_ps1_flags
}

# What a command prints is not expanded again, so no folder's or branch's name can run. A child
# shell that inherits PS1 has no such function.
PS1='$(_dashboard_print_prompt $? 2>/dev/null || echo "> ")'
