#include "methods/auto/improvement.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "method_parts/merge.hpp"
#include "methods/auto/ticket_letters.hpp"
#include "platform/tuning.hpp"

namespace crewpair {

namespace {

/// The sizes of neighbourhoods, and when the search of them has stalled.
struct ImprovementTuning {
    int fewest_legs = 100;
    int most_legs = 800;
    /// Several of the largest are out at a time. So they are a part of the schedule, unless it is small.
    int parts_for_dives = 4;
    int legs_always_allowed = 500;
    /// A slab is about so many times as long as the longest pairing.
    double slab_length = 1.8;
    /// What a sweep gains stands for so many more.
    double sweeps_ahead = 2;
    /// As a share of the cost.
    double significant_gain = 2e-5;
    /// Solving a neighbourhood takes work in proportion to this power of its legs.
    double work_exponent = 1.25;
    /// So many legs are freed without a gain, within limits that depend on the schedule.
    double patience_legs = 300'000;
    /// So many neighbourhoods are out for each unit of the width, or cores would wait for one that is late.
    double out_by_width = 2;
    /// A batch has at least so many legs for each that is out.
    double batch_legs_per_ticket = 200;
    /// Picks see the plan again once this share of those that are out has been committed.
    double unseen_share = 0.25;
    /// A slab is solved once for so much of the width that falls to it.
    double width_per_variant = 4;
};
CREWPAIR_TUNING(ImprovementTuning, improving, fewest_legs, most_legs, parts_for_dives, legs_always_allowed, slab_length,
                sweeps_ahead, significant_gain, work_exponent, patience_legs, out_by_width, batch_legs_per_ticket,
                unseen_share, width_per_variant);

/// A sweep that is under way.
struct Slabs {
    Solution plan;
    Solution replaced;
    /// By variant.
    std::vector<Solution> pairings;

