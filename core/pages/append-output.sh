#!/bin/sh
# append-output.sh LOG PROGRAM [ARGUMENT...]: becomes PROGRAM, with its output added to LOG.
log=$1
shift
exec "$@" >>"$log" 2>&1
