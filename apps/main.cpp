#include <algorithm>
#include <iomanip>
#include <iostream>

#include "command_line.hpp"
#include "parallel/blas_threads.hpp"
#include "text/words.hpp"

namespace poise {
namespace {

void print_overview(std::ostream& out) {
  out << "Poise " POISE_VERSION
         ": well-balanced, low-Mach, time-implicit finite volumes\n\n"
         "Usage: poise COMMAND [ARGUMENT]...\n\nCommands:\n";
  for (const auto& [name, command] : commands()) {
    out << "  " << std::left << std::setw(11) << name << command.summary << '\n';
  }
  out << "\n`poise COMMAND --help` describes one, and `poise --version` prints the version.\n"
         "Exit status: 0 done, 1 failed, 2 bad input, 3 stopped early and resumable.\n";
}

const Command& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [known, command] : commands()) {
    if (known == name) {
      return command;
    }
    names.push_back(known);
  }
  throw InputError("unknown command \"" + name + "\". " + suggest(name, names));
}

/// `--plugin-path` may stand before the command, as it does in an alias.
void move_command_to_front(std::vector<std::string>& arguments) {
  std::size_t at = 0;
  while (at < arguments.size() && arguments[at].starts_with("--plugin-path")) {
    at += arguments[at] == "--plugin-path" ? 2 : 1;
  }
  if (at < arguments.size()) {
    const auto command = arguments.begin() + static_cast<std::ptrdiff_t>(at);
    std::rotate(arguments.begin(), command, command + 1);
  }
}

int dispatch(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    print_overview(std::cerr);
    return exit_status::bad_input;
  }
  move_command_to_front(arguments);
  const std::string name = arguments.front();
  arguments.erase(arguments.begin());
  if (name == "--version") {
    std::cout << "poise " POISE_VERSION " (plugin SDK " << sdk_version << ")\n";
  } else if (name != "--help" && name != "-h" && name != "help") {
    const Command& command = find_command(name);
    Invocation invocation = parse_arguments(command, arguments);
    if (!invocation.has("help")) {
      return command.run(invocation);
    }
    std::cout << help_text(command);
  } else if (arguments.empty()) {
    print_overview(std::cout);
  } else {
    std::cout << help_text(find_command(arguments.front()));
  }
  return exit_status::done;
}

int report(const char* message, int status) {
  std::cerr << "poise: error: " + std::string(message) + "\n";
  return status;
}

}  // namespace
}  // namespace poise

int main(int argc, char** argv) {
  using namespace poise;
  use_one_blas_thread();
  try {
    const int status = dispatch({argv + 1, argv + argc});
    return std::cout.flush() ? status
                             : report("cannot write to standard output.", exit_status::failed);
  } catch (const InputError& error) {
    return report(error.what(), exit_status::bad_input);
  } catch (const std::bad_alloc&) {
    return report("out of memory.", exit_status::failed);
  } catch (const std::exception& error) {
    return report(error.what(), exit_status::failed);
  } catch (...) {
    return report("a plugin threw something that is not a std::exception.", exit_status::failed);
  }
}
