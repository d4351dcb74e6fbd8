#include "pilot/lessons.hpp"

#include "vecgame/error.hpp"
#include "world/car_fields.hpp"
#include "world/car_limits.hpp"
#include "world/chassis_fields.hpp"
#include "world/number_text.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// A track is known by this many points of its centre line.
constexpr std::size_t kLandmarks = 64;
/// They may be this many car widths off it, as after a wall has been put right on the map.
constexpr double kLandmarkSlack = 0.75;

const std::vector<double>& entry(const Lessons& lessons, const std::string& name,
                                 std::size_t least) {
  const auto found = lessons.find(name);
  if (found == lessons.end() || found->second.size() < least)
    throw InputError("the lessons are not whole: they lack " + name);
  return found->second;
}

/// How far along the track the lap of the lessons begins, as a share of it.
double start_on(const Track& track, const std::vector<double>& landmarks, double slack) {
  const auto landmark = [&](std::size_t k) {
    return Point{landmarks[2 * k], landmarks[2 * k + 1]};
  };
  const auto fits_from = [&](double first) {
    for (std::size_t k = 0; k < kLandmarks; ++k) {
      const double s = first + track.length() * static_cast<double>(k) / kLandmarks;
      const TrackPlace place = track.project(landmark(k), s);
      if (!(std::abs(place.offset) < slack && std::abs(place.s - s) < 4 * slack)) return false;
    }
    return true;
  };
  if (fits_from(0)) return 0;
  const double first = track.project(landmark(0)).s;
  if (!track.closed() || !fits_from(first))
    throw InputError("the lessons are of another map, or of the other direction");
  return first / track.length() - std::floor(first / track.length());
}

}  // namespace

Lessons subject_of(const Track& track, const Car& car, const PlannerSettings& settings) {
  Lessons subject = {{"grip_share", {settings.grip_share}}};
  for (std::size_t k = 0; k < kLandmarks; ++k) {
    const TrackSample at = track.at(track.length() * static_cast<double>(k) / kLandmarks);
    for (const double each : {at.x, at.y}) subject["track"].push_back(each);
  }
  Car told = car;
  Chassis chassis = *settings.chassis;
  for (const auto& [group, fields] :
       {std::pair("car.", car_fields(told)), {"chassis.", chassis_fields(chassis)}}) {
    for (const Field& field : fields)
      subject[std::string(group) + field.name] = {*std::get<double*>(field.member)};
  }
  subject.erase("chassis.reverse_speed");
  return subject;
}

Lessons fitted_to(const Track& track, const Lessons& subject, Lessons lessons) {
  for (const auto& [name, numbers] : lessons) {
    if (!std::ranges::all_of(numbers, [](double each) { return std::abs(each) < 1e12; }))
      throw InputError("the lessons hold a number that cannot be used");
  }
  for (const auto& [name, told] : subject) {
    const double learnt = entry(lessons, name, told.size())[0];
    if (name.find('.') != name.npos && std::abs(learnt - told[0]) > 1e-3 * std::abs(told[0])) {
      throw InputError("the lessons are of another car: its " + name + " was " +
                       number_text(learnt, 4) + ", and this one's is " + number_text(told[0], 4));
    }
  }
  const double start =
      start_on(track, lessons["track"], kLandmarkSlack * subject.at("car.width")[0]);
  entry(lessons, "laps", 1);
  for (const char* name : {"grips", "errors"}) {
    const auto count = static_cast<double>(entry(lessons, name, 1).size());
    std::vector<double>& places = lessons[name];
    std::rotate(places.begin(), places.end() - std::lround(start * count), places.end());
  }
  // Gentler laps have shown nothing of this pilot's line.
  if (lessons["grip_share"][0] < subject.at("grip_share")[0]) {
    for (double& grip : lessons["grips"]) grip = std::min(grip, kManoeuvreGrip);
  }
  return lessons;
}

}  // namespace vecgame::detail
