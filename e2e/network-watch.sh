#!/bin/sh
# Runs $WATCHED_PROGRAM, and logs the sockets of it and of all that it starts. It keeps its process id.
exec strace --daemonize --follow-forks --seccomp-bpf --quiet=all --signal=none \
  --trace=socket,connect,ioctl --output="$WATCHED_LOG" "$WATCHED_PROGRAM" "$@"