    /// All slabs at once, as one may make room at a base for another.
    void merge(const Instance& instance) {
        const Solution before = plan;
        merge_into(instance, plan, replaced, pairings.front());
        for (const Solution& variant : std::span(pairings).subspan(1)) {
            Solution other = before;
            merge_into(instance, other, replaced, variant);
            merge_into(instance, plan, Solution(plan), other);
        }
    }
};

}  // namespace

Improvement::Improvement(Search& search, Tickets& tickets, Root& root, std::uint64_t seed,
                         double& legs_freed_without_gain)
    : search_(search),
      tickets_(tickets),
      root_(root),
      random_(seed),
      legs_freed_without_gain_(legs_freed_without_gain),
      cost_at_last_gain_(search.progress().cost) {
    // The simplex method is quick only on the smallest.
    sizes_.push_back({smallest(), NeighbourhoodMethod::aggregated});
    for (int legs = smallest(); legs <= largest(); legs *= 2) sizes_.push_back({legs, NeighbourhoodMethod::dive});
}

int Improvement::smallest() const {
    return std::min(improving.fewest_legs, root_.master().row_count() / 2 + 1);
}

int Improvement::largest() const {
    const int rows = root_.master().row_count();
    return std::clamp(std::max(rows / improving.parts_for_dives, std::min(rows, improving.legs_always_allowed)),
                      2 * smallest(), std::max(2 * smallest(), improving.most_legs));
}

void Improvement::issue(Turn& turn, const Neighbourhood& neighbourhood, double share,
                        const std::function<void(const Alternative&)>& commit, std::function<void()> then) {
    const double legs = std::max(static_cast<double>(neighbourhood.legs.size()), 1.0);
    const double bulk = std::pow(legs, improving.work_exponent);
    Toll& toll = tolls_[neighbourhood.method];
    const auto take = [=, this, &toll](std::string result) {
        auto alternative = decode<Alternative>(std::move(result));
        toll = {toll.work + alternative.work, toll.bulk + bulk};
        root_.note_discoveries(std::move(alternative.discoveries));
        legs_freed_ += legs;
        legs_freed_without_gain_ += legs;
        commit(alternative);
    };
    tickets_.issue(turn, {.terms = encode(neighbourhood),
                          .share = share,
                          .expected_work = bulk * toll.work / toll.bulk,
                          .commit = take,
                          .then = std::move(then)});
}

void Improvement::offer(const Solution& plan) {
    search_.enter("improve");
    search_.offer(plan);
    const Progress now = search_.progress();
    if (now.cost < cost_at_last_gain_ - improving.significant_gain * (now.cost - now.uncovered_penalty)) {
        cost_at_last_gain_ = now.cost;
        legs_freed_without_gain_ = 0;
    }
}

double Improvement::batch_legs(const Turn& turn) const {
    const double rows = root_.master().row_count();
    const double out = improving.out_by_width * tickets_.width() * turn.share;
    return std::max({rows, 3.0 * sizes_.back().legs, std::min(rows / 10, improving.batch_legs_per_ticket) * out});
}

void Improvement::search_neighbourhoods(Turn& turn) {
    search_.enter("improve");
    stream_.is_open = true;
    begin_batch();
    refill(turn);
}

void Improvement::begin_batch() {
    root_.take_discoveries();
    stream_.plan = search_.plan();
    stream_.legs_committed = 0;
    stream_.picker.reset();
}

void Improvement::refill(Turn& turn) {
    const double most_out = std::max(1.0, improving.out_by_width * tickets_.width() * turn.share);
    if (!stream_.picker || stream_.root_version != root_.version()) {
        stream_.picker.emplace(root_.master(), stream_.plan);
        stream_.root_version = root_.version();
    } else if (stream_.commits_unseen >= improving.unseen_share * stream_.out) {
        stream_.picker->set_plan(stream_.plan);
        stream_.commits_unseen = 0;
    }
    const auto go_on = [this, &turn] {
        if (stream_.is_open && stream_.legs_committed >= batch_legs(turn)) {
            stream_.is_open = turn.renew();
            if (stream_.is_open) begin_batch();
        }
        if (stream_.is_open) refill(turn);
    };
    // Each size gets the same work. But the desk could not keep many cores supplied with small ones.
    const double exponent = improving.work_exponent * std::min(1.0, usual_width / (tickets_.width() * turn.share));
    const auto for_equal_work = [=](const Size& size) { return std::pow(size.legs, -exponent); };
    constexpr std::array ties{Tie::days, Tie::base, Tie::region, Tie::region, Tie::relaxation, Tie::relaxation};
    while (stream_.out < most_out && stream_.legs_out < batch_legs(turn) && !search_.done()) {
        const Size size = sizes_[random_.weighted(sizes_, for_equal_work)];
        const Tie tie = ties[random_.between(0, ties.size() - 1)];
        Neighbourhood picked =
            stream_.picker->pick(tie, static_cast<int>(size.legs * (0.7 + 0.6 * random_.unit())), random_);
        picked.method = size.method;
        const auto legs = static_cast<double>(picked.legs.size());
        ++stream_.out;
        stream_.legs_out += legs;
        const auto commit = [this, &turn, legs, replaced = picked.current](const Alternative& alternative) {
            commit_to_stream(turn, replaced, legs, alternative);
        };
        issue(turn, picked, turn.share / most_out, commit, go_on);
    }
}

void Improvement::commit_to_stream(const Turn& turn, const Solution& replaced, double legs,
                                   const Alternative& alternative) {
    --stream_.out;
    ++stream_.commits_unseen;
    stream_.legs_out -= legs;
    stream_.legs_committed += legs;
    stream_.saved += merge_into(root_.master().instance(), stream_.plan, replaced, alternative.pairings);
    const bool ends_batch = stream_.is_open ? stream_.legs_committed >= batch_legs(turn) : turn.tickets_out == 0;
    // Each offer is checked and written, which takes longer than most neighbourhoods.
    const bool is_last = turn.tickets_out == 0 && search_.done();
    if (!ends_batch && !is_last && !search_.has_reached_gap(stream_.saved)) return;
    stream_.saved = 0;
    offer(stream_.plan);
}

void Improvement::sweep(Turn& turn) {
    is_sweeping_ = true;
    sweep_plan(turn, search_.plan(), [this](const Solution& /*plan*/) { is_sweeping_ = false; });
}

void Improvement::take_up(Turn& turn, Solution plan, Cost to_beat) {
    const Cost before = total_cost(root_.master().instance(), plan);
    sweep_plan(turn, std::move(plan), [=, this, &turn](Solution swept) {
        const Cost cost = total_cost(root_.master().instance(), swept);
        if (cost > to_beat && cost - improving.sweeps_ahead * (before - cost) < to_beat)
            take_up(turn, std::move(swept), to_beat);
    });
}

void Improvement::sweep_plan(Turn& turn, Solution plan, const std::function<void(Solution)>& sequel) {
    if (search_.done()) return;
    search_.enter("improve");
    root_.take_discoveries();
    const MasterProblem& root = root_.master();
    const Instance& instance = root.instance();
    const double span = instance.legs[root.rows().back()].departure - instance.legs[root.rows().front()].departure;
    // An even number, so that two cores finish together.
    const double pairs = span / (2 * improving.slab_length * instance.largest(&Rules::max_pairing_span));
    const int count = 2 * std::max(1, static_cast<int>(std::lround(pairs)));
    std::vector<Neighbourhood> slabs = NeighbourhoodPicker(root, plan).cut_slabs({count, random_.unit()}, random_);

    // A slab gains little from many cores. Variants of it, with other thresholds, use them better.
    const double width_of_slab = tickets_.width() * turn.share / static_cast<double>(slabs.size());
    const int variants = std::max(1, static_cast<int>(width_of_slab / improving.width_per_variant));
    const auto sweep = std::make_shared<Slabs>(Slabs{std::move(plan), {}, std::vector<Solution>(variants)});
    const auto then = [=, &turn] {
        if (turn.tickets_out == 0) sequel(std::move(sweep->plan));
    };
    for (Neighbourhood& slab : slabs) {
        slab.method = NeighbourhoodMethod::annealing;
        sweep->replaced.insert(sweep->replaced.end(), slab.current.begin(), slab.current.end());
        for (int variant = 0; variant < variants; ++variant, ++slab.seed) {
            const auto commit = [=, this, &turn, &instance](const Alternative& alternative) {
                std::ranges::copy(alternative.pairings, std::back_inserter(sweep->pairings[variant]));
                if (turn.tickets_out > 0) return;
                sweep->merge(instance);
                offer(sweep->plan);
            };
            issue(turn, slab, turn.share / static_cast<double>(slabs.size() * variants), commit, then);
        }
    }
}

double Improvement::passes() const {
    return legs_freed_ / root_.master().row_count();
}

bool Improvement::stalled() const {
    // A small schedule is quick to go over, and its gains come rarely; a tiny one has few plans to try.
    const double rows = root_.master().row_count();
    const double patience = std::clamp(improving.patience_legs, 10 * rows, std::clamp(rows / 4, 100.0, 300.0) * rows);
    return legs_freed_without_gain_ >= patience;
}

}  // namespace crewpair
