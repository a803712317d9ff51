# shellcheck shell=bash
# Bash completion. Commands, options and their choices come from --help, so they cannot go stale.

_shieldsynth() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local commands help choices
  # Bash splits --kind=perm into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $before == = ]]; then
    before=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  help=$("$1" --help 2>/dev/null)
  commands=$(sed -n '/^Commands/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p' <<<"$help")
  if ((COMP_CWORD > 1)) && grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
    help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
  fi
  if [[ $before =~ ^--[a-z-]+$ ]]; then
    choices=$(sed -n "s/^ *${before}[ :]*{\([a-z,-]*\)}.*/\1/p" <<<"$help" | tr , ' ')
  fi

  COMPREPLY=()
  if [[ -n ${choices-} ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
  elif [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$(grep -oE '^ +(-[a-z], *)?--[a-z-]+' <<<"$help" |
      tr , ' ')" -- "$word")
  elif ((COMP_CWORD == 1)); then
    mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$word"; compgen -f -- "$word")
  fi
}

# With no reply, bash completes file names.
complete -o default -o filenames -F _shieldsynth shieldsynth
