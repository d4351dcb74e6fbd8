#pragma once

#include <memory>
#include <optional>
#include <string>

namespace vecgame::detail {

struct Message {
  int rank = 0;  ///< Whom it is for when sent, and from whom when received.
  int tag = 0;
  std::string bytes;
};

/// The processes of one MPI job. Nothing here waits, because MPI waits by spinning on a core that
/// could be racing. Messages between two ranks keep their order.
class Network {
 public:
  virtual ~Network() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  /// This rank's fair part of the cores that it may use, which other ranks may be using too.
  virtual int cores() const = 0;

  virtual void send(Message message) = 0;

  /// Also moves along what was sent, so call it often.
  virtual std::optional<Message> receive() = 0;
  virtual bool all_sent() = 0;

  /// Every rank calls this last. If one exits without it, the launcher ends them all.
  virtual void leave() = 0;
};

/// How many tasks `srun` started, if it gave them no way to reach each other. Otherwise 0.
int unjoined_tasks();

/// Null unless this process is one of several that `mpirun` or `srun` started. If it is, a build
/// without MPI throws InputError.
std::unique_ptr<Network> join_network();

}  // namespace vecgame::detail
