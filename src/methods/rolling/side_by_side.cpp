#include "methods/rolling/side_by_side.hpp"

#include <fmt/format.h>

#include <cmath>

#include "method_parts/merge.hpp"
#include "methods/auto/auto_method.hpp"
#include "methods/auto/neighbourhood_picker.hpp"
#include "methods/auto/root.hpp"
#include "methods/auto/ticket_letters.hpp"
#include "platform/tuning.hpp"

namespace crewpair {
namespace {

struct SideBySideTuning {
    /// Of a window. With twice as many, the simplex method takes ten to twenty times as long.
    int most_legs = 3200;
};
CREWPAIR_TUNING(SideBySideTuning, side_by_side, most_legs);

class WindowPasses {
public:
    WindowPasses(Search& search, Tickets& tickets, const MasterProblem& month, const RollingSettings& settings,
                 ClusterSource& clusters, std::uint64_t seed)
        : search_(search), tickets_(tickets), month_(month), settings_(settings), clusters_(clusters), random_(seed) {}

    /// It counts the windows that are `done`, seams included.
    void run(int& done) {
        const int count = windows();
        if (done < count) solve({.count = count}, 0, {}, done);
        if (count > 1) solve({count, 0.5 / count, true}, count, to_plan(search_.plan()), done);
    }

private:
    [[nodiscard]] int windows() const {
        const auto& legs = month_.instance().legs;
        const double span = legs[month_.rows().back()].departure - legs[month_.rows().front()].departure;
        const double needed = std::max(span / (settings_.window_days * minutes_per_day),
                                       static_cast<double>(month_.row_count()) / side_by_side.most_legs);
        return std::clamp(static_cast<int>(std::ceil(needed)), 1, month_.row_count());
    }

    [[nodiscard]] WindowOrder order_for(Neighbourhood part, const std::vector<LegId>& links) const {
        const AggregationSettings& aggregation = settings_.aggregation;
        WindowOrder order{std::move(part),
                          {},
                          aggregation.surrogates,
                          aggregation.phases,
                          aggregation.fractional_share,
                          settings_.branching.retrospective};
        for (const LegId leg : order.part.legs) order.proposed.push_back(links[leg]);
        return order;
    }

    /// The windows are merged all at once, as one may make room at a base for another.
    void solve(const SlabCut& cut, int earlier, const Plan& previous, int& done) {
        if (search_.done()) return;
        const std::vector<LegId> links = clusters_.links(month_, previous);
        std::vector<Neighbourhood> parts = NeighbourhoodPicker(month_, search_.plan()).cut_slabs(cut, random_);
        const int last = earlier + static_cast<int>(parts.size());
        const auto show = [&](int number) { search_.enter(fmt::format("window {}/{}", number, 2 * windows() - 1)); };
        int whole = std::max(done, earlier);
        Solution replaced;
        Solution found;
        Turn turn;
        show(whole + 1);
        for (int number = whole + 1; number <= last; ++number) {
            Neighbourhood& part = parts[number - earlier - 1];
            replaced.insert(replaced.end(), part.current.begin(), part.current.end());
            const auto commit = [&, number](std::string bytes) {
                auto answer = decode<WindowAnswer>(std::move(bytes));
                std::ranges::move(answer.alternative.pairings, std::back_inserter(found));
                if (!answer.is_whole) return;
                answer.record.number = number;
                search_.observer().finished_window(answer.record);
                if (whole == number - 1) whole = number;
                show(std::min(number + 1, last));
            };
            tickets_.issue(turn, {.kind = JobKind::window,
                                  .terms = encode(order_for(std::move(part), links)),
                                  .share = 1.0 / (last - whole),
                                  .commit = commit});
        }
        tickets_.finish();
        Solution plan = search_.plan();
        merge_into(month_.instance(), plan, replaced, found);
        search_.offer(std::move(plan));
        done = whole;
        search_.release_news();
    }

    Search& search_;
    Tickets& tickets_;
    const MasterProblem& month_;
    const RollingSettings& settings_;
    ClusterSource& clusters_;
    Random random_;
};

}  // namespace

void solve_side_by_side(Search& search, Dispatcher& dispatcher, const RollingSettings& settings,
                        ClusterSource& clusters, std::uint64_t seed, int width) {
    search.forgo_proofs();
    const auto solve_windows = [&](Tickets& tickets, const MasterProblem& month, int& done) {
        WindowPasses(search, tickets, month, settings, clusters, seed).run(done);
    };
    solve_auto(search, dispatcher, seed, {.width = width, .sequel = solve_windows});
}

}  // namespace crewpair
