# shellcheck shell=sh disable=SC2154,SC3013 # _dashboard_bin is set above; every sh in use has -ef.

# _dashboard_call WORD...: runs dashboard in place of a subshell. It cannot start in a deleted folder.
_dashboard_call() {
  if ! [ "$PWD" -ef . ] || [ "${PWD#/}" = "$PWD" ]; then
    { cd "${HOME:-/}" || cd / || exit; } >/dev/null 2>&1
  fi
  exec "$_dashboard_bin" "$@" </dev/null
}
