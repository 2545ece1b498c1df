#include "teamwork/team.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace crewpair {
namespace {

/// While it lives, a mailbox's polls do something more.
class Attendance {
public:
    Attendance(Mailbox& mailbox, std::function<void()> duty) : mailbox_(mailbox) {
        mailbox_.attendance = std::move(duty);
    }
    ~Attendance() { mailbox_.attendance = nullptr; }
    Attendance(const Attendance&) = delete;
    Attendance& operator=(const Attendance&) = delete;

private:
    Mailbox& mailbox_;
};

}  // namespace

Team::Team(Mailbox& mailbox, std::vector<CoreId> cores)
    : mailbox_(&mailbox),
      cores_(std::move(cores)),
      member_(static_cast<int>(std::ranges::find(cores_, mailbox.own()) - cores_.begin())) {}

Team Team::first(int members) const {
    Team part = *this;
    part.cores_.resize(members);
    return part;
}

std::string Team::broadcast(std::string bytes) const {
    const auto own_bit = static_cast<int>(std::bit_floor(static_cast<unsigned>(member_)));
    if (!leads()) bytes = receive(member_ - own_bit);
    for (int bit = std::max(1, 2 * own_bit); member_ + bit < size(); bit *= 2)
        send(member_ + bit, bytes_of(std::span(bytes)));
    return bytes;
}

std::vector<std::string> Team::gather(std::string bytes, int to) const {
    if (member_ != to) {
        send(to, std::move(bytes));
        return {};
    }
    std::vector<std::string> parts(cores_.size());
    parts[to] = std::move(bytes);
    for (int other = 0; other < size(); ++other) {
        if (other != to) parts[other] = receive(other);
    }
    return parts;
}

std::vector<std::string> Team::all_gather(std::string bytes) const {
    // After Bruck: the parts that a member knows, from its own onwards, double with each letter.
    std::vector<std::string> parts(cores_.size());
    parts.front() = std::move(bytes);
    for (int known = 1; known < size(); known *= 2) {
        const auto count = static_cast<std::size_t>(std::min(known, size() - known));
        const auto passed_on = std::span(parts).first(count);
        std::size_t length = 0;
        for (const std::string& part : passed_on) length += part.size() + sizeof(std::size_t);
        std::string bundle;
        bundle.reserve(length + room_for_address);
        for (const std::string& part : passed_on) push_part(bundle, part);
        send((member_ + size() - known) % size(), std::move(bundle));
        bundle = receive((member_ + known) % size());
        for (std::size_t part = count; part-- > 0;) parts[known + part] = pop_part(bundle);
    }
    std::rotate(parts.begin(), parts.end() - member_, parts.end());
    return parts;
}

std::vector<std::string> Team::exchange(std::vector<std::string> parcels) const {
    const auto receivers = static_cast<int>(parcels.size());
    for (int offset = 0; offset < receivers; ++offset) {
        const int to = (member_ + offset) % receivers;
        if (to != member_) send(to, std::move(parcels[to]));
    }
    if (member_ >= receivers) return {};
    std::vector<std::string> parts(cores_.size());
    for (int other = 0; other < size(); ++other)
        parts[other] = other == member_ ? std::move(parcels[member_]) : receive(other);
    return parts;
}

void Team::share(std::size_t count, const std::function<void(std::size_t)>& task) const {
    std::size_t next = member_;
    if (size() == 1 || count <= cores_.size()) {
        for (; next < count; next += cores_.size()) task(next);
        return;
    }
    if (leads()) return hand_out(count, task);
    while (next < count) {
        task(next);
        mailbox_->send(cores_.front(), Channel::tasks, {});
        next = std::stoul(mailbox_->receive(Channel::tasks, cores_.front()).bytes);
    }
}

void Team::hand_out(std::size_t count, const std::function<void(std::size_t)>& task) const {
    std::size_t next = cores_.size();
    std::size_t askers = cores_.size() - 1;
    const auto answer = [&](const Letter& request) {
        askers -= next >= count ? 1 : 0;
        mailbox_->send(request.from, Channel::tasks, std::to_string(next++));
    };
    const Attendance attendance(*mailbox_, [&] {
        while (const auto request = mailbox_->take(Channel::tasks)) answer(*request);
    });
    for (std::size_t own = 0; own < count; own = next++) task(own);
    while (askers > 0) answer(mailbox_->receive(Channel::tasks));
}

void Team::reduce(const std::function<std::string()>& pack, const std::function<void(std::string, bool)>& take) const {
    // By recursive doubling, in which neighbours meet first. Some of the first members stand in for the next, so that a
    // power of two is left.
    const auto places = static_cast<int>(std::bit_floor(cores_.size()));
    const int pairs = size() - places;
    const bool is_paired = member_ < 2 * pairs;
    if (is_paired && member_ % 2 == 1) {
        send(member_ - 1, pack());
        return take(receive(member_ - 1), true);
    }
    if (is_paired) take(receive(member_ + 1), false);
    const int place = is_paired ? member_ / 2 : member_ - pairs;
    for (int bit = 1; bit < places; bit *= 2) {
        const int partner = (place ^ bit) + std::min(place ^ bit, pairs);
        send(partner, pack());
        take(receive(partner), false);
    }
    if (is_paired) send(member_ + 1, pack());
}

void Team::add_up(std::span<std::int32_t> many, std::span<std::int64_t> few) const {
    const auto pack = [&] {
        std::string bytes = trimmed_bytes(many, 0, few.size_bytes());
        bytes.append(reinterpret_cast<const char*>(few.data()), few.size_bytes());
        return bytes;
    };
    reduce(pack, [&](std::string bytes, bool is_whole) {
        if (is_whole) {
            std::ranges::fill(many, 0);
            std::ranges::fill(few, 0);
        }
        fold_into(few, std::string_view(bytes).substr(bytes.size() - few.size_bytes()), std::plus());
        bytes.erase(bytes.size() - few.size_bytes());
        fold_trimmed(many, std::move(bytes), std::plus());
    });
}

std::int64_t Team::sum(std::int64_t value) const {
    add_up({&value, 1});
    return value;
}

double Team::greatest(double value) const {
    combine(
        std::span(&value, 1), [](double a, double b) { return std::max(a, b); },
        -std::numeric_limits<double>::infinity());
    return value;
}

void Team::unite(std::span<std::uint8_t> flags) const {
    combine(flags, [](std::uint8_t a, std::uint8_t b) { return static_cast<std::uint8_t>(a | b); });
}

}  // namespace crewpair
