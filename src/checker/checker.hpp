#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checker/verdict.hpp"
#include "model/instance.hpp"
#include "model/pairing.hpp"
#include "model/written_plan.hpp"

namespace crewpair {

/// Judges and costs plans straight from the definitions in docs/model.md. It shares no logic with pricing, so that
/// a fault in one shows up in the other. The instance must outlive it, and keep its rules.
class Checker {
public:
    explicit Checker(const Instance& instance);

    [[nodiscard]] Verdict check(const WrittenPlan& plan) const;
    [[nodiscard]] Verdict check(const Plan& plan) const { return check(write_out(instance_, plan)); }

    /// The pairing by ids, without the legs that the instance lacks; it has no steps if its base is unknown. Adds a
    /// violation for each unknown name. Of an airport's bases it takes the one that flies the pairing's fleet.
    [[nodiscard]] Pairing resolve(const WrittenPairing& written, std::vector<Violation>& violations) const;

    /// Adds one pairing's violations, own costs and work to `verdict`. Only check() settles the limits on the
    /// whole plan.
    void judge(const std::string& name, const Pairing& pairing, Verdict& verdict,
               std::vector<Margin>* margins = nullptr) const;

private:
    void make_room(Verdict& verdict) const;

    const Instance& instance_;
    std::unordered_map<std::string_view, LegId> leg_ids_;
    /// By family, and under any_fleet for all that have no rules of their own.
    std::map<FleetId, std::vector<HouseRule>> house_rules_;
};

}  // namespace crewpair
