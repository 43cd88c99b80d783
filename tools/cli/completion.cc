#include "cli/completion.h"

#include <ostream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "cli/command.h"
#include "output/tables/escape.h"

namespace skyglean::cli {
namespace {

// Words are compared by hand, because `compgen -W` would expand what a plugin's names hold.
constexpr const char* kCompleter = R"sh(
_skyglean() {
  local current=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]}
  local words=() paths= flag= position=1 i word lead=
  # Bash makes a word of each "=", as in --format=csv and --set radio.bands=4.
  for ((i = 2; i < COMP_CWORD; i++)); do
    word=${COMP_WORDS[i]}
    if [[ $word == = ]]; then
      flag=${flag:-=}
    elif [[ -n $flag ]]; then
      flag=
    elif [[ $word == --* ]]; then
      _skyglean_values "$command $word" && flag=$word
    else
      position=$((position + 1))
    fi
  done
  words=() paths=
  if [[ $current == = ]]; then current= flag=${flag:-=}; fi
  if ((COMP_CWORD == 1)); then
    _skyglean_values commands
  elif [[ -n $flag ]]; then
    _skyglean_values "$command $flag" || paths=-f
  elif [[ $current == -* ]]; then
    _skyglean_values "$command flags"
  else
    _skyglean_values "$command $position"
  fi

  COMPREPLY=()
  if [[ -z $paths && $current == *,* ]]; then lead=${current%,*},; fi
  for word in "${words[@]}"; do
    if [[ $lead$word == "$current"* ]]; then COMPREPLY+=("$lead$word"); fi
  done
  if [[ -n $paths ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do
      if [[ -n $word ]]; then COMPREPLY+=("$word"); fi
    done < <(compgen "$paths" -- "$current")
  elif [[ ${COMPREPLY[*]} == *= ]]; then
    compopt -o nospace 2>/dev/null
  fi
  return 0
}

complete -F _skyglean skyglean
)sh";

// `paths` is the option of `compgen` that lists them, or empty.
void WriteCase(const std::string& pattern, const std::vector<std::string>& words,
               const std::string& paths, std::ostream& out) {
  const auto quote = [](std::string* text, const std::string& word) { *text += ShellWord(word); };
  out << "    " << pattern << ") words=(" << absl::StrJoin(words, " ", quote) << ") paths=" << paths
      << " ;;\n";
}

std::string PathsOf(const Option& option) {
  if (!option.choices.empty()) return "";
  const std::string& placeholder = option.positional() ? option.name : option.value_name;
  if (placeholder == "DIR" || placeholder == "FOLDER") return "-d";
  if (placeholder == "FILE" || placeholder == "LIBRARY") return "-f";
  return option.positional() && !option.suggest ? "-f" : "";
}

void WriteCommandCases(const RegisteredCommand& entry, std::ostream& out) {
  const std::string& command = entry.info.name;
  std::vector<std::string> flags = {"--help"};
  int position = 0;
  const Options options = OptionsOf(entry);
  for (const Option& option : options.all()) {
    if (!option.positional()) flags.push_back(option.name);
    if (option.kind == Option::Kind::kSwitch) continue;
    std::string pattern = absl::StrCat("'", command, " ", option.name, "'");
    if (option.positional()) {
      pattern = absl::StrCat("'", command, " '", ++position);
      if (option.kind == Option::Kind::kRepeated) pattern = absl::StrCat("'", command, " '[1-9]*");
    }
    WriteCase(pattern, option.suggest ? option.suggest() : option.choices, PathsOf(option), out);
  }
  WriteCase(absl::StrCat("'", command, " flags'"), flags, "", out);
}

}  // namespace

void WriteCompletion(std::ostream& out) {
  out << "# Completion for skyglean, written by `skyglean generate completion`.\n\n"
         "# Sets `words` and `paths`. Fails for a flag that takes no value.\n"
         "_skyglean_values() {\n  case $1 in\n";
  std::vector<std::string> commands = {"--help", "--version"};
  for (const RegisteredCommand& entry : Commands()) {
    commands.push_back(entry.info.name);
    WriteCommandCases(entry, out);
  }
  WriteCase("commands", commands, "", out);
  out << "    *) return 1 ;;\n  esac\n}\n" << kCompleter;
}

}  // namespace skyglean::cli
