# Exports what the folder's allowed env files set, as env-hook.bash does for bash. An env file may
# name any variable, so every local one here starts with _dashboard_.

# Sets _dashboard_env_now to a text that changes whenever the variables of this folder might.
function _dashboard_env_scan
    # An older fish cannot look, so it asks at every change of folder.
    test -n "$_dashboard_draws"; or begin
        set -g _dashboard_env_now $PWD
        return
    end
    set -l layer $HOME/.developer-dashboard
    set -l folders $HOME
    _dashboard_resolve_folder; and set folders $_dashboard_folders
    set -l places $folders $folders/.developer-dashboard $layer
    set -l files (path filter -fr -- $places/.env{,.pl})
    set -g _dashboard_env_now ''
    set -q files[1]; or return
    set -l texts
    # Outside the home folder, the files count from the git root down.
    string match -q -- "$HOME/*" $folders[1]/; or set texts (path filter -d -- $folders/.git)
    # A worktree gets nothing from a checkout around it.
    set --append texts (path filter -f -- $folders/.git)
    for file in $files $layer/config/{env-allowed,trust}.json $_dashboard_env_watched
        test -f $file; and test -r $file; or continue
        set --append texts $file
        # A file in UTF-16 is full of NULs.
        while read --local --null part
            set --append texts $part
        end <$file
    end
    set _dashboard_env_now "$texts"
end

# What follows is called by the code that `dashboard env export` prints.

# _dashboard_env_set NAME VALUE
function _dashboard_env_set
    # A `set` that succeeds passes on the status that it found.
    true
    set -gx $argv[1] $argv[2] 2>/dev/null; or set --append _dashboard_env_refused $argv[1]
end

# _dashboard_env_add NAME VALUE. A variable that the shell had but did not export is put aside.
function _dashboard_env_add
    set -qg $argv[1]; and set -g _dashboard_env_own_$argv[1] $$argv[1]
    _dashboard_env_set $argv
end

function _dashboard_env_unset
    set --erase --global $argv[1] 2>/dev/null; or return
    set -l _dashboard_own _dashboard_env_own_$argv[1]
    set -q $_dashboard_own; and set -gu $argv[1] $$_dashboard_own
    set --erase $_dashboard_own
end

# _dashboard_env_watch FILE...: the values rest on these too.
function _dashboard_env_watch
    set -g _dashboard_env_watched $argv
    _dashboard_env_scan
    set -g _dashboard_env_seen $_dashboard_env_now
end

# _dashboard_env_say LINE...
function _dashboard_env_say
    set -q _dashboard_env_refused[1]
    and set --append argv "the shell keeps its own $_dashboard_env_refused"
    not set -q argv[1]; or printf 'dashboard: %s\n' $argv >&2
end

function _dashboard_env_hook --on-event fish_prompt
    _dashboard_env_scan
    test "$_dashboard_env_now" != "$_dashboard_env_seen"; or return 0
    set -g _dashboard_env_seen $_dashboard_env_now
    set -g _dashboard_env_refused
    _dashboard_call builtin env export fish | source
end

# With no env file here and nothing to put back, the first prompt has nothing to ask.
set -g _dashboard_env_seen
set -q DEVELOPER_DASHBOARD_UNDO_SECRET; and set _dashboard_env_seen unknown
