#include "app/study_locks.hpp"

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

#include <cerrno>
#include <new>

namespace vecgame::detail {

namespace {

#ifdef F_OFD_SETLK
constexpr int kSetLock = F_OFD_SETLK, kGetLock = F_OFD_GETLK;
#else
constexpr int kSetLock = F_SETLK, kGetLock = F_GETLK;
#endif

// The bytes that every SQLite locks: sqlite.org/lockingv3.html.
constexpr std::int64_t kPendingByte = 0x40000000, kReservedByte = kPendingByte + 1,
                       kFirstSharedByte = kPendingByte + 2, kSharedBytes = 510;

struct flock byte_range(short type, std::int64_t first, std::int64_t count) {
  struct flock range {};
  range.l_type = type;
  range.l_start = first;
  range.l_len = count;
  return range;
}

/// Follows SQLite's own record of an open file in memory.
struct FileLocks {
  sqlite3_io_methods methods;
  const sqlite3_io_methods* plain;
  int descriptor;
  int level = SQLITE_LOCK_NONE;
};

sqlite3_vfs* unlocked_file_system() {
  static sqlite3_vfs* const found = sqlite3_vfs_find("unix-none");
  return found;
}

FileLocks& locks_of(sqlite3_file* file) {
  return *reinterpret_cast<FileLocks*>(reinterpret_cast<char*>(file) +
                                       unlocked_file_system()->szOsFile);
}

int refusal() { return errno == EAGAIN || errno == EACCES ? SQLITE_BUSY : SQLITE_IOERR_LOCK; }

int raise_lock(sqlite3_file* file, int level) {
  FileLocks& locks = locks_of(file);
  const int descriptor = locks.descriptor;
  if (locks.level >= level) return SQLITE_OK;
  if (level == SQLITE_LOCK_SHARED) {
    if (!lock_bytes(descriptor, F_RDLCK, kPendingByte, 1)) return refusal();
    const int code =
        lock_bytes(descriptor, F_RDLCK, kFirstSharedByte, kSharedBytes) ? SQLITE_OK : refusal();
    lock_bytes(descriptor, F_UNLCK, kPendingByte, 1);
    if (code != SQLITE_OK) return code;
  } else if (level == SQLITE_LOCK_RESERVED) {
    if (!lock_bytes(descriptor, F_WRLCK, kReservedByte, 1)) return refusal();
  } else {
    if (!lock_bytes(descriptor, F_WRLCK, kPendingByte, 1)) return refusal();
    locks.level = SQLITE_LOCK_PENDING;
    if (!lock_bytes(descriptor, F_WRLCK, kFirstSharedByte, kSharedBytes)) return refusal();
  }
  locks.level = level;
  return SQLITE_OK;
}

int lower_lock(sqlite3_file* file, int level) {
  FileLocks& locks = locks_of(file);
  if (locks.level <= level) return SQLITE_OK;
  locks.level = level;
  const short shared = level == SQLITE_LOCK_SHARED ? F_RDLCK : F_UNLCK;
  return lock_bytes(locks.descriptor, shared, kFirstSharedByte, kSharedBytes) &&
                 lock_bytes(locks.descriptor, F_UNLCK, kPendingByte, 2)
             ? SQLITE_OK
             : SQLITE_IOERR_UNLOCK;
}

int check_reserved(sqlite3_file* file, int* reserved) {
  const FileLocks& locks = locks_of(file);
  struct flock range = byte_range(F_WRLCK, kReservedByte, 1);
  if (fcntl(locks.descriptor, kGetLock, &range) != 0) return SQLITE_IOERR_CHECKRESERVEDLOCK;
  *reserved = locks.level > SQLITE_LOCK_SHARED || range.l_type != F_UNLCK;
  return SQLITE_OK;
}

int close_locked(sqlite3_file* file) {
  lower_lock(file, SQLITE_LOCK_NONE);
  close(locks_of(file).descriptor);
  return locks_of(file).plain->xClose(file);
}

int open_locked(sqlite3_vfs* /*ours*/, const char* name, sqlite3_file* file, int flags, int* got) {
  sqlite3_vfs* const plain = unlocked_file_system();
  int opened = 0;
  const int code = plain->xOpen(plain, name, file, flags, &opened);
  if (got) *got = opened;
  if (code != SQLITE_OK || !(flags & SQLITE_OPEN_MAIN_DB)) return code;
  const int descriptor =
      open(name, (opened & SQLITE_OPEN_READONLY ? O_RDONLY : O_RDWR) | O_CLOEXEC);
  if (descriptor < 0) return SQLITE_CANTOPEN;
  FileLocks& locks = *new (&locks_of(file)) FileLocks{*file->pMethods, file->pMethods, descriptor};
  locks.methods.xLock = raise_lock;
  locks.methods.xUnlock = lower_lock;
  locks.methods.xCheckReservedLock = check_reserved;
  locks.methods.xClose = close_locked;
  file->pMethods = &locks.methods;
  return SQLITE_OK;
}

const char* register_file_system() {
  if (kSetLock == F_SETLK || !unlocked_file_system()) return nullptr;
  static sqlite3_vfs ours = *unlocked_file_system();
  ours.zName = "vecgame";
  ours.szOsFile += sizeof(FileLocks);
  ours.xOpen = open_locked;
  return sqlite3_vfs_register(&ours, 0) == SQLITE_OK ? ours.zName : nullptr;
}

}  // namespace

bool lock_bytes(int descriptor, short type, std::int64_t first, std::int64_t count) {
  struct flock range = byte_range(type, first, count);
  return fcntl(descriptor, kSetLock, &range) == 0;
}

const char* locking_file_system() {
  static const char* const name = register_file_system();
  return name;
}

}  // namespace vecgame::detail
