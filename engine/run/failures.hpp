// Ends all ranks with one message, wherever an exception has struck.
#pragma once

#include <optional>

#include "parallel/communicator.hpp"

namespace poise {

struct Failure {
  std::string message;
  bool bad_input = false;

  [[nodiscard]] int exit_status() const { return bad_input ? 2 : 1; }
  void print() const;
};

class Failures {
 public:
  /// Called on all ranks.
  explicit Failures(const Communicator& ranks) : ranks_(ranks.split(0, ranks.rank())) {}

  using LastWords = std::function<void(const Failure&)>;
  /// Runs `work`, which may communicate. If it throws on all ranks, all get the first one's
  /// failure. If it throws on only some, the others cannot be reached: then one of those that
  /// failed prints its message, calls `last_words`, and aborts the job.
  [[nodiscard]] std::optional<Failure> guard(const std::function<void()>& work,
                                             const LastWords& last_words = {}) const;

 private:
  [[nodiscard]] bool all_arrive() const;
  [[nodiscard]] bool first_to_fail() const;

  Communicator ranks_;  ///< its own, so that nothing here meets the run's messages
};

}  // namespace poise
