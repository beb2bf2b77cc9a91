#!/bin/sh
# dashboard, packed with the Deno that runs it. The first run unpacks the archives that follow this
# script into the cache folder; later runs use only builtins until they exec.
# shellcheck disable=SC3013,SC3067 # -ef and -O are in every sh in use.

# dashboard_unpack FOLDER FIRST_BYTE BYTES PROOF: FOLDER appears whole or not at all.
dashboard_unpack() (
  [ -f "$1/$4" ] && exit 0
  umask 077
  PATH=$PATH:/usr/bin:/bin
  mkdir -p "${1%/*}" && [ -O "${1%/*}" ] && stage=$(mktemp -d "${1%/*}/.unpack-XXXXXX") || exit 1
  trap 'rm -rf "$stage" "${1:?}/${stage##*/}"' EXIT
  tail -c "+$2" "$0" | head -c "$3" | tar -xzof - -C "$stage" || exit 1
  # tar writes in small pieces, which leave the file in small pages that are slower to map.
  cp "$stage/$4" "$stage/$4.whole" && mv "$stage/$4.whole" "$stage/$4" || exit 1
  chmod -R go-rwx "$stage"
  # tar gave it the time of the build, and the housekeeper removes old folders of other builds.
  touch "$stage"
  # A cache cleaner may have left half a folder behind.
  [ -d "$1" ] && [ ! -f "$1/$4" ] && rm -rf "$1"
  mv "$stage" "$1"
  [ -f "$1/$4" ]
)

# dashboard_use CACHE: succeeds once CACHE is ours and holds both parts.
dashboard_use() {
  dashboard_deno=$1/deno-@DENO_ID@
  dashboard_app=$1/app-@APP_ID@
  dashboard_main=$dashboard_app/$dashboard_program/main.js
  [ -O "$1" ] && [ -f "$dashboard_deno/@DENO_NAME@" ] && [ -f "$dashboard_main" ] && return
  {
    dashboard_unpack "$dashboard_deno" @DENO_START@ @DENO_BYTES@ @DENO_NAME@ &&
      dashboard_unpack "$dashboard_app" @APP_START@ @APP_BYTES@ "$dashboard_program/main.js"
  } 2>/dev/null && [ -O "$1" ]
}

# What must answer at once has a small program of its own, which is compiled whole and cached.
dashboard_program=code
case ${1-} in
  # @QUICK_CASES@
esac

case ${XDG_CACHE_HOME-} in
  /*) dashboard_first_choice=$XDG_CACHE_HOME/developer-dashboard ;;
  *) dashboard_first_choice=${HOME:-/nonexistent}/.cache/developer-dashboard ;;
esac
dashboard_spare=${TMPDIR:-/tmp}/developer-dashboard-cache-${USER:-user}
if ! dashboard_use "$dashboard_first_choice" &&
  { [ -L "$dashboard_spare" ] || ! dashboard_use "$dashboard_spare"; }; then
  echo "Cannot unpack dashboard into $dashboard_first_choice." >&2
  echo "Set XDG_CACHE_HOME to a folder of yours with 150 MB free; tar and gzip are needed." >&2
  exit 1
fi

# Deno cannot start in a folder that has been deleted.
if ! [ "${PWD-}" -ef . ] || [ "${PWD#/}" = "$PWD" ]; then
  export DASHBOARD_LOST_FOLDER=1
  cd / || exit 1
fi

# runtime/executable/self.ts puts the caller's values back.
export DASHBOARD_LAUNCH_PATH="$0" \
  DASHBOARD_SAVED_DENO_DIR="${DENO_DIR+=$DENO_DIR}" \
  DASHBOARD_SAVED_DENO_DISABLE_NODE_SHIM="${DENO_DISABLE_NODE_SHIM+=$DENO_DISABLE_NODE_SHIM}" \
  DASHBOARD_SAVED_DENO_NO_UPDATE_CHECK="${DENO_NO_UPDATE_CHECK+=$DENO_NO_UPDATE_CHECK}" \
  DASHBOARD_SAVED_MALLOC_TOP_PAD_="${MALLOC_TOP_PAD_+=$MALLOC_TOP_PAD_}" \
  DASHBOARD_SAVED_NODE_OPTIONS="${NODE_OPTIONS+=$NODE_OPTIONS}"
export DENO_DISABLE_NODE_SHIM=1 DENO_NO_UPDATE_CHECK=1 NODE_OPTIONS=
# Growing the heap in larger steps saves half a millisecond of start-up.
export MALLOC_TOP_PAD_=1048576

export DENO_DIR="$dashboard_app.cache/$dashboard_program"
[ "$dashboard_program" = code ] &&
  exec "$dashboard_deno/@DENO_NAME@" run --quiet @FLAGS@ @HEAP_FLAG@ "$dashboard_main" "$@"
[ -d "$DENO_DIR" ] ||
  "$dashboard_deno/@DENO_NAME@" run --quiet @FLAGS@ @QUICK_FLAGS@ "$dashboard_main" \
    </dev/null >/dev/null 2>&1
exec "$dashboard_deno/@DENO_NAME@" run --quiet @FLAGS@ @QUICK_FLAGS@ "$dashboard_main" "$@"
