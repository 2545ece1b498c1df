// The default method against the truth, on many more random cases than CI has time for.
// usage: crewpair_audit small|large FIRST_SEED CASES
#include "support/audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <map>

#include "support/truth.hpp"

namespace crewpair {
namespace {

constexpr double seconds_allowed = 5;

int report(int seed, const Audit& result) {
    for (const std::string& fault : result.faults) fmt::print("seed {}: {}\n", seed, fault);
    std::fflush(stdout);
    return static_cast<int>(result.faults.size());
}

/// From 5 to 30 legs. Two in five are edge cases.
bool audit_small(int first, int cases) {
    int faults = 0;
    int proven = 0;
    for (int seed = first; seed < first + cases; ++seed) {
        const int legs = 5 + seed / 12 % 26;
        const Instance instance = seed % 5 < 2 ? truth::random_edge_case(seed, legs) : truth::random_case(seed, legs);
        const Audit result = audit(instance, seed, Truth::optimum, seconds_allowed);
        proven += result.is_proven_optimal ? 1 : 0;
        if (!result.is_proven_optimal) fmt::print("seed {}: not proven optimal after {:.1f} s\n", seed, result.seconds);
        if (result.lacks_optimum) fmt::print("seed {}: brute force did not find the optimum\n", seed);
        faults += report(seed, result);
    }
    fmt::print("{} cases, {} faults, {} proven optimal within {} s\n", cases, faults, proven, seconds_allowed);
    return faults == 0 && proven >= 0.99 * cases;
}

/// Masters on the first-order method, of which a third are also proven by it.
bool audit_large(int first, int cases) {
    int faults = 0;
    std::map<std::string, std::vector<double>> percents_under_lp;
    for (int seed = first; seed < first + cases; ++seed) {
        const truth::PlanTerms terms{.daily_crews = seed % 2 == 1, .base_minimums = seed / 2 % 2 == 1};
        const Instance instance = truth::random_long_case(seed, Random(seed).between(130, 700), terms);
        const Audit result = audit(instance, seed, Truth::lp, seconds_allowed);
        const std::string kind = fmt::format("{} daily crews, {} base minimums", terms.daily_crews ? "with" : "no",
                                             terms.base_minimums ? "with" : "no");
        percents_under_lp[kind].push_back(100 * std::max(0.0, result.under_lp.value_or(1)));
        faults += report(seed, result);
    }
    bool is_tight = true;
    for (auto& [kind, percents] : percents_under_lp) {
        std::sort(percents.begin(), percents.end());
        const double median = percents[percents.size() / 2];
        fmt::print("{}: {} cases; the bound is a median {:.4f}% under the LP value, and at most {:.4f}%\n", kind,
                   percents.size(), median, percents.back());
        is_tight = is_tight && median <= 0.05;
    }
    fmt::print("{} faults\n", faults);
    return faults == 0 && is_tight;
}

}  // namespace
}  // namespace crewpair

int main(int argc, char** argv) {
    if (argc != 4) {
        std::fputs("usage: crewpair_audit small|large FIRST_SEED CASES\n", stderr);
        return 2;
    }
    const auto run = std::string_view(argv[1]) == "small" ? crewpair::audit_small : crewpair::audit_large;
    try {
        return run(std::stoi(argv[2]), std::stoi(argv[3])) ? 0 : 1;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
