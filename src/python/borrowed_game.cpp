#include "python/borrowed_game.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace vecgame::python {
namespace {

constexpr std::size_t kUsualObjectives = 6;

/// Subclasses do not count: a masked array's memory, for one, is not its value.
bool is_plain_array(nb::handle object) {
  return std::string_view(Py_TYPE(object.ptr())->tp_name) == "numpy.ndarray";
}

std::optional<std::span<PyObject* const>> items_of(nb::handle sequence) {
  PyObject* const object = sequence.ptr();
  if (!PyList_CheckExact(object) && !PyTuple_CheckExact(object)) return std::nullopt;
  return std::span(PySequence_Fast_ITEMS(object), PySequence_Fast_GET_SIZE(object));
}

bool assign_numbers(nb::handle numbers, std::span<Objective> objectives, double Objective::*field) {
  if (numbers.is_none()) return true;
  const nb::object listed =
      is_plain_array(numbers) ? numbers.attr("tolist")() : nb::borrow(numbers);
  const auto items = items_of(listed);
  if (!items || items->size() != objectives.size()) return false;
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    PyObject* const item = (*items)[k];
    if (item == Py_None && field == &Objective::limit) continue;
    if (!PyFloat_Check(item) && !PyLong_CheckExact(item)) return false;
    if (!nb::try_cast(nb::handle(item), objectives[k].*field)) return false;
  }
  return true;
}

}  // namespace

bool BorrowedGame::borrow(nb::handle ego, nb::handle opponent, nb::handle weights,
                          nb::handle opponent_weights, nb::handle limits) {
  objectives_.reserve(kUsualObjectives);
  arrays_.reserve(kUsualObjectives);
  if (!borrow_player(ego)) return false;
  ego_count_ = objectives_.size();
  if (!borrow_player(opponent)) return false;
  const std::span<Objective> all = objectives_;
  return assign_numbers(weights, all.first(ego_count_), &Objective::weight) &&
         assign_numbers(limits, all.first(ego_count_), &Objective::limit) &&
         assign_numbers(opponent_weights, all.subspan(ego_count_), &Objective::weight);
}

Game BorrowedGame::view() const {
  const std::span<const Objective> all = objectives_;
  return outlook.on(all.first(ego_count_), all.subspan(ego_count_));
}

bool BorrowedGame::borrow_player(nb::handle costs) {
  const auto items = items_of(costs);
  if (!items) return borrow_array(costs, 3);
  for (PyObject* const item : *items) {
    if (!borrow_array(item, 2)) return false;
  }
  return true;
}

// The buffer protocol is several times as quick as DLPack, and a small game takes only a
// microsecond to solve.
bool BorrowedGame::borrow_array(nb::handle array, int most_dimensions) {
  if (!is_plain_array(array)) return false;
  Py_buffer buffer;
  if (PyObject_GetBuffer(array.ptr(), &buffer, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0) {
    PyErr_Clear();
    return false;
  }
  const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> release(&buffer, PyBuffer_Release);
  if (buffer.ndim < 2 || buffer.ndim > most_dimensions || buffer.len == 0 ||
      std::string_view(buffer.format) != "d" ||
      reinterpret_cast<std::uintptr_t>(buffer.buf) % alignof(double) != 0) {
    return false;
  }
  const Index matrices = buffer.ndim == 3 ? buffer.shape[0] : 1;
  const Index rows = buffer.shape[buffer.ndim - 2];
  const Index columns = buffer.shape[buffer.ndim - 1];
  const auto* const costs = static_cast<const double*>(buffer.buf);
  for (Index k = 0; k < matrices; ++k) {
    objectives_.push_back({CostView(costs + k * rows * columns, rows, columns)});
  }
  arrays_.push_back(nb::borrow(array));
  return true;
}

}  // namespace vecgame::python
