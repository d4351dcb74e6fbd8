#include "study/network.hpp"

#include <charconv>
#include <cstdlib>
#include <string_view>

#include "vecgame/error.hpp"

#ifdef VECGAME_HAS_MPI
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <list>
#include <vector>

#include "study/thread_pool.hpp"
#endif

namespace vecgame::detail {
namespace {

constexpr int kSomeRanks = -1;  ///< PMIx alone does not say how many.

int count_in(const char* variable) {
  const char* const text = std::getenv(variable);
  int count = 0;
  if (text) std::from_chars(text, text + std::string_view(text).size(), count);
  return count;
}

/// How many processes the launcher says that it has joined, or 0 if there is no launcher.
int launched_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const int size = count_in(name)) return size;
  }
  if (!std::getenv("PMIX_RANK")) return 0;
  const int tasks = count_in("SLURM_STEP_NUM_TASKS");
  return tasks > 0 ? tasks : kSomeRanks;
}

#ifdef VECGAME_HAS_MPI

/// The same for ranks that may run on the same cores of the same machine.
std::uint64_t place_of_this_rank() {
  char host[MPI_MAX_PROCESSOR_NAME];
  int length = 0;
  MPI_Get_processor_name(host, &length);
  std::string place(host, length);
#ifdef __linux__
  cpu_set_t allowed{};
  sched_getaffinity(0, sizeof allowed, &allowed);
  place.append(reinterpret_cast<const char*>(&allowed), sizeof allowed);
#endif
  return std::hash<std::string>{}(place);
}

/// MPI's own handler ends the job on any error, so no call here has a result to check.
class MpiNetwork final : public Network {
 public:
  explicit MpiNetwork(int launched) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    if (provided < MPI_THREAD_FUNNELED)
      refuse("this MPI does not allow threads; use one that does");
    if (size_ < launched) {
      refuse("the launcher started " + std::to_string(launched) + " ranks, but MPI joined " +
             std::to_string(size_) +
             "; use the mpirun of the MPI that vecgame was built with, or srun --mpi=pmix");
    }

    const std::uint64_t own = place_of_this_rank();
    std::vector<std::uint64_t> places(size_);
    MPI_Allgather(&own, 1, MPI_UINT64_T, places.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
    const auto sharing = static_cast<int>(std::count(places.begin(), places.end(), own));
    cores_ = std::max(1, available_cores() / sharing);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  int cores() const override { return cores_; }

  void send(Message message) override {
    Transfer& out = outgoing_.emplace_back(Transfer{std::move(message)});
    const std::string& bytes = out.message.bytes;
    MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, out.message.rank,
              out.message.tag, MPI_COMM_WORLD, &out.request);
  }

  std::optional<Message> receive() override {
    all_sent();
    // Open MPI looks for a message before it polls the wire, so one miss proves nothing.
    for (int misses = 0; misses < 2;) misses = begin_receiving() ? 0 : misses + 1;
    if (incoming_.empty() || !incoming_.front().complete()) return std::nullopt;
    Message message = std::move(incoming_.front().message);
    incoming_.pop_front();
    return message;
  }

  bool all_sent() override {
    while (!outgoing_.empty() && outgoing_.front().complete()) outgoing_.pop_front();
    return outgoing_.empty();
  }

  void leave() override { MPI_Finalize(); }

 private:
  struct Transfer {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;

    bool complete() {
      int done = 0;
      MPI_Test(&request, &done, MPI_STATUS_IGNORE);
      return done != 0;
    }
  };

  [[noreturn]] static void refuse(const std::string& cause) {
    MPI_Finalize();
    throw InputError(cause);
  }

  bool begin_receiving() {
    int found = 0;
    MPI_Message handle{};
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &handle, &status);
    if (!found) return false;
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    Transfer& in = incoming_.emplace_back(
        Transfer{{status.MPI_SOURCE, status.MPI_TAG, std::string(length, '\0')}});
    MPI_Imrecv(in.message.bytes.data(), length, MPI_BYTE, &handle, &in.request);
    return true;
  }

  int rank_ = 0;
  int size_ = 0;
  int cores_ = 1;
  std::list<Transfer> outgoing_;  // Lists, because MPI holds pointers into the messages.
  std::list<Transfer> incoming_;
};

#endif

}  // namespace

int unjoined_tasks() { return launched_ranks() == 0 ? count_in("SLURM_STEP_NUM_TASKS") : 0; }

std::unique_ptr<Network> join_network() {
  // Starting MPI takes a good part of a second, so a process that runs alone does without it.
  const int launched = launched_ranks();
  if (launched == 0 || launched == 1) return nullptr;
#ifdef VECGAME_HAS_MPI
  return std::make_unique<MpiNetwork>(launched);
#else
  throw InputError(
      "this vecgame was built without MPI, so its ranks cannot share a study; run it without "
      "mpirun, or build it from source with MPI installed");
#endif
}

}  // namespace vecgame::detail
