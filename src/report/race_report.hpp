#pragma once

#include <string>
#include <string_view>

#include "study/batch.hpp"

namespace vecgame::detail {

/// The totals of a run, for a person.
std::string race_report(const Batch& batch, const Totals& totals);

/// The totals as a JSON object, by the figures' names.
std::string totals_json(const Totals& totals);

std::string figures_csv_header();
std::string figures_csv_row(std::int64_t race, const Figures& figures);

inline constexpr std::string_view kTraceHeader = "race,step,time,car,x,y,heading,speed\n";
std::string trace_csv_rows(std::int64_t race, double time_step, const Recording& recording);

}  // namespace vecgame::detail
