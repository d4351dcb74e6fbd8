#pragma once

#include <cstdint>

namespace vecgame::detail {

/// Sets an fcntl lock (F_RDLCK, F_WRLCK or F_UNLCK) on some bytes of a file, without waiting. Where
/// the system allows, it belongs to the open file and not to the process.
bool lock_bytes(int descriptor, short type, std::int64_t first, std::int64_t count);

/// The name of an SQLite file system that locks with `lock_bytes`, or null for the default.
///
/// SQLite's own locks belong to the process. So they would neither keep out a second copy of SQLite
/// in it, such as Python's, nor outlive that copy's closing of the file.
const char* locking_file_system();

}  // namespace vecgame::detail
