#include "study/cluster.hpp"

#include <fmt/format.h>

#include <cstring>
#include <deque>
#include <span>
#include <thread>

#include "study/thread_crew.hpp"
#include "vecgame/error.hpp"
#include "vecgame/version.hpp"

namespace vecgame::detail {
namespace {

enum ClusterTag : int {
  kTagOffer,     ///< To rank 0: an `Offer`.
  kTagUnit,      ///< From it: a `WorkUnit`.
  kTagDone,      ///< To it: a `DoneHead`, then the figures.
  kTagBadInput,  ///< To it: the text of an InputError.
  kTagFailed,    ///< To it: the text of any other error.
  kTagDismiss,   ///< From it, last.
  kTagGoodbye,   ///< To it, last.
};

// Sent as their bytes: all ranks run one program, as the offer's fingerprint checks.
struct Offer {
  std::uint64_t fingerprint = 0;
  std::int64_t capacity = 0;
};

struct DoneHead {
  WorkUnit unit;
  double seconds = 0, score = 0;
};

constexpr std::chrono::milliseconds kPollInterval(4);
constexpr std::chrono::seconds kGoodbyePatience(2);

/// From this many ranks up, rank 0 keeps one of its cores for the writing.
constexpr int kRanksThatFillAWriter = 8;

template <class T>
std::string to_bytes(const T* items, std::size_t count = 1) {
  static_assert(std::is_trivially_copyable_v<T>);
  return {reinterpret_cast<const char*>(items), count * sizeof(T)};
}

template <class T>
T from_bytes(const std::string& bytes) {
  T item;
  std::memcpy(&item, bytes.data(), std::min(sizeof item, bytes.size()));
  return item;
}

std::string encode_done(const DoneUnit& done) {
  const DoneHead head{done.unit, done.seconds, done.score};
  return to_bytes(&head) + to_bytes(done.figures.data(), done.figures.size());
}

DoneUnit decode_done(const std::string& bytes) {
  const auto head = from_bytes<DoneHead>(bytes);
  std::vector<Figures> figures((bytes.size() - sizeof head) / sizeof(Figures));
  if (!figures.empty()) {
    std::memcpy(figures.data(), bytes.data() + sizeof head, figures.size() * sizeof(Figures));
  }
  return {head.unit, head.seconds, std::move(figures), head.score};
}

std::uint64_t fingerprint_of(const Study& study) {
  return std::hash<std::string>{}(fmt::format("{} {} {}", kVersion, sizeof(Figures), study.plan()));
}

class ClusterCrew final : public Crew {
 public:
  ClusterCrew(Network& network, const Study& study, int own_threads)
      : network_(&network), fingerprint_(fingerprint_of(study)) {
    if (own_threads == 0) return;
    own_ = make_thread_crew(study, own_threads);
    add_places(0, own_->capacity());
  }

  int capacity() const override { return capacity_; }

  void hand_out(WorkUnit unit) override {
    const int rank = free_places_.front();
    free_places_.pop_front();
    if (rank == 0) return own_->hand_out(unit);
    network_->send({rank, kTagUnit, to_bytes(&unit)});
  }

  std::optional<DoneUnit> collect(std::chrono::milliseconds patience) override {
    while (const std::optional<Message> message = network_->receive()) {
      if (message->tag != kTagDone) {
        take_offer(*message);
        continue;
      }
      free_places_.push_back(message->rank);
      return decode_done(message->bytes);
    }
    const std::chrono::milliseconds wait = std::min(patience, kPollInterval);
    if (!own_) {
      std::this_thread::sleep_for(wait);
      return std::nullopt;
    }
    std::optional<DoneUnit> done = own_->collect(wait);
    if (done) free_places_.push_back(0);
    return done;
  }

 private:
  void add_places(int rank, std::int64_t count) {
    free_places_.insert(free_places_.end(), count, rank);
    capacity_ += static_cast<int>(count);
  }

  /// Throws if the rank sent an error in its place.
  void take_offer(const Message& message) {
    if (message.tag != kTagOffer) {
      const std::string text = fmt::format("rank {}: {}", message.rank, message.bytes);
      if (message.tag == kTagBadInput) throw InputError(text);
      throw std::runtime_error(text);
    }
    const auto offer = from_bytes<Offer>(message.bytes);
    if (offer.fingerprint != fingerprint_) {
      throw InputError(
          fmt::format("rank {} read a different study from rank 0; every machine needs the same "
                      "vecgame, arguments and input files",
                      message.rank));
    }
    add_places(message.rank, offer.capacity);
  }

  Network* network_;
  std::uint64_t fingerprint_;
  std::unique_ptr<Crew> own_;
  std::deque<int> free_places_;  ///< A rank for each unit that it has room for, longest free first.
  int capacity_ = 0;
};

/// Returns on being dismissed.
void race_for_rank_zero(Network& network, const Study& study, int threads) {
  const std::unique_ptr<Crew> crew = make_thread_crew(study, threads);
  const Offer offer{fingerprint_of(study), crew->capacity()};
  network.send({0, kTagOffer, to_bytes(&offer)});
  while (true) {
    while (const std::optional<Message> message = network.receive()) {
      if (message->tag == kTagDismiss) return;
      crew->hand_out(from_bytes<WorkUnit>(message->bytes));
    }
    if (const std::optional<DoneUnit> done = crew->collect(kPollInterval)) {
      network.send({0, kTagDone, encode_done(*done)});
    }
  }
}

void report_and_await_dismissal(Network& network, ClusterTag tag, const char* text) {
  network.send({0, tag, text});
  while (true) {
    const std::optional<Message> message = network.receive();
    if (message && message->tag == kTagDismiss) return;
    if (!message) std::this_thread::sleep_for(kPollInterval);
  }
}

void leave_once_sent(Network& network) {
  while (!network.all_sent()) std::this_thread::sleep_for(kPollInterval);
  network.leave();
}

}  // namespace

std::unique_ptr<Crew> make_cluster_crew(Network& network, const Study& study, int threads) {
  const int kept = network.size() >= kRanksThatFillAWriter ? 1 : 0;
  return std::make_unique<ClusterCrew>(network, study,
                                       (threads > 0 ? threads : network.cores()) - kept);
}

void dismiss_ranks(Network& network, bool after_failure) {
  for (int rank = 1; rank < network.size(); ++rank) network.send({rank, kTagDismiss});
  const auto deadline = std::chrono::steady_clock::now() + kGoodbyePatience;
  for (int present = network.size() - 1; present > 0;) {
    if (const std::optional<Message> message = network.receive()) {
      present -= message->tag == kTagGoodbye;
    } else {
      if (after_failure && std::chrono::steady_clock::now() > deadline) return;
      std::this_thread::sleep_for(kPollInterval);
    }
  }
  leave_once_sent(network);
}

void serve_rank_zero(Network& network, const std::function<Study()>& read_study, int threads) {
  try {
    race_for_rank_zero(network, read_study(), threads > 0 ? threads : network.cores());
  } catch (const InputError& error) {
    report_and_await_dismissal(network, kTagBadInput, error.what());
  } catch (const std::exception& error) {
    report_and_await_dismissal(network, kTagFailed, error.what());
  }
  network.send({0, kTagGoodbye});
  leave_once_sent(network);
}

}  // namespace vecgame::detail
