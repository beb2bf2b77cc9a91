# Prints the target, which may be empty, and then the matches.
function _dashboard_find
    set -l found ($_dashboard_bin path cdr --lines $argv)
    or return
    if test -z "$found"
        printf 'No folder matches: %s\n' "$argv" >&2
        return 1
    end
    printf '%s\n' $found
end

function cdr --description 'Go to a folder by alias or by patterns'
    if contains -- "$argv[1]" -h --help
        $_dashboard_bin path cdr --help
        return
    end
    set -l found (_dashboard_find $argv)
    or return
    string join \n -- $found[2..]
    test -n "$found[1]"
    and cd $found[1]
end

function dd_cdr --description 'The same as cdr'
    cdr $argv
end

function which_dir --description 'Print where cdr would go'
    set -l found (_dashboard_find $argv)
    or return
    set -q found[2]
    and set -e found[1]
    printf '%s\n' $found
end

function d2 --description 'Short for dashboard'
    $_dashboard_bin $argv
end

function _dashboard_offer
    set -l earlier (commandline -opc)
    set -l current (commandline -ct | string unescape)
    $_dashboard_bin $argv (count $earlier) $earlier "$current" 2>/dev/null
end

function _dashboard_complete
    _dashboard_offer complete | string match --entire --regex .
    or __fish_complete_path (commandline -ct)
end

for name in dashboard d2
    complete --command $name --erase
    complete --command $name --no-files --arguments '(_dashboard_complete)'
end
for name in cdr dd_cdr which_dir
    complete --command $name --erase
    complete --command $name --no-files --arguments '(_dashboard_offer path complete-cdr)'
end
