# shellcheck shell=sh disable=SC2154 # The variables are set above this text.
# What a command prints is not expanded again, so no folder's or branch's name can run.
PS1='$("$_dashboard_bin" ps1 --cwd "$PWD" $_dashboard_ps1_flags)'
