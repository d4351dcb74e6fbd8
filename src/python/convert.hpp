#pragma once

#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>

#include <bit>
#include <memory>
#include <span>

#include "game/named_game.hpp"
#include "python/records.hpp"
#include "vecgame/error.hpp"

namespace vecgame::python {

/// Python has made every such argument C-ordered float64 already.
template <std::size_t Dimensions>
using Doubles = nb::ndarray<const double, nb::ndim<Dimensions>, nb::c_contig, nb::device::cpu>;

template <class T>
using Array = nb::ndarray<nb::numpy, T>;
using Floats = Array<double>;
using Texts = std::vector<nb::str>;

/// Hands a vector's memory to a new NumPy array.
template <class T>
Array<T> to_numpy(std::vector<T> values, std::initializer_list<std::size_t> shape) {
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  owned->reserve(1);  // NumPy would take a null pointer for a request to allocate.
  T* const data = owned->data();
  const nb::capsule owner(
      owned.release(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  return {data, shape, owner};
}

template <class T>
Array<T> to_numpy(std::vector<T> values) {
  const std::size_t size = values.size();
  return to_numpy(std::move(values), {size});
}

/// A struct of doubles, such as a Waypoint, as a row of a table.
template <class Record>
using Row = std::array<double, sizeof(Record) / sizeof(double)>;

template <class Record>
std::vector<double> numbers_in(std::span<const Record> records) {
  std::vector<double> numbers(records.size_bytes() / sizeof(double));
  std::ranges::copy(std::as_bytes(records), std::as_writable_bytes(std::span(numbers)).begin());
  return numbers;
}

template <class Record>
Floats to_table(std::span<const Record> records) {
  return to_numpy(numbers_in(records), {records.size(), Row<Record>().size()});
}

template <class Record>
std::vector<Record> from_table(const Doubles<2>& table) {
  Row<Record> row{};
  if (table.shape(1) != row.size()) throw InputError("a table has the wrong columns");
  std::vector<Record> records(table.shape(0));
  for (std::size_t i = 0; i < records.size(); ++i) {
    std::copy_n(&table(i, 0), row.size(), row.data());
    records[i] = std::bit_cast<Record>(row);
  }
  return records;
}

Floats candidates_array(const Trajectories& candidates);

/// Each objective's costs, weight and limit.
using ObjectiveTuples = std::vector<std::tuple<Floats, double, double>>;
ObjectiveTuples objective_tuples(std::span<const Objective> objectives);

/// As a vecgame._outlook.Outlook. None is the default one.
detail::Outlook outlook_from(nb::handle fields);
nb::tuple outlook_fields(const Game& game);

/// A str or a path as the bytes that the command would be given. Throws InputError for a null byte.
std::string argument_of(nb::handle text);
std::optional<std::string> optional_argument_of(nb::handle text);

/// Text that may quote a file's name, and so need not be valid UTF-8.
nb::str to_str(std::string_view text);

Texts to_strs(std::span<const std::string> texts);
Texts messages_of(std::span<const TrackWarning> warnings);

/// Throws InputError, with the nearest name, if there is no such method.
Method method_of(std::string_view name);

}  // namespace vecgame::python
