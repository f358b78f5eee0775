#include "parallel/session.hpp"

#include <mpi.h>

#include <Tpetra_Core.hpp>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

namespace poise {
namespace {

bool under_launcher() {
  constexpr std::array names{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"};
  return std::any_of(names.begin(), names.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

MpiSession::MpiSession() {
  if (!under_launcher()) {
    // A lone process needs no daemon and no network, which take Open MPI half a second to set up.
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // Lone processes would share one session folder, and remove it from under each other.
    std::error_code ignored;
    std::string name = std::filesystem::temp_directory_path(ignored) / "poise-XXXXXX";
    if (!ignored && mkdtemp(name.data()) != nullptr) {
      scratch_ = name;
      setenv("OMPI_MCA_orte_tmpdir_base", name.c_str(), 0);
    }
  }
  MPI_Init(nullptr, nullptr);
  // Kokkos is given no arguments: the command's are not for it.
  int count = 0;
  char** arguments = nullptr;
  Tpetra::initialize(&count, &arguments, MPI_COMM_WORLD);
}

MpiSession::~MpiSession() {
  Tpetra::finalize();
  MPI_Finalize();
  if (std::error_code ignored; !scratch_.empty()) {
    std::filesystem::remove_all(scratch_, ignored);
  }
}

}  // namespace poise
