# Ruby holds back what it prints into a pipe, so a dev process's log would stay empty.
$stdout.sync = true
