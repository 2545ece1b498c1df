#include "ml/samples/crew_flow.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace crewpair {
namespace {

constexpr int balancing_rounds = 25;
/// Any crew may come or leave by a way that the links lack, such as a deadhead.
constexpr float least_start = 0.01F;
constexpr float least_end = 1e-3F;
/// By which a bid beats the last. A leg's link may be worse than its best by so much.
constexpr float least_raise = 1e-3F;

}  // namespace

void CrewFlow::add_leg(float start, float end) {
    first_links.push_back(links.size());
    starts.push_back(std::max(start, least_start));
    ends.push_back(std::max(end, least_end));
}

void CrewFlow::balance() {
    std::vector<float> scales(size());
    for (int round = 0; round < balancing_rounds; ++round) {
        scales = starts;
        for (const Link& link : links) {
            if (link.to >= 0) scales[link.to] += link.chance;
        }
        for (int leg = 0; leg < size(); ++leg) starts[leg] *= scales[leg] = 1 / scales[leg];
        for (int leg = 0; leg < size(); ++leg) {
            float sum = ends[leg];
            for (Link& link : after(leg)) sum += link.chance *= link.to >= 0 ? scales[link.to] : 1;
            for (Link& link : after(leg)) link.chance /= sum;
            ends[leg] /= sum;
        }
    }
}

/// Bertsekas's auction: a leg without a link bids for its best one, by as much as that is better than its second best.
std::vector<int> CrewFlow::assign() const {
    std::vector<int> chosen(size(), -1);
    std::vector<int> holders(size(), -1);
    std::vector<float> prices(size());
    std::vector<int> bidders(size());
    std::iota(bidders.rbegin(), bidders.rend(), 0);
    while (!bidders.empty()) {
        const int leg = bidders.back();
        bidders.pop_back();
        // To end the pairing is open to all. It and to start one are each half of a link.
        float best = ends[leg] / 2;
        float second = best;
        chosen[leg] = -1;
        const std::span<const Link> own = after(leg);
        for (int index = 0; index < std::ssize(own); ++index) {
            const auto [to, chance] = own[index];
            const float gain = chance - (to >= 0 ? starts[to] / 2 + prices[to] : 0);
            second = std::max(second, std::min(best, gain));
            if (gain > best) chosen[leg] = index;
            best = std::max(best, gain);
        }
        const int to = chosen[leg] < 0 ? -1 : own[chosen[leg]].to;
        if (to < 0) continue;
        prices[to] += best - second + least_raise;
        if (const int outbid = std::exchange(holders[to], leg); outbid >= 0) bidders.push_back(outbid);
    }
    return chosen;
}

}  // namespace crewpair
