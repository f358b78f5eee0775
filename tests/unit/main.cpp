#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "io/hdf5.hpp"
#include "parallel/session.hpp"

int main(int count, char** arguments) {
  poise::hdf5::start_library();
  const poise::MpiSession session;
  return doctest::Context(count, arguments).run();
}
