#!/bin/sh
# The first process of a new namespace. It stays, to collect the processes that daemons leave to it.
ip link set lo up || exit
"$@"
exit
