#include <algorithm>
#include <barrier>

#include "master/pdhg.hpp"
#include "model/threads.hpp"

namespace crewpair {
namespace {

/// The threads that share one problem, which may itself be a slice of a team of ranks.
class Gathering {
public:
    Gathering(const PdhgProblem& whole, const std::vector<PdhgProblem>& slices, PdhgTeam* outer)
        : window_(whole.window),
          slices_(slices),
          outer_(outer),
          parts_(slices.size()),
          cover_(window_.end - window_.begin),
          totals_(total_count(whole)),
          barrier_(std::ssize(slices)) {}

    void add_up(std::size_t member, std::span<std::int64_t> cover, std::span<std::int64_t> totals) {
        parts_[member] = {cover, totals};
        barrier_.arrive_and_wait();
        const auto portion_of = [&](std::size_t size) {
            return std::pair(size * member / parts_.size(), size * (member + 1) / parts_.size());
        };
        const auto add = [](std::vector<std::int64_t>& sums, auto portion, std::span<const std::int64_t> part,
                            std::size_t offset) {
            for (auto at = std::max(portion.first, offset); at < std::min(portion.second, offset + part.size()); ++at)
                sums[at] += part[at - offset];
        };
        for (std::vector<std::int64_t>* sums : {&cover_, &totals_}) {
            const auto [begin, end] = portion_of(sums->size());
            std::fill(sums->data() + begin, sums->data() + end, 0);
        }
        for (std::size_t other = 0; other < parts_.size(); ++other) {
            add(cover_, portion_of(cover_.size()), parts_[other].cover, offset_of(other));
            add(totals_, portion_of(totals_.size()), parts_[other].totals, 0);
        }
        barrier_.arrive_and_wait();
        if (outer_ != nullptr) {
            if (member == 0) outer_->add_up(cover_, totals_);
            barrier_.arrive_and_wait();
        }
        std::copy_n(cover_.data() + offset_of(member), cover.size(), cover.begin());
        std::ranges::copy(totals_, totals.begin());
    }

    /// For a member that has failed, so that the others do not wait for it.
    void leave(std::size_t member) {
        parts_[member] = {};
        barrier_.arrive_and_drop();
    }

private:
    struct Part {
        std::span<const std::int64_t> cover;
        std::span<const std::int64_t> totals;
    };

    [[nodiscard]] std::size_t offset_of(std::size_t member) const {
        return slices_[member].window.begin - window_.begin;
    }

    RowWindow window_;
    const std::vector<PdhgProblem>& slices_;
    PdhgTeam* outer_;
    std::vector<Part> parts_;
    std::vector<std::int64_t> cover_;
    std::vector<std::int64_t> totals_;
    std::barrier<> barrier_;
};

class ThreadTeam final : public PdhgTeam {
public:
    ThreadTeam(Gathering& gathering, std::size_t member) : gathering_(gathering), member_(member) {}
    void add_up(std::span<std::int64_t> cover, std::span<std::int64_t> totals) override {
        gathering_.add_up(member_, cover, totals);
    }

private:
    Gathering& gathering_;
    std::size_t member_;
};

}  // namespace

PdhgSolution run_pdhg_on_threads(const PdhgProblem& problem, PdhgTeam* team, Interrupt& interrupt,
                                 std::size_t least_entries) {
    const auto members = std::min<std::size_t>(thread_count(), problem.entries.size() / least_entries);
    if (members <= 1) return run_pdhg(problem, team, interrupt);
    const std::vector<PdhgProblem> slices = slice(problem, static_cast<int>(members));
    Gathering gathering(problem, slices, team);
    std::vector<PdhgSolution> parts(members);
    in_parallel(members, [&](std::size_t member) {
        ThreadTeam own(gathering, member);
        Deadline never;
        try {
            parts[member] = run_pdhg(slices[member], &own, member == 0 ? interrupt : never);
        } catch (...) {
            gathering.leave(member);
            throw;
        }
    });
    return join(parts);
}

}  // namespace crewpair
