#include "solve/improvement.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "solve/merge.hpp"
#include "solve/neighbourhood_picker.hpp"

namespace crewpair {

Improvement::Improvement(Search& search, const MasterProblem& root, std::uint64_t seed)
    : search_(search), root_(root), random_(seed) {
    const int rows = root.row_count();
    const int smallest = std::min(100, rows / 2 + 1);
    // A batch must have several of the largest, or ranks would wait.
    const int largest = std::clamp(std::max(rows / 4, std::min(rows, 500)), 2 * smallest, 3200);
    // The simplex method is quick only on the smallest.
    sizes_.push_back({smallest, true});
    for (int legs = smallest; legs <= largest; legs *= 2) sizes_.push_back({legs});
}

std::size_t Improvement::pick_size() {
    Cost saved = 0;
    double work = 0;
    for (const Size& size : sizes_) {
        saved += size.saved;
        work += size.work;
    }
    // Each size gets work in proportion to what it has saved per leg, and never none.
    const double usual = saved > 0 ? saved / work : 1;
    const auto weight = [&](const Size& size) {
        const double prior = 4.0 * size.legs;
        return ((size.saved + usual * prior) / (size.work + prior) + usual / 5) / size.legs;
    };
    double left = 0;
    for (const Size& size : sizes_) left += weight(size);
    left *= random_.unit();
    std::size_t index = 0;
    while (index + 1 < sizes_.size() && (left -= weight(sizes_[index])) >= 0) ++index;
    return index;
}

void Improvement::run_batch() {
    const Context& context = search_.context();
    const int batch_legs = std::max(root_.row_count(), 3 * sizes_.back().legs);
    std::vector<std::size_t> chosen;
    for (int legs = 0; legs < batch_legs; legs += sizes_[chosen.back()].legs) chosen.push_back(pick_size());
    // The largest first, so that the ranks finish together.
    std::sort(chosen.rbegin(), chosen.rend());

    NeighbourhoodPicker picker(root_, search_.plan());
    std::vector<Neighbourhood> neighbourhoods;
    neighbourhoods.reserve(chosen.size());
    for (const std::size_t size : chosen) {
        constexpr std::array kinds{Tie::days, Tie::base, Tie::region, Tie::region, Tie::relaxation, Tie::relaxation};
        const Tie tie = kinds[random_.between(0, kinds.size() - 1)];
        neighbourhoods.push_back(
            picker.pick(tie, static_cast<int>(sizes_[size].legs * (0.7 + 0.6 * random_.unit())), random_));
        neighbourhoods.back().aggregated = sizes_[size].aggregated;
    }
    const std::vector<Solution> alternatives = context.workforce.reoptimise(neighbourhoods, context.deadline);

    for (Size& size : sizes_) {
        size.saved *= 0.85;
        size.work *= 0.85;
    }
    Solution plan = search_.plan();
    for (std::size_t i = 0; i < neighbourhoods.size(); ++i) {
        const auto legs = static_cast<double>(neighbourhoods[i].legs.size());
        const Cost saved = merge_into(context.instance, plan, neighbourhoods[i].current, alternatives[i]);
        // One mended penalty must not decide the sizes for long.
        sizes_[chosen[i]].saved += std::clamp(saved, 0.0, 5 * overhead_scale(context.instance));
        // Larger neighbourhoods take more steps, each of them longer.
        sizes_[chosen[i]].work += legs * std::sqrt(std::sqrt(legs / sizes_.front().legs));
        legs_freed_ += std::max(legs, 1.0);
    }
    search_.replace(std::move(plan));
    const Progress now = search_.progress();
    constexpr double significant = 2e-5;
    if (now.cost < cost_at_last_gain_ - significant * (now.cost - now.uncovered_penalty)) {
        cost_at_last_gain_ = now.cost;
        legs_freed_at_last_gain_ = legs_freed_;
    }
}

double Improvement::passes() const {
    return legs_freed_ / root_.row_count();
}

bool Improvement::stalled() const {
    // A small schedule is quick to go over, and its gains come rarely.
    const double rows = root_.row_count();
    const double patience = std::clamp(150'000.0, 10 * rows, 100 * rows);
    return legs_freed_ - legs_freed_at_last_gain_ >= patience;
}

}  // namespace crewpair
