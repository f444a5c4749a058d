# shellcheck shell=bash
# Completion for Thicket's programs. It asks them for their --help, so it knows what they know.
_thicket() {
  local program=${1/#\~\//$HOME/} word=$2 command=() names
  if [[ $program == *thicket && $COMP_CWORD -gt 1 && ${COMP_WORDS[1]} != help ]]; then
    command=("${COMP_WORDS[1]}")
  elif [[ $program == *thicket ]]; then
    names="$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z]*\)  .*/\1/p') --help --version"
  fi
  if [[ -z ${names-} && $word == -* ]]; then
    names=$("$program" "${command[@]}" --help 2>/dev/null |
      sed -n 's/^  \(-., \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p')
  fi
  # With no names, bash goes on to offer files.
  mapfile -t COMPREPLY < <(compgen -W "${names-}" -- "$word")
}
complete -o default -F _thicket thicket thicket-bench thicket-mpi
