#include <array>
#include <atomic>
#include <barrier>
#include <vector>

#include "master/team.hpp"
#include "platform/threads.hpp"

namespace crewpair {
namespace {

/// Where the threads of a team meet.
class Gathering {
public:
    Gathering(RowWindow whole, std::span<const RowWindow> windows, Team& outer)
        : whole_(whole), windows_(windows), outer_(outer), parts_(windows.size()), barrier_(std::ssize(windows)) {}

    void add_up(std::size_t member, std::span<std::int64_t> rows, std::size_t per_row, std::span<std::int64_t> totals) {
        parts_[member] = {rows, totals};
        // Members may still be copying the last sums, so these go to the other place.
        Sums& sums = sums_[turns_[member]++ % sums_.size()];
        if (member == 0) {
            sums.rows.resize(whole_.size() * per_row);
            sums.totals.resize(totals.size());
        }
        meet();
        const auto offset_of = [&](std::size_t other) { return (windows_[other].begin - whole_.begin) * per_row; };
        add_portion(member, sums.rows, &Part::rows, offset_of);
        add_portion(member, sums.totals, &Part::totals, [](std::size_t /*other*/) { return std::size_t{0}; });
        meet();
        if (has_outer_) {
            if (member == 0) outer_.add_up(sums.rows, per_row, sums.totals);
            meet();
        }
        std::copy_n(sums.rows.data() + offset_of(member), rows.size(), rows.begin());
        std::ranges::copy(sums.totals, totals.begin());
    }

    /// For a member that has failed, so that the others do not wait for it.
    void leave() {
        has_failed_ = true;
        barrier_.arrive_and_drop();
    }

    /// What the others then throw.
    struct Abandoned {};

private:
    struct Part {
        std::span<const std::int64_t> rows;
        std::span<const std::int64_t> totals;
    };
    struct Sums {
        std::vector<std::int64_t> rows;
        std::vector<std::int64_t> totals;
    };

    void meet() {
        barrier_.arrive_and_wait();
        if (has_failed_) throw Abandoned();
    }

    template <class Offset>
    void add_portion(std::size_t member, std::vector<std::int64_t>& sums, std::span<const std::int64_t> Part::*which,
                     const Offset& offset_of) const {
        const std::size_t begin = sums.size() * member / parts_.size();
        const std::size_t end = sums.size() * (member + 1) / parts_.size();
        std::fill(sums.data() + begin, sums.data() + end, 0);
        for (std::size_t other = 0; other < parts_.size(); ++other) {
            const std::span<const std::int64_t> part = parts_[other].*which;
            const std::size_t offset = offset_of(other);
            const std::size_t last = std::min(end, offset + part.size());
            for (std::size_t at = std::max(begin, offset); at < last; ++at) sums[at] += part[at - offset];
        }
    }

    RowWindow whole_;
    std::span<const RowWindow> windows_;
    Team& outer_;
    bool has_outer_ = dynamic_cast<TeamOfOne*>(&outer_) == nullptr;
    std::vector<Part> parts_;
    std::vector<std::size_t> turns_ = std::vector<std::size_t>(windows_.size());
    std::array<Sums, 2> sums_;
    std::atomic<bool> has_failed_ = false;
    std::barrier<> barrier_;
};

class ThreadTeam final : public Team {
public:
    ThreadTeam(Gathering& gathering, std::size_t member) : gathering_(gathering), member_(member) {}

    void add_up(std::span<std::int64_t> rows, std::size_t per_row, std::span<std::int64_t> totals) override {
        gathering_.add_up(member_, rows, per_row, totals);
    }

private:
    Gathering& gathering_;
    std::size_t member_;
};

}  // namespace

void run_thread_team(RowWindow whole, std::span<const RowWindow> windows, Team& outer,
                     const std::function<void(std::size_t, Team&)>& work) {
    Gathering gathering(whole, windows, outer);
    in_parallel(windows.size(), [&](std::size_t member) {
        ThreadTeam team(gathering, member);
        try {
            work(member, team);
        } catch (const Gathering::Abandoned&) {
            gathering.leave();
        } catch (...) {
            gathering.leave();
            throw;
        }
    });
}

}  // namespace crewpair
