#pragma once

#include "ml/samples/crew_flow.hpp"
#include "ml/samples/screening.hpp"

namespace crewpair {

/// The screening's view of a whole schedule: each leg's candidates, their chances once crews compete for them, and
/// where those chances take a crew in its duty and its pairing. The network refines it.
class FirstGuess {
public:
    /// The arguments must outlive it.
    FirstGuess(const Traffic& traffic, const History& history, const TrainedModel& model);

    [[nodiscard]] std::span<const Departure> candidates(LegId incoming) const {
        return std::span(candidates_).subspan(flow_.first_links[incoming], flow_.after(incoming).size());
    }
    static constexpr int incoming_numbers = 17;
    static constexpr int candidate_numbers = 25;
    void describe_incoming(LegId incoming, std::vector<float>& out) const;
    void describe_candidate(LegId incoming, std::size_t position, std::vector<float>& out) const;

private:
    void screen(const History& history, const TrainedModel& model);
    void follow_forward();
    void follow_backward();
    /// The chance that the crew is of a base at this airport.
    [[nodiscard]] float share_at(std::span<const float> bases, AirportId airport) const;
    [[nodiscard]] std::span<const float> row(const std::vector<float>& bases, LegId leg) const {
        return std::span(bases).subspan(leg * base_count_, base_count_);
    }

    const Traffic& traffic_;
    PrecedentTable precedents_;
    std::size_t base_count_;
    /// By airport; or -1.
    std::vector<BaseId> base_at_;
    CrewFlow flow_;
    /// By link of the flow, with its chance before the balance.
    std::vector<Departure> candidates_;
    std::vector<float> screened_;
    // By leg, as the flow has it.
    std::vector<Situation> situations_;
    std::vector<float> legs_before_;
    /// By leg and base: where its crew has come from, and where it is going.
    std::vector<float> bases_before_;
    std::vector<float> bases_after_;
};

}  // namespace crewpair
