# shellcheck shell=bash disable=SC2154 # _dashboard_bin is set above this text.

# Fills the caller's `words` up to the cursor. Since version 4, bash cuts a word at = and :, so this
# joins the pieces again.
_dashboard_typed_words() {
  local line=${COMP_LINE-} piece index
  line=${line:0:${COMP_POINT-${#line}}}
  for ((index = 0; index <= COMP_CWORD; index++)); do
    piece=${COMP_WORDS[index]-}
    if ((index > 0)) && [[ $line == [![:space:]]* ]]; then
      words[${#words[@]} - 1]=${words[${#words[@]} - 1]}$piece
    else
      words[${#words[@]}]=$piece
    fi
    line=${line#*"$piece"}
  done
}

# _dashboard_kept_part WORD: sets `kept` to the start of WORD that no version of bash replaces,
# which ends at the last = or : that is not quoted.
_dashboard_kept_part() {
  local index sign quote=''
  for ((index = 0; index < ${#1}; index++)); do
    sign=${1:index:1}
    case $quote$sign in
      \\) ((++index)) ;;
      \" | \') quote=$sign ;;
      \"\" | \'\') quote= ;;
      [=:]) [[ ${COMP_WORDBREAKS-=:} != *"$sign"* ]] || kept=${1:0:index+1} ;;
    esac
  done
}

# _dashboard_offer COMMAND...: asks that command of dashboard, and fills COMPREPLY.
_dashboard_offer() {
  local words=() plain=() kept='' word candidates
  _dashboard_typed_words
  for word in "${words[@]}"; do plain[${#plain[@]}]=${word//[\\\"\']/}; done
  local current=${words[${#words[@]} - 1]}
  _dashboard_kept_part "$current"
  candidates=$("$_dashboard_bin" "$@" $((${#words[@]} - 1)) "${plain[@]}" 2>/dev/null)
  COMPREPLY=()
  while IFS= read -r word; do
    [[ -n $word ]] || continue
    word=${word#"${kept//\\/}"}
    # What bash inserts is shell text, so a folder's name has to be quoted, or be safe in quotes.
    if [[ $current != [\"\']* ]]; then
      printf -v word %q "$word"
    elif [[ $word == *[\"\'\$\`\\!]* ]]; then
      continue
    fi
    COMPREPLY[${#COMPREPLY[@]}]=$word
  done <<<"$candidates"
}

_dashboard_complete() { _dashboard_offer complete; }
_dashboard_complete_cdr() { _dashboard_offer path complete-cdr; }

complete -o default -F _dashboard_complete dashboard d2
complete -F _dashboard_complete_cdr cdr dd_cdr which_dir
