// Parses a command's arguments, and writes its help.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace poise {

/// Throws InputError, unless the arguments are right or ask for help.
Invocation parse_arguments(const Command& command, const std::vector<std::string>& arguments);
std::string help_text(const Command& command);

}  // namespace poise
