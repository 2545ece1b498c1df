#pragma once

#include <optional>

#include "ml/samples/solved_month.hpp"
#include "ml/trained_model.hpp"

namespace crewpair {

/// Fitted to the last of the months that has prices. Its unit is zero if none has.
[[nodiscard]] PriceScale fit_price_scale(std::span<const SolvedMonth* const> months);

/// What the price head is to say of a leg. Empty if the month has no prices.
[[nodiscard]] std::optional<float> price_score(const SolvedMonth& month, const PriceScale& scale, LegId leg);

/// The other way round, for the costs of another instance.
[[nodiscard]] Cost price_of(const Instance& instance, const PriceScale& scale, LegId leg, float score);

/// What a minute of credit cost at the base's airport in the last month; zero if the model does not know it.
[[nodiscard]] Cost base_price(const Instance& instance, const TrainedModel& model, BaseId base);

/// What money of the model's plans is worth under the instance's costs.
[[nodiscard]] double exchange_rate(const Instance& instance, const PriceScale& scale);

}  // namespace crewpair
