# The facts that `dashboard ps1 --prepare` gave, read as data, as facts.bash does for bash.
set -g _dashboard_kinds absent unchanged modified home ticket prepared records tmux answer path \
    docker until program no-program watched colour host checkouts

# Sets _dashboard_key to whatever can bring in a layer, an env file or a config, and
# _dashboard_checkout. Folders with the same key share their facts.
function _dashboard_scan_folders
    set -g _dashboard_key
    _dashboard_resolve_folder; or return 1
    string match -qr '[\x00-\x1f\x7f-\x9f]' -- $_dashboard_folder; and return 1
    set -l marks
    string match -q -- "$HOME/*" $_dashboard_folder/; or set marks away
    set -g _dashboard_checkout
    set -l names .developer-dashboard .env .env.pl .developer-dashboard.json .git
    for mark in (path filter -- $_dashboard_folders/$names)
        if not string match -q '*/.git' -- $mark
            set --append marks $mark
            continue
        end
        set -q _dashboard_checkout[1]; or set _dashboard_checkout (string sub --end -4 -- $mark)
        # A worktree inherits config, and is not part of a checkout around it.
        test -f $mark; or string match -q -- away $marks
        or string match -qr -- "^\Q$_dashboard_checkout\E" $marks
        and set --append marks $mark
    end
    set -l values
    for name in $_dashboard_variables
        set -qx $name; and set --append values "$name=$$name"
    end
    set _dashboard_key "$values $marks"
    return 0
end

# Sets a list _dashboard_fact_KIND for each kind.
function _dashboard_load_facts --argument-names facts
    set -g _dashboard_loaded_facts
    set -l lines (string split \n -- $facts)
    for kind in $_dashboard_kinds
        set -l variable _dashboard_fact_(string replace - _ $kind)
        set -g $variable (string replace -rf "^$kind " '' -- $lines)
    end
    # A newer dashboard may have replaced the one that printed this code.
    string match -qrv '^('(string join '|' $_dashboard_kinds)') ' -- $lines; and return 1
    set _dashboard_loaded_facts $facts
    return 0
end

# Sets _dashboard_whole_key and _dashboard_index. A watched project has results of its own.
function _dashboard_find_facts
    set -l projects
    set -q _dashboard_fact_watched[1]
    and for folder in $_dashboard_folders
        contains -- $folder $_dashboard_fact_watched
        and set --append projects "$folder:$_dashboard_checkout"
    end
    set -g _dashboard_whole_key "$_dashboard_key $projects"
    set -g _dashboard_index (contains --index -- $_dashboard_whole_key $_dashboard_keys)
end

function _dashboard_keep_facts --argument-names facts
    _dashboard_load_facts "$facts"
    _dashboard_find_facts; or set _dashboard_index (count $_dashboard_keys new)
    set _dashboard_keys[$_dashboard_index] $_dashboard_whole_key
    set _dashboard_facts[$_dashboard_index] "$facts"
    set -q _dashboard_fact_tmux[1]; or return 0
    set -g _dashboard_tmux_said "$_dashboard_fact_answer"
    set -g _dashboard_tmux_asked $_dashboard_now
end

# Only tmux knows whether its session has been given a ticket since.
function _dashboard_ticket_holds
    if test (math "abs($_dashboard_now - $_dashboard_tmux_asked)") -ge $_dashboard_tmux_seconds
        set -g _dashboard_tmux_said ($_dashboard_fact_tmux show-environment TICKET_REF 2>/dev/null)
        set -g _dashboard_tmux_asked $_dashboard_now
    end
    test "$_dashboard_tmux_said" = "$_dashboard_fact_answer"
end

# Prints a program's path. A relative entry of PATH would trust the current folder.
function _dashboard_find_program --argument-names name
    path filter -fx -- $PATH/$name | string match --entire --regex ^/
end

function _dashboard_facts_hold
    _dashboard_find_facts; or return 1
    set -l facts $_dashboard_facts[$_dashboard_index]
    test -n "$facts"; or return 1
    if test "$facts" != "$_dashboard_loaded_facts"
        # These facts may know of other watched projects than the last did.
        _dashboard_load_facts $facts; and _dashboard_find_facts; or return 1
        test "$facts" = $_dashboard_facts[$_dashboard_index]; or return 1
    end
    set -q _dashboard_fact_path[1]; and test "$_dashboard_fact_path" != "$PATH"; and return 1
    path is -- $_dashboard_fact_absent ''; and return 1
    path is -fx -- $_dashboard_fact_no_program ''; and return 1
    set -q _dashboard_fact_program[1]; and not test -x $_dashboard_fact_program; and return 1
    set -l times (path mtime -- $_dashboard_fact_unchanged '')
    test "$times" = "$_dashboard_fact_modified"; or return 1
    if set -q _dashboard_fact_prepared[1]
        set times (path mtime -- $_dashboard_fact_prepared $_dashboard_fact_records)
        set -q times[(count prepared $_dashboard_fact_records)]; or return 1
        for time in $times[2..]
            test $time -le $times[1]; or return 1
        end
    end
    set -q _dashboard_fact_until[1]; and test $_dashboard_now -ge $_dashboard_fact_until; and return 1
    if set -q _dashboard_fact_docker[1]
        set -l docker missing
        _dashboard_find_program docker >/dev/null; and set docker found
        test $docker = $_dashboard_fact_docker; or return 1
    end
    not set -q _dashboard_fact_tmux[1]; or _dashboard_ticket_holds
end

set -g _dashboard_keys
set -g _dashboard_facts
set -g _dashboard_loaded_facts
set -g _dashboard_tmux_asked 0
