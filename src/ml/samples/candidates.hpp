#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "ml/samples/history.hpp"
#include "ml/samples/traffic.hpp"

namespace crewpair {

inline constexpr int most_candidates = 64;

/// Legs that a crew may take next, by departure; the places that are left hold no_leg.
using Candidates = std::array<LegId, most_candidates>;

/// How a departure's aircraft relates to that of the incoming leg.
enum class Aircraft : std::uint8_t { unknown, same_next, same_later, other_turning, other_rested };
inline constexpr int aircraft_kinds = 5;

/// A departure that leaves the incoming leg's destination within 48 hours.
struct Departure {
    LegId leg;
    Minutes gap;
    Aircraft aircraft;
    /// Among the connections, or among the layovers, from zero.
    int rank;
    /// Departures of the same aircraft kind, similar gap and similar rank share a class.
    int class_index;
    /// The share of crews that took it after such a leg in the history: give or take a retiming; with near times
    /// counting more; and on the same day of the week.
    float taken = 0;
    float taken_closely = 0;
    float taken_that_weekday = 0;
};

inline constexpr int departure_classes = aircraft_kinds * 24 * 8;

/// Replaces `departures` by all that may follow `incoming`, in order. A crew can only deadhead on those of other
/// fleets.
void list_departures(const Traffic& traffic, LegId incoming, bool of_other_fleets, std::vector<Departure>& departures);

/// Sets the shares of these precedents of `incoming` that took each departure.
void count_votes(const History& history, LegId incoming, const Leg& leg,
                 std::span<const PastConnection* const> precedents, std::span<Departure> departures);

/// For a model of format 1: keeps those that the history took, and those whose classes were the next leg most often.
void keep_candidates(std::vector<Departure>& departures, std::span<const float> rates, std::size_t count);

/// Counts, for each class, how often one of its departures is the next leg.
class CandidateRates {
public:
    void count(const Traffic& traffic, std::span<const Succession> successions);
    [[nodiscard]] std::vector<float> rates() const;

private:
    std::vector<double> offered_ = std::vector<double>(departure_classes);
    std::vector<double> taken_ = offered_;
};

}  // namespace crewpair
