// On a shell, azimuthal modes do not mix. Each is either separated, which is cheap and nearly
// right, or eliminated exactly.
#pragma once

#include <poise/preconditioner.hpp>

namespace poise {

enum class Separation { never, where_it_works, always };

/// Why a stage's modes cannot be taken one by one; empty if they can. Called on all ranks.
std::string obstacle_to_shell(const StageGrid& stage);

/// Null, on all ranks, if a source mixes the modes after all, and another preconditioner can serve.
std::unique_ptr<Inverse> make_shell_inverse(Jacobian& jacobian, Separation separation,
                                            const Host& host);

}  // namespace poise
