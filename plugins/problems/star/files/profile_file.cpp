#include "profile_file.hpp"

#include <algorithm>
#include <poise/errors.hpp>

namespace star {

void ProfileFile::add_column(std::string_view name, std::vector<double> values, std::string unit) {
  constexpr std::size_t most_columns = 10'000;
  if (names_.size() == most_columns) {
    refuse("there are too many columns; the limit is " + std::to_string(most_columns));
  }
  names_.push_back(lowered(name));
  units_.push_back(std::move(unit));
  columns_.push_back(std::move(values));
  faults_.emplace_back();
}

void ProfileFile::add_row(Words cells, const Lines& lines) {
  if (cells.size() < names_.size()) {
    cells = parted(cells);
  }
  // A last line without its end may have lost digits that leave it readable.
  if (lines.is_unfinished() && cells.back().size() + 1 < last_width_) {
    cells.pop_back();
  }
  if (cells.size() != names_.size()) {
    const std::string fault = lines.place() + " has " + std::to_string(cells.size()) +
                              " values for " + std::to_string(names_.size()) + " columns";
    lines.at_end() && cells.size() < names_.size() ? refuse_as_cut_off(fault) : refuse(fault);
  }
  last_width_ = cells.empty() ? 0 : cells.back().size();
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const std::optional<double> value = fortran_number(cells[k]);
    columns_[k].push_back(value.value_or(0));
    if (!value && faults_[k].empty()) {
      faults_[k] = lines.place() + ": column \"" + names_[k] + "\" holds \"" +
                   std::string(cells[k].substr(0, 40)) + "\", where a finite number is needed";
    }
  }
}

void ProfileFile::require_rows(double announced) const {
  if (static_cast<double>(rows()) < announced) {
    refuse_as_cut_off("it has " + std::to_string(rows()) + " of the " + brief(announced) +
                      " zones that its header announces");
  }
}

std::size_t ProfileFile::find(const std::string& name) const {
  const auto exact = std::ranges::find(names_, lowered(name));
  return (exact != names_.end() ? exact
                                : std::ranges::find(names_, run_together(name), run_together)) -
         names_.begin();
}

std::vector<double> ProfileFile::column(const std::string& name) const {
  const std::size_t k = find(name);
  if (k == names_.size()) {
    return {};
  }
  if (!faults_[k].empty()) {
    refuse(faults_[k]);
  }
  return columns_[k];
}

std::optional<double> ProfileFile::header(const std::string& name) const {
  const auto found = header_.find(name);
  return found == header_.end() ? std::nullopt : std::optional(found->second);
}

void ProfileFile::object(const std::string& reason) const {
  host_ != nullptr ? host_->object(path_ + ": " + reason) : refuse(reason);
}

void ProfileFile::refuse(const std::string& reason) const {
  throw poise::InputError(path_ + ": " + reason);
}

}  // namespace star
