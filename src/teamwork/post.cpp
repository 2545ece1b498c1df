#include "teamwork/post.hpp"

#include <algorithm>
#include <thread>

#include "platform/time_sheet.hpp"

namespace crewpair {
namespace {

/// Tells the carrier for how long the desk waits.
class DeskWait {
public:
    explicit DeskWait(Carrier* carrier) : carrier_(carrier) {
        if (carrier_ != nullptr) carrier_->watch(true);
    }
    ~DeskWait() {
        if (carrier_ != nullptr) carrier_->watch(false);
    }
    DeskWait(const DeskWait&) = delete;
    DeskWait& operator=(const DeskWait&) = delete;

private:
    Carrier* carrier_;
};

}  // namespace

double nap_after(double seconds_waited, Channel channel) {
    constexpr double shortest = 1e-5;
    constexpr double longest = 2e-3;
    // A nap adds at most this share to the wait so far. A member that is late holds up its whole team.
    const double share = channel == Channel::orders ? 0.05 : 0.005;
    const double nap = std::min(share * seconds_waited, longest);
    return nap > shortest ? nap : 0;
}

void Mailbox::send(CoreId to, Channel channel, std::string bytes) {
    const Booking booking(Activity::messages);
    ++postage_.letters;
    postage_.bytes += std::ssize(bytes);
    Letter letter{own_, to, channel, std::move(bytes)};
    if (to >= office_.first() && to < office_.end()) return office_.mailbox(to).deliver(std::move(letter));
    office_.carrier_->send(std::move(letter));
}

void Mailbox::deliver(Letter letter) {
    {
        const std::lock_guard lock(mutex_);
        letters_[static_cast<std::size_t>(letter.channel)].push_back(std::move(letter));
        ++arrivals_;
    }
    arrived_.notify_one();
}

std::optional<Letter> Mailbox::take(Channel channel, CoreId from) {
    const std::lock_guard lock(mutex_);
    std::deque<Letter>& letters = letters_[static_cast<std::size_t>(channel)];
    const auto found = from == any_core ? letters.begin() : std::ranges::find(letters, from, &Letter::from);
    if (found == letters.end()) return std::nullopt;
    Letter letter = std::move(*found);
    letters.erase(found);
    return letter;
}

Letter Mailbox::receive(Channel channel, CoreId from) {
    const Booking booking(Activity::waiting);
    const DeskWait watched(own_ == desk ? office_.carrier_ : nullptr);
    for (const Stopwatch waiting;;) {
        const std::uint64_t seen = arrivals_;
        office_.throw_failure();
        if (auto letter = take(channel, from)) {
            if (office_.carrier_ != nullptr) office_.carrier_->be_late(nap_after(waiting.seconds(), channel) / 2);
            return std::move(*letter);
        }
        wait_for_arrival(seen, waiting, channel);
    }
}

void Mailbox::wait_for_arrival(std::uint64_t seen, const Stopwatch& waiting, Channel channel) {
    Carrier* carrier = office_.carrier_;
    if (auto letter = carrier != nullptr ? carrier->sleep_until_letter() : std::nullopt)
        return deliver(std::move(*letter));
    const auto has_news = [&] { return arrivals_ != seen; };
    office_.fetch();
    if (has_news()) return;
    postage_.waiting_cpu_seconds -= Booking::cpu_seconds();
    for (; !has_news(); office_.fetch()) {
        const double nap = nap_after(waiting.seconds(), channel);
        if (nap == 0) {
            std::this_thread::yield();
            continue;
        }
        if (carrier != nullptr) carrier->keep_in_touch(false);
        std::unique_lock lock(mutex_);
        carrier == nullptr ? arrived_.wait(lock, has_news)
                           : (void)arrived_.wait_for(lock, std::chrono::duration<double>(nap), has_news);
    }
    postage_.waiting_cpu_seconds += Booking::cpu_seconds();
}

void Mailbox::look_out() {
    office_.fetch();
}

void Mailbox::begin_run(const Stopwatch& clock) {
    Booking::begin(clock, Activity::waiting);
    postage_ = {};
}

void Mailbox::fail(std::exception_ptr failure) {
    office_.fail(std::move(failure));
}

bool Mailbox::poll() {
    constexpr double seconds_between_attendances = 1e-4;
    Carrier* carrier = office_.carrier_;
    const bool is_eager = attendance || carrier == nullptr;
    if (since_poll_.seconds() > (is_eager ? seconds_between_attendances : carrier->seconds_between_polls())) {
        office_.fetch();
        if (carrier != nullptr) carrier->keep_in_touch(true);
        if (attendance) attendance();
        while (const auto recall = take(Channel::recalls)) first_wanted_job_ = std::stoi(recall->bytes);
        since_poll_ = {};
    }
    return job < first_wanted_job_ || office_.has_failed();
}

PostOffice::PostOffice(CoreId first, CoreId end, Carrier* carrier) : first_(first), carrier_(carrier) {
    for (CoreId core = first; core < end; ++core) mailboxes_.emplace_back(*this, core);
}

void PostOffice::fetch() {
    if (carrier_ == nullptr) return;
    const std::unique_lock lock(fetching_, std::try_to_lock);
    if (!lock) return;
    while (auto letter = carrier_->try_receive()) mailbox(letter->to).deliver(std::move(*letter));
}

void PostOffice::throw_failure() const {
    if (has_failed_) std::rethrow_exception(failure_);
}

void PostOffice::fail(std::exception_ptr failure) {
    std::call_once(first_failure_, [&] { failure_ = std::move(failure); });
    has_failed_ = true;
    for (Mailbox& mailbox : mailboxes_) mailbox.deliver({.channel = Channel::recalls, .bytes = "0"});
}

}  // namespace crewpair
