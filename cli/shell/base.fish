# What the prompt and --env both need of fish. They are drawn with `path`, which came with fish 3.6.
# Each (substitution) and pipe costs fish a thread, so results come through variables and named groups.
set -g _dashboard_draws
builtin -q path; and path mtime / &>/dev/null; and set _dashboard_draws 1

# Runs dashboard, which cannot start in a deleted folder.
function _dashboard_call
    if test -d "$PWD"
        $_dashboard_bin $argv </dev/null
    else
        /bin/sh -c 'cd "$HOME" || cd /; exec "$@"' sh $_dashboard_bin $argv </dev/null 2>/dev/null
    end
end

# Sets _dashboard_program. A relative entry of PATH would trust the current folder.
function _dashboard_find_program --argument-names name
    for file in $PATH/$name
        path is -fx -- $file; and string match -q '/*' -- $file; or continue
        set -g _dashboard_program $file
        return 0
    end
    return 1
end

# Whether the command still runs that file, and the file is unchanged.
function _dashboard_is_build --argument-names name file second
    test -n "$_dashboard_draws"; or return 1
    set -g _dashboard_program $name
    string match -q '/*' -- $name; or _dashboard_find_program $name; or return 1
    set -l now (path resolve -- $_dashboard_program $_dashboard_bin; path mtime -- $file)
    test "$now" = "$file $file $second"
end

# Sets _dashboard_folder, with links resolved, and _dashboard_folders, from there up and without a
# final slash.
function _dashboard_resolve_folder
    set -l folder (path resolve -- $PWD)
    test -d "$folder"; or return 1
    test "$folder" = "$_dashboard_folder"; and return 0
    set -g _dashboard_folder $folder
    set -g _dashboard_folders ''
    while test -n "$folder" -a "$folder" != /
        set --append _dashboard_folders $folder
        string match -qr '(?s)^(?<folder>.*)/' -- $folder
    end
    set _dashboard_folders $_dashboard_folders[2..] ''
    return 0
end
