#pragma once

#include <vector>

#include "ml/samples/first_guess.hpp"

namespace crewpair {

/// Turns the legs of one schedule into samples for a model. Everything comes from origins, destinations, fleets, times
/// and tails, and from what followed such legs in an earlier plan. A change to any feature needs a new format version
/// of the model file.
class Features {
public:
    [[nodiscard]] static int numbers_per_candidate(const TrainedModel& model);
    /// The embedding for an airport or a fleet that training never saw.
    static constexpr std::int32_t unknown_name = 0;

    /// The model needs no weights yet. `past` and `blind_days` are as for History. The arguments must outlive it.
    Features(const Instance& instance, const TrainedModel& model, std::span<const PastConnection> past,
             int blind_days = -1);
    Features(const Features&) = delete;
    Features& operator=(const Features&) = delete;

    /// Appends the sample of an incoming leg, with the answers in `truth`, and returns its candidates.
    Candidates append(const Succession& truth, Batch& batch);

private:
    struct Stock;

    /// What is costly to find out about an incoming leg.
    struct Survey {
        /// Only for a model of format 1.
        std::vector<Departure> candidates;
        /// How many legs of the history are like it, and the shares of them that started a pairing, ended one, or
        /// had a layover.
        int precedents = -1;
        float started = 0;
        float ended = 0;
        float rested = 0;
    };

    [[nodiscard]] std::int32_t name_of(AirportId airport) const { return airport_names_[airport]; }
    [[nodiscard]] const Survey& survey(LegId incoming);
    void describe_incoming(LegId incoming, std::vector<float>& out) const;
    void describe_candidate(LegId incoming, const Departure& departure, std::vector<float>& out) const;
    void describe_aircraft(LegId incoming, const Departure& departure, std::vector<float>& out) const;

    const TrainedModel& model_;
    Traffic traffic_;
    History history_;
    /// Empty for a model of format 1.
    std::optional<FirstGuess> guess_;
    std::vector<std::int32_t> airport_names_;
    std::vector<std::int32_t> fleet_names_;
    std::vector<float> airport_sizes_;
    /// Per leg, once it has been asked for.
    std::vector<Survey> surveys_;
    std::vector<Departure> departures_;
    std::vector<float> incoming_numbers_;
};

[[nodiscard]] Architecture architecture_of(const TrainedModel& model);

}  // namespace crewpair
