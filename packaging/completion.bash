# Bash completion. It reads the commands, options and choices from --help.
_culprit() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} help words
  if ((COMP_CWORD == 1)); then
    help=$("$1" --help)
  else
    help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
  fi
  if [[ $current == -* ]]; then
    words=$(grep -oE -- '--[a-z][a-z-]+' <<<"$help" | sort -u)
  elif ((COMP_CWORD == 1)); then
    words=$(sed -nE 's/^  ([a-z]+)  .*/\1/p' <<<"$help")
  else
    [[ $previous == theory ]] && previous=KIND
    words=$(awk -v option="$previous" '$1 == option && $2 ~ /\|/ { gsub(/\|/, " ", $2); print $2 }' <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _culprit culprit
