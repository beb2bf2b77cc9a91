#!/bin/sh
# Kills the process group $1 unless a line arrives first. The pipe closes when its writer dies,
# however it dies, which code caught in a busy loop could never notice for itself.
read -r _ || kill -s KILL -- "-$1" 2>/dev/null
