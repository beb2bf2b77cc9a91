# What --env needs of zsh.

_dashboard_env_read() { _dashboard_text=$(<$1) }

# Fails for a variable that is read-only or is no string. zsh would evaluate a value for a number,
# and setting USERNAME makes it change user.
_dashboard_env_is_plain() {
  [[ $1 != USERNAME && ${(Pt)1} == (|scalar*) && ${(Pt)1} != *readonly* ]]
}

precmd_functions=(_dashboard_env_hook "${(@)precmd_functions:#_dashboard_env_hook}")
