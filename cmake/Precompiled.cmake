# Parsing the standard library is a third of the build, so it is done once for each set of flags.
set(POISE_STANDARD_HEADERS
  algorithm array bit charconv chrono cmath complex cstring deque filesystem fstream functional
  iomanip iostream limits map memory numeric optional set span sstream string unordered_map variant
  vector)
list(TRANSFORM POISE_STANDARD_HEADERS REPLACE ".+" "<\\0>")
