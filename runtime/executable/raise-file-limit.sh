#!/bin/sh
# raise-file-limit.sh PROGRAM [ARGUMENT...]: becomes PROGRAM, allowed up to 10240 open files, which
# is the most that macOS takes. Deno raises the limit itself, but not in a compiled program.
# shellcheck disable=SC3045 # -S, -H and -n are in every sh in use.
limit=$(ulimit -S -n)
if [ "$limit" != unlimited ] && [ "$limit" -lt 10240 ]; then
  ulimit -S -n 10240 || ulimit -S -n "$(ulimit -H -n)"
fi
exec "$@"
