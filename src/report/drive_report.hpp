#pragma once

#include "app/drive_request.hpp"

namespace vecgame::detail {

std::string review_report(const Review& review);
std::string review_json(const Review& review);
std::string review_page(const ReviewedDrive& reviewed);

std::string identify_report(const Identification& found);
std::string identify_json(const Identification& found);
std::string identify_page(std::string_view name, const Identification& found);

}  // namespace vecgame::detail
