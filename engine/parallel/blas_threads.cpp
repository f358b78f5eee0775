#include "parallel/blas_threads.hpp"

#include <dlfcn.h>

#include <cstdint>
#include <initializer_list>

namespace poise {
namespace {

template <class Count>
void set_to_one(const char* setter) {
  if (void* function = dlsym(RTLD_DEFAULT, setter)) {
    reinterpret_cast<void (*)(Count)>(function)(1);
  }
}

}  // namespace

void use_one_blas_thread() {
  for (const char* setter :
       {"openblas_set_num_threads", "MKL_Set_Num_Threads", "flexiblas_set_num_threads"}) {
    set_to_one<int>(setter);
  }
  set_to_one<std::int64_t>("bli_thread_set_num_threads");
}

}  // namespace poise
