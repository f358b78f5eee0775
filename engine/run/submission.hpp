// The case that `poise run` is to run, given what its folder holds and where it starts from.
#pragma once

#include "background/room.hpp"
#include "case/resolve.hpp"
#include "io/files.hpp"
#include "registry/console_host.hpp"

namespace poise {

struct Submission {
  std::string file;
  Overrides overrides = {};
  Path folder = {};
  bool resume = false;
  std::optional<Path> from = {};

  /// A run that goes on keeps its origin and its defaults. Without `room`, the size is not judged.
  /// Throws InputError; any rank may call this alone.
  [[nodiscard]] Case load(const Registry& registry, ConsoleHost& host, const Room* room) const;
};

}  // namespace poise
