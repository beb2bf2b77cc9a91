function fish_prompt
    $_dashboard_bin ps1 --cwd $PWD --jobs (count (jobs --group)) $_dashboard_ps1_flags
end
