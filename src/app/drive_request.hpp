#pragma once

#include "app/race_request.hpp"
#include "review/identify.hpp"
#include "review/review.hpp"

namespace vecgame::detail {

/// What is known of the car and the track of some drives: the arguments of `vecgame review` and
/// `vecgame identify`. A pilot's log says the rest.
struct DriveRequest {
  std::optional<std::string> scenario, track, race_line;
  std::vector<std::string> assignments;
  std::optional<StartPose> start;
  std::optional<TrackFile> loaded_track;  ///< In place of reading `track`.
  std::int64_t sectors = 3;
};

struct ReviewedDrive {
  Review review;
  TrackFile track;
  std::vector<Zone> zones;
};

/// Both throw InputError.
ReviewedDrive review_drive(Drive drive, const DriveRequest& request);

struct IdentifiedCar : Identification {
  Scenario scenario;  ///< The requested one, with this car.
};
IdentifiedCar identify_car(std::span<const Drive> drives, const DriveRequest& request);

/// As TOML, to be saved in `folder`.
std::string identified_scenario(const IdentifiedCar& found, const std::filesystem::path& folder);

/// As YAML, to be given to the node after its own parameters.
std::string identified_parameters(const Identification& found);

/// A log's pilot, with keys such as "planner.grip_share=0.8" changed. Throws InputError.
Pilot changed_pilot(const RunLog& log, std::span<const std::string> assignments);

}  // namespace vecgame::detail
