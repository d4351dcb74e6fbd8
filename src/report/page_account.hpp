#pragma once

#include "incident/incident.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {

/// What web/race/account.js reads, or null if the account is empty. It has about `views` views at
/// most, and those round the gravest incidents are the last to go.
PageJson account_json(const Account& account, std::span<const Incident> incidents, double time_step,
                      Index views);

/// An incident as an event of a replay.
PageJson incident_event(const Incident& incident, bool walled, int car, double time_step);

}  // namespace vecgame::detail
