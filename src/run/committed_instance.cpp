#include "run/committed_instance.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "io/run/verdict_report.hpp"
#include "io/text/input_error.hpp"
#include "run_state/replanning.hpp"

namespace crewpair {
namespace {

Plan resolve_locked(const Instance& instance, const GivenPlans& given) {
    if (given.locked.empty()) return {};
    const Checker checker(instance);
    ErrorList errors;
    for (const Violation& violation : checker.check(given.locked).violations) {
        errors.attempt(
            [&] { throw InputError(given.locked_file, "a locked pairing must be legal: " + describe(violation)); });
    }
    errors.throw_if_any();
    Plan plan;
    std::vector<Violation> none;
    for (const WrittenPairing& pairing : given.locked) plan.push_back(checker.resolve(pairing, none));
    return plan;
}

/// For each pairing of `plan`, the one of `given` that it is, or null. None is used twice.
std::vector<const WrittenPairing*> originals_of(const Instance& instance, const Plan& plan, const WrittenPlan& given) {
    std::vector<const WrittenPairing*> originals(plan.size());
    if (given.empty()) return originals;
    std::multimap<std::int32_t, std::size_t> by_first_step;
    for (std::size_t index = 0; index < plan.size(); ++index)
        by_first_step.emplace(plan[index].steps.front().code, index);
    const Checker checker(instance);
    for (const WrittenPairing& written : given) {
        std::vector<Violation> unknown;
        const Pairing pairing = checker.resolve(written, unknown);
        if (!unknown.empty() || pairing.steps.empty()) continue;
        const auto [first, last] = by_first_step.equal_range(pairing.steps.front().code);
        const auto same = std::find_if(first, last, [&](const auto& entry) { return plan[entry.second] == pairing; });
        if (same == last) continue;
        originals[same->second] = &written;
        by_first_step.erase(same);
    }
    return originals;
}

/// Zero unless the name is a number of a usual size.
std::int32_t number_in(const std::string& name) {
    std::int32_t number = 0;
    const char* end = name.data() + name.size();
    return std::from_chars(name.data(), end, number).ptr == end ? number : 0;
}

}  // namespace

CommittedInstance::CommittedInstance(Instance instance, GivenPlans plans)
    : whole(std::move(instance)),
      given(std::move(plans)),
      locked(resolve_locked(whole, given)),
      open(open_part(whole, locked, given.initial, given.change_price)) {}

WrittenPlan CommittedInstance::named(const Plan& plan) const {
    WrittenPlan written = write_out(whole, plan);
    if (given.change_price == 0 && locked.empty()) return written;
    for (WrittenPairing& pairing : written) pairing.name.clear();
    // A crew may know the name of a pairing that is gone, so no other gets it.
    std::set<std::string> taken;
    std::int64_t last_number = 0;
    for (const WrittenPlan* source : {&given.initial, &given.locked}) {
        const auto originals = originals_of(whole, plan, *source);
        for (std::size_t index = 0; index < plan.size(); ++index) {
            if (written[index].name.empty() && originals[index] != nullptr &&
                taken.insert(originals[index]->name).second)
                written[index].name = originals[index]->name;
        }
        for (const WrittenPairing& pairing : *source) {
            taken.insert(pairing.name);
            last_number = std::max<std::int64_t>(last_number, number_in(pairing.name));
        }
    }
    for (WrittenPairing& pairing : written) {
        while (pairing.name.empty() && taken.contains(std::to_string(++last_number))) continue;
        if (pairing.name.empty()) pairing.name = std::to_string(last_number);
    }
    return written;
}

int CommittedInstance::count_initial(const Plan& plan) const {
    return static_cast<int>(std::ssize(plan) - std::ranges::count(originals_of(whole, plan, given.initial), nullptr));
}

}  // namespace crewpair
