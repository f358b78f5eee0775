#pragma once

namespace poise {

/// A threaded BLAS rounds differently for each number of threads, and its threads would compete
/// with the ranks. This gives it one, whichever of the usual libraries it is.
void use_one_blas_thread();

}  // namespace poise
