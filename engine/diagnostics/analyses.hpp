// Asks a case's analyses, and checks what they give. All functions are called on all ranks.
#pragma once

#include "diagnostics/survey.hpp"

namespace poise {

void observe_analyses(const SurveyView& survey);
void prepare_profiles(const SurveyView& survey);
void before_background_update(const SurveyView& survey);
void remember_analyses(const Case& setup, const Archive& archive);

void add_columns(const SurveyView& survey, Figures& row);
/// These two also give the entry its step and its time, and label it in the case's units.
[[nodiscard]] Record with_profiles(const SurveyView& survey, Record entry);
[[nodiscard]] Record record_of(const SurveyView& survey, const Chosen<Analysis>& analysis);

/// Asks for all of that, and for the fields, and throws it away.
void try_analyses(const SurveyView& survey);

}  // namespace poise
