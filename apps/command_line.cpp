#include "command_line.hpp"

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <sstream>

#include "text/words.hpp"

namespace poise {
namespace {

namespace po = boost::program_options;

std::vector<Option> all_options(const Command& command) {
  std::vector<Option> options = command.options;
  options.push_back({"plugin-path", "DIR", "Also load the plugins in this folder", true});
  options.push_back({"help", "", "Show this help"});
  return options;
}

po::options_description describe(const Command& command) {
  po::options_description description("Options", 100);
  for (const Option& option : all_options(command)) {
    const std::string name = option.name == "help" ? "help,h" : option.name;
    if (option.value_name.empty()) {
      description.add_options()(name.c_str(), option.help.c_str());
    } else {
      description.add_options()(name.c_str(),
                                po::value<std::string>()->value_name(option.value_name),
                                option.help.c_str());
    }
  }
  return description;
}

std::string usage(const Command& command) {
  std::vector<std::string> words{"Usage: poise", command.name};
  words.insert(words.end(), command.operands.begin(), command.operands.end());
  for (const Option& option : command.options) {
    const std::string form =
        "--" + option.name + (option.value_name.empty() ? "" : " " + option.value_name);
    words.push_back((option.required ? form : "[" + form + "]") + (option.repeats ? "..." : ""));
  }
  return join(words, " ");
}

[[noreturn]] void misused(const Command& command, const std::string& message) {
  throw InputError(message + "\n" + usage(command));
}

std::vector<po::option> tokenize(const Command& command,
                                 const std::vector<std::string>& arguments) {
  // An abbreviation that works today would break when an option is added.
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  const po::options_description description = describe(command);
  try {
    return po::command_line_parser(arguments).options(description).style(style).run().options;
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const Option& option : all_options(command)) {
      names.push_back("--" + option.name);
    }
    misused(command, "unknown option " + error.get_option_name() + ". " +
                         suggest(error.get_option_name(), names));
  } catch (const po::error& error) {
    misused(command, error.what() + std::string("."));
  }
}

void check_counts(const Command& command, const Invocation& invocation) {
  const std::vector<std::string>& given = invocation.operands();
  const bool takes_many = !command.operands.empty() && command.operands.back().ends_with("...");
  if (given.size() > command.operands.size() && !takes_many) {
    misused(command, "unexpected argument \"" + given[command.operands.size()] + "\".");
  }
  if (given.size() < command.operands.size() && !command.operands[given.size()].starts_with('[')) {
    misused(command, command.operands[given.size()] + " is missing.");
  }
  for (const Option& option : command.options) {
    if (option.required && !invocation.has(option.name)) {
      misused(command, "--" + option.name + " is missing.");
    }
    if (!option.repeats && invocation.values(option.name).size() > 1) {
      misused(command, "--" + option.name + " may be given only once.");
    }
  }
}

}  // namespace

Invocation parse_arguments(const Command& command, const std::vector<std::string>& arguments) {
  std::vector<std::string> operands;
  Invocation::Options options;
  for (const po::option& token : tokenize(command, arguments)) {
    auto& values = token.string_key.empty() ? operands : options[token.string_key];
    values.insert(values.end(), token.value.begin(), token.value.end());
  }
  Invocation invocation(std::move(operands), std::move(options));
  if (!invocation.has("help")) {
    check_counts(command, invocation);
  }
  return invocation;
}

std::string help_text(const Command& command) {
  std::ostringstream text;
  text << usage(command) << "\n\n" << command.summary << ".\n\n" << describe(command);
  if (!command.details.empty()) {
    text << '\n' << command.details << '\n';
  }
  return text.str();
}

}  // namespace poise
