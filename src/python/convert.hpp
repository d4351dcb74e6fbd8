#pragma once

#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <bit>
#include <memory>
#include <span>

#include "game/named_game.hpp"
#include "python/bindings.hpp"
#include "vecgame/game/result.hpp"
#include "vecgame/world/car.hpp"

namespace vecgame::python {

/// Python has made every such argument C-ordered float64 already.
template <std::size_t Dimensions>
using Doubles = nb::ndarray<const double, nb::ndim<Dimensions>, nb::c_contig, nb::device::cpu>;

/// Hands a vector's memory to a new NumPy array.
template <class T>
nb::object to_numpy(std::vector<T> values, std::initializer_list<std::size_t> shape) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  owned->reserve(1);  // NumPy would take a null pointer for a request to allocate.
  T* const data = owned->data();
  const nb::capsule owner(
      owned.release(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  return nb::ndarray<nb::numpy, T>(data, shape, owner).cast();
}

template <class T>
nb::object to_numpy(std::vector<T> values) {
  const std::size_t size = values.size();
  return to_numpy(std::move(values), {size});
}

/// A struct of doubles, such as Car or Waypoint, as the sequence of its fields.
template <class Record>
using Fields = std::array<double, sizeof(Record) / sizeof(double)>;

template <class Record>
Record from_fields(const Fields<Record>& fields) {
  return std::bit_cast<Record>(fields);
}

template <class Record>
Fields<Record> fields_of(const Record& record) {
  return std::bit_cast<Fields<Record>>(record);
}

/// A copy with one row for each record.
template <class Record>
nb::object to_table(std::span<const Record> records) {
  constexpr std::size_t kWidth = std::tuple_size_v<Fields<Record>>;
  std::vector<double> values(records.size() * kWidth);
  for (std::size_t i = 0; i < records.size(); ++i) {
    std::copy_n(fields_of(records[i]).data(), kWidth, &values[i * kWidth]);
  }
  return to_numpy(std::move(values), {records.size(), kWidth});
}

nb::object copy_of(CostView costs);

/// As a vecgame._outlook.Outlook. None is the default one.
detail::Outlook outlook_from(nb::handle fields);
nb::tuple outlook_fields(const Game& game);

/// A str or a path as the bytes that the command would be given. Throws InputError for a null byte.
std::string argument_of(nb::handle text);
std::optional<std::string> optional_argument_of(nb::handle text);

/// Text that may quote a file's name, and so need not be valid UTF-8.
nb::str to_str(std::string_view text);

nb::list to_strs(std::span<const std::string> texts);

/// Throws InputError, with the nearest name, if there is no such method.
Method method_of(std::string_view name);

}  // namespace vecgame::python
