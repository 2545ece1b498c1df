#pragma once

#include <functional>
#include <vector>

#include "teamwork/post.hpp"
#include "teamwork/raw_bytes.hpp"

namespace crewpair {

/// The cores that do one job, as one of them sees them. They all run the same code, so every member must make the same
/// calls in the same order, but for send() and receive(). Member 0 is the leader.
class Team {
public:
    /// The calling thread alone.
    Team() = default;
    /// The mailbox is that of one of the cores, and must outlive the team.
    Team(Mailbox& mailbox, std::vector<CoreId> cores);

    [[nodiscard]] int size() const { return static_cast<int>(cores_.size()); }
    [[nodiscard]] int member() const { return member_; }
    [[nodiscard]] bool leads() const { return member_ == 0; }
    /// The first members, for one of them.
    [[nodiscard]] Team first(int members) const;
    /// For this member alone: call it often during long work. Returns whether the job has been recalled.
    [[nodiscard]] bool poll() const { return mailbox_ != nullptr && mailbox_->poll(); }

    /// For a member that cannot go on, so that no core of its process waits for it.
    void abandon(std::exception_ptr failure) const { mailbox_->fail(std::move(failure)); }

    void send(int member, std::string bytes) const { mailbox_->send(cores_[member], Channel::team, std::move(bytes)); }
    [[nodiscard]] std::string receive(int member) const {
        return mailbox_->receive(Channel::team, cores_[member]).bytes;
    }

    /// The leader's bytes.
    [[nodiscard]] std::string broadcast(std::string bytes) const;
    /// By member. Only member `to` gets any.
    [[nodiscard]] std::vector<std::string> gather(std::string bytes, int to = 0) const;
    /// By member.
    [[nodiscard]] std::vector<std::string> all_gather(std::string bytes) const;
    /// Every member has a parcel for each of the first members. Those get theirs, by sender.
    [[nodiscard]] std::vector<std::string> exchange(std::vector<std::string> parcels) const;

    /// Each task from zero to `count` runs on one member; the leader takes the first. It hands the later ones out as
    /// members become free, so its own tasks must poll.
    void share(std::size_t count, const std::function<void(std::size_t)>& task) const;

    /// The values of all members, one member after the other.
    template <Plain T>
    [[nodiscard]] std::vector<T> concatenate(std::vector<T> own) const {
        if (size() == 1) return own;
        std::vector<T> all;
        for (const std::string& part : all_gather(bytes_of(std::span(own)))) append_values(part, all);
        return all;
    }

    /// Gives every member `op` over all members' values, place by place. No bit depends on the size of the team as long
    /// as the order of its arguments means nothing to `op`, so sums must be of integers. Values at either end that are
    /// `neutral` are not sent, which is most of them where each member works on a stretch of the month.
    template <Plain T, class Op>
    void combine(std::span<T> values, const Op& op, T neutral = {}) const {
        reduce([&] { return trimmed_bytes(values, neutral); },
               [&](std::string bytes, bool is_whole) {
                   if (is_whole) std::ranges::fill(values, neutral);
                   fold_trimmed(values, std::move(bytes), op);
               });
    }

    void add_up(std::span<std::int64_t> values) const { combine(values, std::plus()); }
    /// Both in one go.
    void add_up(std::span<std::int32_t> many, std::span<std::int64_t> few) const;
    [[nodiscard]] std::int64_t sum(std::int64_t value) const;
    [[nodiscard]] double greatest(double value) const;
    [[nodiscard]] bool any(bool holds) const { return sum(holds ? 1 : 0) > 0; }
    /// Sets each flag that any member has set.
    void unite(std::span<std::uint8_t> flags) const;

private:
    /// Each member takes what others pack, until it has the parts of all. What `is_whole` has its own part too.
    void reduce(const std::function<std::string()>& pack,
                const std::function<void(std::string bytes, bool is_whole)>& take) const;
    void hand_out(std::size_t count, const std::function<void(std::size_t)>& task) const;

    Mailbox* mailbox_ = nullptr;
    std::vector<CoreId> cores_{desk};
    int member_ = 0;
};

}  // namespace crewpair
