# Usage: fish prompt-loop.fish ROUNDS [FLAG...]
# Times each prompt, and then the code in $YARDSTICK, on stderr. Then prints the last prompt.
dashboard shell fish $argv[2..] | source
eval "$SET_UP
function yardstick; $YARDSTICK; end"

function draw
    if contains -- --no-prompt $flags
        _dashboard_env_hook
    else
        fish_prompt
    end
end

set -g flags $argv[2..]
draw >/dev/null
yardstick
for round in (seq $argv[1])
    time draw >/dev/null
    time yardstick
end
draw | head -n 1 | tr -d '\n'
printf %s $GREETING
