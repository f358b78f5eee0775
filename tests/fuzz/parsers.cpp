// Feeds any bytes to one of the parsers, which may accept them or throw InputError. Anything else
// is a fault. POISE_FUZZ_TARGET names the parser: case, table, model or rates.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "case/resolve.hpp"
#include "registry/console_host.hpp"

namespace {

using poise::Host;
using poise::Registry;

void read_case(const Registry& registry, const Host& host, const std::string& path) {
  (void)poise::load_case(registry, host, path);
}

void read_table(const Registry& /*registry*/, const Host& host, const std::string& path) {
  const poise::Table table = host.read_table(path);
  for (const std::vector<double>& column : table.columns) {
    if (column.size() != table.columns[0].size() || table.names.size() != table.columns.size()) {
      throw std::logic_error("the table is ragged");
    }
  }
}

void read_model(const Registry& registry, const Host& host, const std::string& path) {
  const auto star = registry.find(poise::Problem::kind, "star").create();
  (void)static_cast<poise::Problem&>(*star).describe_model(host, path);
  (void)poise::parse_case(registry, host, R"({"problem": "star", "grid": {"cells": [12, 8]}})",
                          {"problem.file=" + path});
}

void read_rates(const Registry& registry, const Host& host, const std::string& path) {
  (void)poise::make_plugin<poise::Network>(registry, host, "reaclib",
                                           {"file=" + path, "suggested_nuclei=[p,he4,c12,o16]"});
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const target = std::getenv("POISE_FUZZ_TARGET");
  static const auto read = std::map<std::string, decltype(&read_case)>{
      {"case", read_case},
      {"table", read_table},
      {"model", read_model},
      {"rates", read_rates}}.at(target != nullptr ? target : "");
  static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("input", 0));
  poise::ConsoleHost host;
  host.mute();
  static const poise::ConsoleHost console;
  static const Registry registry = Registry::discover(console);

  std::ofstream(path, std::ios::binary)
      .write(reinterpret_cast<const char*>(bytes), static_cast<std::streamsize>(size));
  try {
    read(registry, host, path);
  } catch (const poise::InputError&) {
    return 0;
  }
  return 0;
}

#ifndef POISE_LIBFUZZER
/// Without libFuzzer, it tries the files that it is given, and names each first.
int main(int count, char** words) {  // NOLINT(bugprone-exception-escape): that is the verdict.
  for (int k = 1; k < count; ++k) {
    std::cout << words[k] << '\n' << std::flush;
    std::ostringstream content;
    content << std::ifstream(words[k], std::ios::binary).rdbuf();
    const std::string bytes = content.str();
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }
}
#endif
