#!/bin/sh
# slow-reader.sh LINES COMMAND...: reads the command's output only after 3 s, and fails unless it
# has at least that many lines.
lines=$1
shift
"$@" | {
  sleep 3
  [ "$(wc -l)" -ge "$lines" ]
}
