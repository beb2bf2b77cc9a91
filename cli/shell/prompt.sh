# shellcheck shell=sh
# What a command prints is not expanded again, so no folder's or branch's name can run.
# shellcheck disable=SC2016
PS1='$(eval "\"\$_dashboard_bin\" ps1 --cwd \"\$PWD\" $_dashboard_ps1_flags")'
